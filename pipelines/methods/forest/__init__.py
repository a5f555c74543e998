"""The forest study: annex 1 for the register's stands and their clearing, annex 2 for planting and management."""

from pipelines.tables.methods import Method

FOREST = Method("forest", "Forest projects", "Meža projekti", position=30, projection=True)
