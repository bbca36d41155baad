"""The disk alone: by ring elements of a thin plate, and by the equations of elasticity."""
