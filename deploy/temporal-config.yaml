# The default rate adds tens of milliseconds to every step of a workflow.
history.transferProcessorMaxPollRPS:
  - value: 1000

# The version check would call Temporal's site.
frontend.enableServerVersionCheck:
  - value: false
