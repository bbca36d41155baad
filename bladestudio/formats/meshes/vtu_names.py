"""What the writer and the reader of .vtu files agree on. The names are part of the file format."""

from bladestudio.core.elements import Kind

CELL_TYPES = {
    Kind.SHELL3: 5,
    Kind.SHELL4: 9,
    Kind.TET4: 10,
    Kind.BRICK8: 12,
    Kind.WEDGE6: 13,
    Kind.PYRAMID5: 14,
    Kind.TET10: 24,
    Kind.BRICK20_REDUCED: 25,
    Kind.BRICK20: 25,
    Kind.WEDGE15: 26,
    Kind.PYRAMID13: 27,
}

# Field data.
UNIT = "length_unit_m"
SECTORS = "sectors"
# Point data.
FIXED = "fixed"
FIXED_ROTATION = "fixed_rotation"
NODE_AXES = "node_axes"
FACES = ("cyclic_low", "cyclic_high")
CONTACT = "shroud_contact"
# Cell data.
BLADE = "blade"
SHROUD = "shroud"
THICKNESS = "thickness"
REDUCED = "reduced_integration"
MATERIAL = ("young_modulus_Pa", "poisson_ratio", "density_kg_m3")
