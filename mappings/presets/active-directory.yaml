# Get-ADUser -Properties * | Export-Csv. The id is left to detection, because EmployeeID is often blank.
columns:
  givenName: GivenName
  familyName: Surname
  manager: Manager
  title: Title
  department: Department
  status: Enabled
managerBy: DistinguishedName
