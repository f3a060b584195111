# The CSV layout of Microsoft Entra ID's inbound provisioning samples.
columns:
  id: WorkerID
  name: FullName
  manager: ManagerID
  title: JobTitle
  department: Department
  costCenter: CostCenter
  employmentType: WorkerType
  location: Location
  status: WorkerStatus
  hireDate: HireDate
