"""Measurements set against the model."""
