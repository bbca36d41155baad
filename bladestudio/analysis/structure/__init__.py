"""The wheel as a meshed, loaded solid, on which every 3D analysis stands."""
