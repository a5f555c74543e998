"""From a cell to a value: numbers, codes and units."""
