# Okta's CSV template for user profiles. employeeNumber is optional there, so the login is the id.
columns:
  id: login
  name: displayName
  email: email
  title: title
  department: department
  costCenter: costCenter
  employmentType: userType
