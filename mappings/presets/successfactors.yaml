# The SAP SuccessFactors user data file. MANAGER holds a USERID, not an EMPID.
columns:
  id: USERID
  email: EMAIL
  manager: MANAGER
  title: TITLE
  jobCode: JOBCODE
  department: DEPARTMENT
  location: LOCATION
  status: STATUS
  hireDate: HIREDATE
  dottedLineManager: MATRIX_MANAGER
