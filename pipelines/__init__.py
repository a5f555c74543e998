"""Latvian emission methods as one traceable pipeline."""
