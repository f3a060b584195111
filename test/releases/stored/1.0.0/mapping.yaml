columns:
  id: Staff No
  name: Who
  email: Mail
  manager: Chief
  title: Job
  department: Unit
  status: State
  hireDate: Since
  role: null
personalEmail: Private
managerBy: id
noManager: [Board]
statuses: { Garden leave: on_leave, In: active }
transforms:
  email: [lowercase]
enumerations:
  department: { FIN: Finance, "*": Other }
dateOrder: dmy
encoding: utf-8
delimiter: ";"
headerLine: 2
required: [id, name]
root: "1"
extraRoots: attach
unresolved: hold
