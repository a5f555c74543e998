"""Read a CSV file with Polars, and write it as Parquet. Arguments: the two files."""

import sys

import polars as pl

if __name__ == "__main__":
    pl.read_csv(sys.argv[1]).write_parquet(sys.argv[2])
