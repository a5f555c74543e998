"""A folder for each method: its declaration, `tables`, `steps`, `report` and wording. `kit` is what they share."""
