# A Workday report with the columns that docs/connectors/workday.md suggests. Its author may choose others.
columns:
  id: Employee_ID
  givenName: First_Name
  familyName: Last_Name
  manager: Manager_ID
  title: Business_Title
  jobCode: Job_Code
  department: Supervisory_Organization
  costCenter: Cost_Center
  employmentType: Worker_Type
  location: Location
  status: Active_Status
  hireDate: Hire_Date
  terminationDate: Termination_Date
