"""Errors, progress, worker pools and file locations that every layer uses. Private."""
