"""Workbooks and pages from a published release. Only its database is read."""
