"""Monte Carlo ranges (IPCC approach 2): the methods' own steps, repeated on drawn factors and activity data."""
