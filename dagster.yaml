# Runs are not limited to one at a time: they are safe side by side, and a killed one would hold its place for ever.
telemetry:
  enabled: false
nux:
  enabled: false
