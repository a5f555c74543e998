"""Tables of the forest method: the Forest Register, projects, their seeds and their results."""
