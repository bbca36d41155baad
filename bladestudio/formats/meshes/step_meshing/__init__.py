"""Meshing a STEP solid with gmsh. These modules run only in the process that `formats.step` starts."""
