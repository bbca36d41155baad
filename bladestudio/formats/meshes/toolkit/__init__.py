"""What the ANSYS, Nastran, gmsh and VTK readers share."""
