"""The farm method's inputs, form, seeds and results."""
