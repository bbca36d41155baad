"""The steps from a `MeshFile` to an `ImportedMesh`. Private; `formats.mesh_import` is the way in."""
