"""Tables of the waste model and of the national landfill history."""
