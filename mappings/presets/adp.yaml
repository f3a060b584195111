# An ADP Workforce Now custom report.
columns:
  id: Associate ID
  email: "Work Contact: Work Email"
  manager: Reports To Associate ID
  title: Job Title Description
  positionId: Position ID
  department: Home Department Description
  employmentType: Worker Category Description
  location: Location Description
  status: Position Status
  hireDate: Hire Date
  terminationDate: Termination Date
statuses:
  D: terminated # deceased
