# The senior staff file of a UK government organogram. Each row is a post.
columns:
  id: Post Unique Reference
  name: Name
  email: Contact E-mail
  manager: Reports to Senior Post
  title: Job Title
  department: Unit
ids: posts
