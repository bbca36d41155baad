"""The shrouded ring's modes, from a project."""

from dataclasses import replace

import numpy as np

from bladestudio.analysis.classical.beam import stations
from bladestudio.analysis.classical.beam.effects import altered
from bladestudio.analysis.classical.beam.elements import BeamModel
from bladestudio.analysis.classical.beam.inputs import crop_warnings
from bladestudio.analysis.classical.beam.validity import material_warnings, shape_warnings
from bladestudio.analysis.classical.ring import platform as platforms
from bladestudio.analysis.classical.ring.results import RingPlatform, RingResult
from bladestudio.analysis.classical.ring.ring import Carrier, by_angle, by_waves
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress
from bladestudio.model.project import Project
from bladestudio.model.shroud import STEEPEST_CONTACT_DEG

_ANGLE_STEP_DEG = 5.0


def carrier_of(
    beam: stations.Beam, platform: RingPlatform, speed_rpm: float, shear: bool, modes: int
) -> Carrier:
    loaded = replace(beam, point_masses=(*beam.point_masses, (platform.radius, platform.mass)))
    model = BeamModel(loaded, shear, elements=max(6, modes))
    seat = model.basis[model.node(platform.radius), :6]
    root, young = beam.sections, beam.moduli(beam.radius[:1], speed_rpm)[0][0]
    # A hinged blade at rest has no stiffness of its own: add about a twelfth of a clamped one's lowest ω².
    shift = young * root.flap_inertia[0] / (beam.density * root.area[0] * beam.span**4)
    return Carrier(
        model.stiffness(speed_rpm) + shift * model.mass, model.mass, seat, speed_rpm * np.pi / 30, shift
    )


def ring_answer(project: Project, progress: Progress) -> RingResult:
    settings = project.shrouded_ring
    beam = altered(stations.project_beam(project), project.beam, settings.speed_rpm)
    platform = platforms.platform_of(project, beam)
    modes, waves = settings.modes, min(settings.waves, platform.blade_count // 2)
    grid = np.arange(-STEEPEST_CONTACT_DEG, STEEPEST_CONTACT_DEG + 1, _ANGLE_STEP_DEG)
    # With zero waves, the axial joint is a single point off the curve.
    angles = np.union1d(grid[grid != 0] if waves == 0 else grid, [platform.contact_angle_deg])
    progress(0.3, "Shrouded ring")
    try:
        carrier = carrier_of(beam, platform, settings.speed_rpm, project.beam.shear, modes).condensed(modes)
        hertz, motions = by_waves(carrier, platform, modes)
        progress(0.7, "Shrouded ring")
        curves = by_angle(carrier, platform, waves, angles, modes)
    except np.linalg.LinAlgError:
        raise InputError(
            "Speed: the spin overturns the blade with this platform. Lower the speed, or check the "
            "platform's mass and inertia."
        ) from None
    warnings = platforms.platform_warnings(project, platform) + crop_warnings(project)
    warnings += platforms.bending_warnings(platform, beam, float(hertz.max()))
    warnings += shape_warnings(beam, float(hertz.max()), settings.speed_rpm > 0) + material_warnings(
        beam, settings.speed_rpm
    )
    if not hertz.all():
        warnings.append(
            "A mode of 0 Hz is held by nothing: the root is hinged, or the spin overturns the blade."
        )
    if waves < settings.waves:
        warnings.append(f"Waves: this ring has at most {waves}, which are plotted against the contact angle.")
    return RingResult(
        platform=platform,
        speed_rpm=settings.speed_rpm,
        frequencies_hz=hertz,
        motions=motions,
        angle_waves=waves,
        angles_deg=angles,
        by_angle_hz=curves,
        as_wheel=platforms.is_wheels(project),
        warnings=tuple(warnings),
    )
