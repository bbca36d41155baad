"""Choosing a pattern of mistuning, and finding or imitating one on a test wheel."""
