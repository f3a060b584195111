# The user list that the Google Admin console downloads. Employee ID is optional there, so the address is the id.
columns:
  id: Email Address [Required]
  givenName: First Name [Required]
  familyName: Last Name [Required]
  email: Email Address [Required]
  manager: Manager Email
  title: Employee Title
  department: Department
  costCenter: Cost Center
  employmentType: Employee Type
  status: Status [READ ONLY]
