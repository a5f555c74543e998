"""The tables of the wastewater method."""
