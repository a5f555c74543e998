"""Scripts that run as processes of their own. They import nothing of the project, so any interpreter can run them."""
