# Gusto employees, under the field names of its API.
columns:
  id: uuid
  email: work_email # the column "email" is the personal one
  manager: manager_uuid
  department: department
  employmentType: current_employment_status
  status: terminated
  hireDate: hired_at
