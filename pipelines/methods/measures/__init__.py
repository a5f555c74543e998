"""Cabinet Regulation No. 42. Tables, and points up to 6, are those of its annex 1; later points are the main text's."""

from pipelines.tables.methods import Method

GRID = Method("grid", "Heat and electricity", "Siltums un elektroenerģija", position=60, reports_yearly=True)
MEASURES = Method("measures", "Effect of measures", "Pasākumu ietekme", position=70)
