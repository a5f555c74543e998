# Runs take turns through a lock in the data folder, which the system frees if a run is killed. The queue could not.
telemetry:
  enabled: false
nux:
  enabled: false
# Notices, such as that of a damaged file made again, belong in the run's log.
python_logs:
  managed_python_loggers: [pipelines.assets.release, pipelines.releases, pipelines.engine, pipelines.intake, pipelines.resources]
