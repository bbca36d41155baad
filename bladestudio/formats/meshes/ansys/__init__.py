"""ANSYS archive (.cdb) files."""
