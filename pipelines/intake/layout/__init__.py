"""Finding the tables on a sheet: titles, headers, blocks and totals."""
