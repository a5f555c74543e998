"""Runs the methods' steps in order, with or without a data folder. It imports no Dagster."""
