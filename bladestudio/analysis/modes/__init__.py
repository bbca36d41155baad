"""Natural frequencies and shapes over a range of speeds."""
