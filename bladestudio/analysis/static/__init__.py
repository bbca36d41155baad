"""Steady displacement and stress."""
