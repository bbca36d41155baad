"""A beam: its sections along the span, from the project's blade or from a table, and its material."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from bladestudio.analysis.classical.beam.inputs import blade_lacks
from bladestudio.analysis.classical.beam.section import SectionProperties, section_properties
from bladestudio.core.errors import InputError
from bladestudio.geometry.blade.sections import Blade, stack_of
from bladestudio.geometry.curves import subdivide
from bladestudio.geometry.spacing import with_midpoints
from bladestudio.model.beam import BeamStation, Root
from bladestudio.model.loads import TemperatureField
from bladestudio.model.material import Part
from bladestudio.model.project import Project
from bladestudio.model.wheel import SectionBlade

_MOST_SECTIONS = 41
_PER_AREA = ("flap_inertia", "edge_inertia", "torsion_constant", "warping_constant", "helix_constant")
# Thin-section theory: how each property grows with the thickness of a section that has no camber.
_THICKNESS_POWERS = {"area": 1, "edge_inertia": 1, "thickness": 1, "helix_constant": 1, "warping_constant": 3}


@dataclass(frozen=True)
class Beam:
    """`sections` hold at `radius` (s,), in m. Elements end at the `breaks`, where the shape may have a kink.

    `temperature` replaces that of `part`. `point_masses` are (radius in m, kg) on the line of centroids.
    `root_stiffness` is in N·m/rad.
    """

    radius: np.ndarray
    sections: SectionProperties
    part: Part
    temperature: TemperatureField | None = None
    breaks: tuple[float, ...] = ()
    point_masses: tuple[tuple[float, float], ...] = ()
    root: Root = "clamped"
    root_stiffness: float = 0.0

    @property
    def span(self) -> float:
        return float(self.radius[-1] - self.radius[0])

    @property
    def density(self) -> float:
        return self.part.material.density

    def at(self, radius: np.ndarray) -> SectionProperties:
        """Radii of gyration are interpolated, not inertias: that is exact for a wedge."""
        area = np.interp(radius, self.radius, self.sections.area)
        return SectionProperties(
            *(
                area * np.interp(radius, self.radius, np.sqrt(values / self.sections.area)) ** 2
                if name in _PER_AREA
                else np.interp(radius, self.radius, values)
                for name, values in self.sections._asdict().items()
            )
        )

    def rate(self, values: np.ndarray, radius: np.ndarray) -> np.ndarray:
        """The slope per m of `values` (s,) at the stations."""
        piece = np.clip(np.searchsorted(self.radius, radius) - 1, 0, len(self.radius) - 2)
        return np.asarray((np.diff(values) / np.diff(self.radius))[piece])

    def temperatures(self, radius: np.ndarray, speed_rpm: float) -> np.ndarray:
        """In °C."""
        if self.temperature:
            return self.temperature.at(radius, speed_rpm)
        return np.full(len(radius), self.part.temperature_c)

    def moduli(self, radius: np.ndarray, speed_rpm: float) -> tuple[np.ndarray, np.ndarray]:
        """In Pa: Young's modulus along the span, and the shear modulus in the plane of span and chord."""
        material, heat = self.part.material, self.temperatures(radius, speed_rpm)
        if material.symmetry == "isotropic":
            young = material.values("young", heat)
            return young, young / (2 + 2 * material.values("poisson", heat))
        levels, level = np.unique(heat, return_inverse=True)
        compliance = np.array([material.compliance(each) for each in levels])[level]
        axes, setting = self.part.orientation.axes(), np.interp(radius, self.radius, self.sections.setting)
        chord = np.outer(np.sin(setting), axes[1]) + np.outer(np.cos(setting), axes[2])
        span = np.broadcast_to(axes[0], chord.shape)
        i, j = [0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]
        pull, shear = span[:, i] * span[:, j], span[:, i] * chord[:, j] + span[:, j] * chord[:, i]
        young, rigidity = (1 / np.einsum("gi,gij,gj->g", s, compliance, s) for s in (pull, shear))
        return young, rigidity

    def pull(self, radius: np.ndarray) -> np.ndarray:
        """The centrifugal tension in N at a spin of 1 rad/s."""
        grid = np.union1d(self.radius, radius)
        fine = with_midpoints(grid)
        load = self.density * np.interp(fine, self.radius, self.sections.area) * fine
        pieces = np.diff(grid) * (load[:-2:2] + 4 * load[1::2] + load[2::2]) / 6
        own = np.interp(radius, grid, np.append(np.cumsum(pieces[::-1])[::-1], 0))
        return np.asarray(own + sum(mass * place * (radius < place) for place, mass in self.point_masses))

    def refined(self) -> "Beam":
        """With enough stations to carry a change that varies along the span."""
        if np.diff(self.radius).max() < self.span / 12:
            return self
        radius = subdivide(self.radius, np.ceil(16 * np.diff(self.radius) / self.span).astype(int))
        return replace(self, radius=radius, sections=self.at(radius))

    def thickened(self, factor: np.ndarray) -> "Beam":
        """With each station's thickness multiplied by `factor` (s,) about its camber line."""
        old = self.sections
        growth = (1 - old.camber_share) * factor**2 + old.camber_share
        new = old._replace(
            **{name: getattr(old, name) * factor**power for name, power in _THICKNESS_POWERS.items()},
            flap_inertia=old.flap_inertia * factor * growth,
            camber_share=old.camber_share / growth,
            fibre=old.fibre + np.minimum(old.fibre, old.thickness / 2) * (factor - 1),
        )
        torsion = old.torsion_constant * _elliptic_torsion(new) / _elliptic_torsion(old)
        return replace(self, sections=new._replace(torsion_constant=torsion))


