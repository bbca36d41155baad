"""The cards of a deck that CalculiX runs."""
