"""The data folder and what is stored in it."""
