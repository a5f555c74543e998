"""Thin Dagster wiring around the engine's tasks."""
