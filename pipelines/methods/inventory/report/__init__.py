"""The parts of the national report that the inventory report takes over."""
