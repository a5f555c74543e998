"""What the national inventory reports, and the tables that it needs."""
