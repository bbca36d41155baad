"""Blade and disk as shells."""
