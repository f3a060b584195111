# The Gusto connector's rows, or employees under the field names of the API.
columns:
  id: uuid
  givenName: first_name
  familyName: last_name
  email: work_email # the column "email" is the personal one
  manager: manager_uuid
  title: title
  department: department
  employmentType: current_employment_status
  status: status # the connector's own column; an export has "terminated"
  hireDate: hired_at
  terminationDate: termination_date
managerBy: id