def _elliptic_torsion(sections: SectionProperties) -> np.ndarray:
    """J / 4 of an ellipse with these inertias, less the camber's part."""
    return np.asarray(
        1 / (1 / (sections.flap_inertia * (1 - sections.camber_share)) + 1 / sections.edge_inertia)
    )


def _clustered(elements: int) -> np.ndarray:
    return with_midpoints((1 - np.cos(np.linspace(0, np.pi, elements + 1))) / 2)


@lru_cache(maxsize=4)
def blade_sections(blade: Blade) -> tuple[np.ndarray, SectionProperties]:
    """Radii (s,) and the properties of the blade's cuts by the planes X = radius."""
    outlines = stack_of(blade).outlines
    chosen = np.unique(np.linspace(0, len(outlines) - 1, _MOST_SECTIONS).round().astype(int))
    across, chordwise = _clustered(4), _clustered(16)
    patches = np.stack([outlines[index].patch(across, chordwise) for index in chosen])
    radius = patches[..., 0].mean(axis=(1, 2))
    climbs = np.gradient(patches, axis=0)
    if (np.diff(radius) <= 0).any() or (climbs[..., 0] <= 0).any():
        raise InputError(
            "The blade does not rise along the radius everywhere, so it cannot be a radial beam."
        )
    # An imported section lies on a cone: slide its points along the blade into a plane.
    flat = patches + climbs * ((radius[:, None, None] - patches[..., 0]) / climbs[..., 0])[..., None]
    sections = SectionProperties(*np.array([section_properties(each[..., 1:]) for each in flat]).T)
    setting = np.unwrap(sections.setting)
    return radius, sections._replace(setting=setting)


def table_beam(stations: Sequence[BeamStation], part: Part) -> Beam:
    """A straight beam whose sections neither warp nor have their shear centre off the centroid."""
    if len(stations) < 2:
        raise InputError("A beam needs two stations or more: its root and its tip. Add one.")
    rows = [(s.radius, s.area, s.flap_inertia, s.edge_inertia, s.torsion_constant) for s in stations]
    radius, area, flap, edge, torsion = np.transpose(rows)
    setting = np.unwrap(np.radians([station.setting_deg for station in stations]))
    fibre = np.array([station.fibre or np.nan for station in stations])
    zeros = np.zeros((len(SectionProperties._fields) - 7, len(radius)))
    thickness = np.where(np.isnan(fibre), np.sqrt(12 * flap / area), 2 * fibre)
    sections = SectionProperties(area, flap, edge, torsion, setting, fibre, thickness, *zeros)
    return Beam(radius, sections, part, breaks=tuple(radius))


def project_beam(project: Project) -> Beam:
    """The table of stations if there is one, or else the project's blade; clamped, with no effect tried."""
    if reason := blade_lacks(project):
        raise InputError(reason)
    assert project.blade_part
    if project.beam.stations:
        beam = table_beam(project.beam.stations, project.blade_part)
    else:
        assert project.wheel
        blade = project.wheel.blade
        given = [s.radius for s in blade.sections] if isinstance(blade, SectionBlade) else []
        beam = Beam(
            *blade_sections(blade), project.blade_part, breaks=tuple(given if len(given) < 12 else ())
        )
    return replace(beam, temperature=project.loads.temperature)


def stations_of(beam: Beam, count: int = 9) -> tuple[BeamStation, ...]:
    """A table that describes the beam at even steps."""
    radius = np.linspace(beam.radius[0], beam.radius[-1], count)
    s = beam.at(radius)
    setting = (np.degrees(s.setting) + 180) % 360 - 180
    rows = np.transpose(
        [radius, s.area, s.flap_inertia, s.edge_inertia, s.torsion_constant, setting, s.fibre]
    )
    return tuple(
        BeamStation.checked(dict(zip(BeamStation.model_fields, row, strict=True))) for row in rows.tolist()
    )
