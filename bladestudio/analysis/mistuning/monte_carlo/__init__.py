"""Random mistuning: seeded samples, their statistics, and where they are computed."""
