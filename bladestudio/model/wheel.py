"""The shape of a wheel. Z is the spin axis, blade 1 lies along +X, and Y is tangential there."""

from itertools import pairwise
from typing import Literal, Self

from pydantic import model_validator

from bladestudio.model.base import Floats, Record, field
from bladestudio.model.shroud import Shroud

MAX_IMPORTED_SECTIONS = 500
MAX_SIDE_POINTS = 10_000


class Section(Record):
    """One airfoil of a blade."""

    radius: float = field(
        "Radius", "Distance of the section's plane from the spin axis.", quantity="length", gt=0, le=100
    )
    chord: float = field("Chord", "Leading edge to trailing edge.", quantity="length", gt=0, le=100)
    thickness: float = field("Thickness", "Greatest thickness.", quantity="length", gt=0, le=100)
    camber_deg: float = field(
        "Camber",
        "Turn of the camber line; positive bows an unstaggered section towards +Y.",
        0.0,
        "angle",
        ge=-140,
        le=140,
    )
    stagger_deg: float = field(
        "Stagger", "Angle from the spin axis to the chord, positive towards +Y.", 0.0, "angle", ge=-90, le=90
    )
    lean: float = field("Lean", "Tangential shift of the section's centroid.", 0.0, "length", ge=-100, le=100)
    sweep: float = field("Sweep", "Axial shift of the section's centroid.", 0.0, "length", ge=-100, le=100)


class Airfoil(Record):
    """A section shape at a chord of 1: the two sides (points, 2) as x and y, each from the leading edge."""

    name: str = ""
    upper: Floats
    lower: Floats

    @model_validator(mode="after")
    def _check_points(self) -> Self:
        for side in (self.upper, self.lower):
            if side.shape[1:] != (2,) or not 3 <= len(side) <= MAX_SIDE_POINTS:
                raise ValueError(f"each side needs from 3 to {MAX_SIDE_POINTS} points with two coordinates")
            x = side[:, 0]
            if not (0 <= x[0] <= 0.02 and abs(x[-1] - 1) <= 0.02 and (x[1:] - x[:-1] > 1e-12).all()):
                raise ValueError("along each side x must rise from 0 to 1")
            if abs(side[:, 1]).max() > 1:
                raise ValueError("y must be a share of the chord, between -1 and 1")
        return self


class TipCrop(Record):
    """A corner of the tip cut off along a straight line, from a point of the tip to a point of the edge."""

    corner: Literal["trailing", "leading", "both"] = field("Cropped corner", "Of the tip.", "trailing")
    width_percent: float = field(
        "Crop width", "Along the tip, as a share of its chord.", 50.0, "percent", ge=20, le=100
    )
    depth_percent: float = field(
        "Crop depth", "Down the edge, as a share of the span; 0 for no crop.", 0.0, "percent", ge=0, le=30
    )


class SectionBlade(Record):
    """A blade lofted through a table of airfoils, root first."""

    kind: Literal["sections"] = "sections"
    airfoil: Literal["naca4", "naca65", "double_arc", "rectangle", "file"] = field(
        "Airfoil", "The thickness distribution of every section.", "naca65"
    )
    sections: tuple[Section, ...] = field("Sections", "From root to tip.", min_length=2, max_length=200)
    shape: Airfoil | None = field("Shape", "The airfoil from a file; used when the airfoil is 'file'.", None)
    crop: TipCrop = field("Tip crop", "A corner cut off the tip.", TipCrop())

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        if self.airfoil == "file" and self.shape is None:
            raise ValueError("airfoil: no shape is loaded; import a Selig or Lednicer file first")
        return self

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        for row, (below, above) in enumerate(pairwise(self.sections), 2):
            if above.radius <= below.radius:
                raise ValueError(f"section {row}: the radius must be larger than that of section {row - 1}")
        return self


class SectionCurves(Record):
    """The two sides of one section: (points, 3) in m, from leading edge to trailing edge."""

    suction: Floats
    pressure: Floats

    @model_validator(mode="after")
    def _check_points(self) -> Self:
        for side in (self.suction, self.pressure):
            if side.shape[1:] != (3,) or not 2 <= len(side) <= MAX_SIDE_POINTS:
                raise ValueError(f"each side needs from 2 to {MAX_SIDE_POINTS} points with three coordinates")
            if abs(side).max() > 100:
                raise ValueError("a coordinate is larger than 100 m; check the units")
        return self


class ImportedBlade(Record):
    """A blade given by coordinates, root first, turned so that its span lies along +X.

    `left_out` names the blades that its file holds beside it; they void every result.
    """

    kind: Literal["imported"] = "imported"
    source: str = ""
    sections: tuple[SectionCurves, ...] = field(
        "Sections", "From root to tip.", min_length=2, max_length=MAX_IMPORTED_SECTIONS
    )
    crop: TipCrop = field("Tip crop", "A corner cut off the tip.", TipCrop())
    left_out: tuple[str, ...] = ()


class DiskStation(Record):
    """The axial positions of the disk's two faces at one radius."""

    radius: float = field("Radius", "Distance from the spin axis.", quantity="length", gt=0, le=100)
    front: float = field("Front face", "Axial position (lower Z).", quantity="length", ge=-100, le=100)
    back: float = field("Back face", "Axial position (higher Z).", quantity="length", ge=-100, le=100)

    @model_validator(mode="after")
    def _check_faces(self) -> Self:
        if self.back <= self.front:
            raise ValueError("the back face must lie at a higher Z than the front face")
        return self


class Disk(Record):
    """A body of revolution with straight lines between its stations."""

    profile: tuple[DiskStation, ...] = field(
        "Profile",
        "From bore to rim. The last radius is that of the blade's root.",
        min_length=2,
        max_length=200,
    )
    support: Literal["bore", "faces"] = field(
        "Support", "Clamp the bore, or both faces from the bore to the clamp radius.", "bore"
    )
    clamp_radius: float | None = field(
        "Clamp radius", "Outer radius of the clamped faces.", None, "length", gt=0, le=100
    )

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        for row, (below, above) in enumerate(pairwise(self.profile), 2):
            if above.radius <= below.radius:
                raise ValueError(
                    f"profile row {row}: the radius must be larger than that of row {row - 1}; "
                    "draw a step as a steep slope"
                )
        return self


class Wheel(Record):
    """Equal blades on a disk or, without a disk, one blade clamped at its root."""

    kind: Literal["wheel"] = "wheel"
    blade_count: int = field("Blade count", "Odd or even.", ge=2, le=500)
    blade: SectionBlade | ImportedBlade = field(
        "Blade", "A table or imported sections.", discriminator="kind"
    )
    fillet_radius: float = field("Root fillet", "Radius; 0 for none.", 0.0, "length", ge=0, le=100)
    disk: Disk | None = field("Disk", "None for a blade clamped at its root.", None)
    shroud: Shroud | None = field("Shroud", "None for free-standing blades.", None)

    @model_validator(mode="after")
    def _check_crop(self) -> Self:
        if self.shroud and self.blade.crop.depth_percent:
            raise ValueError("a shrouded blade cannot be cropped; set the crop depth to 0 under Live design")
        return self


class MeshSettings(Record):
    """Into what elements a wheel is divided, and how finely."""

    density: Literal["draft", "normal", "fine"] = field(
        "Density", "Draft for exploring, normal for results, fine for confirming them.", "normal"
    )
    model: Literal["solid", "shell"] = field(
        "Model", "Solid: 20-node bricks, for any wheel. Shell: triangles, for thin blades and disks.", "solid"
    )
