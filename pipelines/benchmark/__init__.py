"""Speed and memory on seeded synthetic data, each figure measured beside its baseline."""
