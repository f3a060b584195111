# A BambooHR custom report, under the field names of its API.
columns:
  id: id
  email: workEmail
  manager: supervisorEId # supervisorId holds the manager's employee number, not their id
  title: jobTitle
  department: department
  employmentType: employmentHistoryStatus
  location: location
  status: status
  hireDate: hireDate
  terminationDate: terminationDate
