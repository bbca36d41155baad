"""Supports, cyclic faces and contact as linear multi-point constraints (MPCs), and their elimination."""
