# The EMPLOYEES table of Oracle's HR schema. Its EMAIL holds logins, and is read only if it holds addresses.
columns:
  id: EMPLOYEE_ID
  givenName: FIRST_NAME
  familyName: LAST_NAME
  manager: MANAGER_ID
  jobCode: JOB_ID
  hireDate: HIRE_DATE
