columns:
  role: Sales Role
root: "100"
