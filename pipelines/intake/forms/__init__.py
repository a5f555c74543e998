"""Writing the workbooks that submitters fill in."""
