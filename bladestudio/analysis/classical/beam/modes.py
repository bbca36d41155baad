"""The modes of the element model: at one speed, and followed over many."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import eigh
from scipy.optimize import linear_sum_assignment

from bladestudio.analysis.classical.beam.elements import FREEDOMS, BeamModel
from bladestudio.analysis.classical.beam.section import section_axes
from bladestudio.analysis.classical.beam.stations import Beam
from bladestudio.analysis.modes.labels import shape_names
from bladestudio.core.errors import InputError

SPARE_MODES = 4
_SIGNATURE_POINTS = 60
_LEAST_LIKENESS = 0.2
_NOISE = 1e-4  # of the shift


def beam_model(beam: Beam, shear: bool, count: int) -> BeamModel:
    """Fine enough for `count` modes."""
    return BeamModel(beam, shear, elements=max(count + 2, 8))


def lowest(model: BeamModel, speed_rpm: float, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Frequencies in Hz, negative for a mode that diverges, and shapes (q, count) of unit mass."""
    beam, size = model.beam, len(model.mass)
    bending = (
        beam.moduli(beam.radius[:1], 0.0)[0][0] * (beam.sections.flap_inertia / beam.sections.area).mean()
    )
    rest = bending / (beam.density * beam.span**4)
    # The shift keeps the pencil definite for a hinge, and against all the softening that spin can cause.
    shift = 10 * rest + 2 * (speed_rpm * np.pi / 30) ** 2
    try:
        shifted = model.stiffness(speed_rpm) + shift * model.mass
        inverse, vectors = eigh(model.mass, shifted, subset_by_index=(size - count, size - 1))
    except ValueError:  # Includes LinAlgError.
        raise InputError(
            "The beam cannot be solved: its sections differ too widely from each other or from its length. "
            "Check the stations and their units."
        ) from None
    values = 1 / inverse[::-1] - shift
    # A free swing has no stiffness but that of the spin; rounding must not make it diverge.
    if beam.root in ("hinged", "axial_pin") and (not speed_rpm or -_NOISE * shift < values[0] < 0):
        values[0] = 0
    return np.sign(values) * np.sqrt(np.abs(values)) / (2 * np.pi), (vectors / np.sqrt(inverse))[:, ::-1]


def named(model: BeamModel, vectors: np.ndarray) -> tuple[str, ...]:
    """Such as 1F, 1E, 1T and 1A, for modes in rising order."""
    s = model.beam.sections
    return shape_names(model.motions(vectors), flat=bool((s.flap_inertia < s.edge_inertia).all()))


def local_motion(model: BeamModel, vectors: np.ndarray) -> np.ndarray:
    """(modes, 4, nodes): flapwise, edgewise and radial deflection, and twist."""
    x, y, z, twist = (model.basis[:, :4] @ vectors).transpose(1, 2, 0)
    return np.stack([*section_axes(y, z, model.beam.at(model.radius).setting), x, twist], axis=1)


@dataclass(frozen=True)
class BeamSpectrum:
    """Frequencies (modes,) in Hz, with unit vectors (modes, k) by which the modes of two beams are paired.

    Names do not serve for that: the two bendings of a twisted blade can swap theirs at the least change.
    """

    hertz: np.ndarray
    signatures: np.ndarray

    @classmethod
    def of(cls, model: BeamModel, hertz: np.ndarray, vectors: np.ndarray) -> "BeamSpectrum":
        radius = np.linspace(model.radius[0], model.radius[-1], _SIGNATURE_POINTS)
        s, motion = model.beam.at(radius), local_motion(model, vectors)
        spread = np.array([np.interp(radius, model.radius, node) for node in np.eye(len(model.radius))])
        weighted = (motion @ spread) * np.sqrt([s.area, s.area, s.area, s.flap_inertia + s.edge_inertia])
        flat = weighted.reshape(len(hertz), -1)
        return cls(np.maximum(hertz, 0), flat / np.linalg.norm(flat, axis=1, keepdims=True))

    def like(self, other: "BeamSpectrum") -> "BeamSpectrum":
        """The likes of the modes of `other`, which has no more than this. NaN for one that has none."""
        likeness = (other.signatures @ self.signatures.T) ** 2
        rows, order = linear_sum_assignment(likeness, maximize=True)
        found = likeness[rows, order] > _LEAST_LIKENESS
        signatures = np.where(found[:, None], self.signatures[order], other.signatures)
        return BeamSpectrum(np.where(found, self.hertz[order], np.nan), signatures)


def spectrum(beam: Beam, shear: bool, speed_rpm: float, count: int) -> BeamSpectrum:
    """Of a few more than the `count` lowest modes."""
    model = beam_model(beam, shear, count)
    return BeamSpectrum.of(model, *lowest(model, speed_rpm, count + SPARE_MODES))


def plane_frequencies(beam: Beam, count: int) -> np.ndarray:
    """In Hz, at rest: flapwise bending without twist or shear, as in the classical methods."""
    zero = np.zeros_like(beam.radius)
    flat = beam.sections._replace(setting=zero, centroid_y=zero, centroid_z=zero)
    model = beam_model(replace(beam, sections=flat), False, 2 * count)
    in_plane = model.basis[:, [FREEDOMS.index("y"), FREEDOMS.index("about_z")]].any(axis=(0, 1))
    model.use(model.basis[..., in_plane])
    return lowest(model, 0.0, count)[0]


@dataclass(frozen=True)
class Branches:
    """hertz (speeds, modes); `at_rest` (q, modes) are the shapes in the model's free freedoms."""

    hertz: np.ndarray
    at_rest: np.ndarray

    def like(self, other: "Branches", mass: np.ndarray) -> np.ndarray:
        """`hertz` with its modes in the order of their likes in `other`."""
        return self.hertz[:, _pairs(other.at_rest, mass, self.at_rest)]


def _pairs(before: np.ndarray, mass: np.ndarray, after: np.ndarray) -> np.ndarray:
    return np.asarray(linear_sum_assignment((before.T @ mass @ after) ** 2, maximize=True)[1])


def follow(model: BeamModel, speeds_rpm: np.ndarray, count: int) -> Branches:
    """Over speeds that rise from rest. The modes at three of them are a basis for all the others."""
    samples = np.unique(np.array([0, 0.4, 1]) * speeds_rpm[-1])
    solved = [lowest(model, speed, count) for speed in samples]
    at_rest = solved[0][1]
    if len(speeds_rpm) == 1:
        return Branches(solved[0][0][None], at_rest)
    small = model.reduced(np.linalg.qr(np.hstack([vectors for _, vectors in solved]))[0])
    first, before = lowest(small, 0.0, count)
    rows = [first]
    for speed in speeds_rpm[1:]:
        hertz, vectors = lowest(small, speed, count)
        order = _pairs(before, small.mass, vectors)
        rows.append(hertz[order])
        before = vectors[:, order]
    return Branches(np.array(rows), at_rest)
