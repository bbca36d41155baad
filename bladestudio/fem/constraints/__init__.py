"""Supports, cyclic faces and contact."""
