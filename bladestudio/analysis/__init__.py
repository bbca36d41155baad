"""A folder for each engineering question. The rest of the program knows it by its `declaration`."""
