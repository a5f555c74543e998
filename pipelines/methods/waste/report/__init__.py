"""The reports of a waste organisation and of a plan."""
