# The ADP connector's rows, or an ADP Workforce Now custom report.
columns:
  id: Associate ID
  givenName: Legal First Name
  familyName: Legal Last Name
  email: "Work Contact: Work Email"
  manager: Reports To Associate ID
  title: Job Title Description
  jobCode: Job Title Code
  positionId: Position ID
  department: Home Department Description
  costCenter: Cost Center
  employmentType: Worker Category Description
  location: Location Description
  status: Position Status
  hireDate: Hire Date
  terminationDate: Termination Date
managerBy: id
statuses:
  D: terminated # deceased
