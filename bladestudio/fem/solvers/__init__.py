"""Prestress and eigensolvers for one sector."""
