"""The reports on a project's measures, and on heat and electricity factors."""
