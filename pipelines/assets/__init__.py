"""The pipeline in Dagster. The store does the work; Dagster orders it, keeps the history and shares it out.

`graph` says what the assets are and `selection` which of them a run needs. `snapshot` freezes the files, `tables` and
`register` make the tables, `checks` shows what was rejected, and `release` publishes the database and the reports.
"""
