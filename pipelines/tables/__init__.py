"""Every table, declared once. Importing this package loads neither Polars nor Pandera."""
