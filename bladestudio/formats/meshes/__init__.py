"""The readers of meshes, their toolkit, and the steps from a file to a sector."""
