"""A slender shrouded wheel, and its whole ring solved without waves or dynamic stiffness."""

import numpy as np
from scipy.linalg import eigh, null_space

from bladestudio.analysis.classical.beam.stations import project_beam
from bladestudio.analysis.classical.ring.answer import carrier_of
from bladestudio.analysis.classical.ring.inertia import rotary_matrices
from bladestudio.model.material import Material, Part
from bladestudio.model.project import Project
from bladestudio.model.shroud import Shroud
from bladestudio.model.shrouded_ring import ShroudedRing
from bladestudio.model.wheel import Section, SectionBlade, Wheel


def shrouded(count=36, stagger=(20, 50), camber=20, airfoil="naca65", **ring):
    sections = tuple(
        Section(radius=radius, chord=0.02, thickness=0.002, camber_deg=camber, stagger_deg=angle)
        for radius, angle in zip((0.15, 0.3), stagger, strict=True)
    )
    wheel = Wheel(
        blade_count=count,
        blade=SectionBlade(airfoil=airfoil, sections=sections),
        shroud=Shroud(thickness=0.004, width=0.024, contact_angle_deg=30),
    )
    steel = Part(material=Material.constant("Steel", 210e9, 0.3, 7800))
    return Project(geometry=wheel, blade_part=steel, shrouded_ring=ShroudedRing(**ring))


def contact_rows(platform):
    """One row for each direction held at each joint, over (u, v, θ) of every platform in turn."""
    count, angle = platform.blade_count, np.radians(platform.contact_angle_deg)
    normal = np.array([0, np.cos(angle), -np.sin(angle)])
    held = {"hinge": np.eye(3)[1:], "sliding": [normal], "free": []}[platform.contact]
    rows = []
    for blade in range(count):
        point = np.array([0, blade * platform.pitch + platform.hinge[0], platform.hinge[1]])
        for direction in held:
            row = np.zeros((count, 3))
            for owner, sign in ((blade, -1), (blade + 1, 1)):
                swing = np.cross([1, 0, 0], point - [0, owner * platform.pitch, 0])
                row[owner % count] += sign * np.array([direction[1], direction[2], swing @ direction])
            rows.append(row.ravel())
    return np.reshape(rows, (-1, 3 * count))


def radial_rows(platform):
    """One row for each joint of the round ring, over the six motions of every platform in its own axes."""
    count, radius = platform.blade_count, platform.radius
    rows = np.zeros((count, count, 6))
    for blade in range(count):
        for owner, sign in ((0, -1), (1, 1)):
            angle = (platform.hinge[0] - owner * platform.pitch) / radius
            outward = np.array([np.cos(angle), np.sin(angle), 0])
            arm = radius * outward + [-radius, 0, platform.hinge[1]]
            rows[blade, (blade + owner) % count] += sign * np.append(outward, np.cross(arm, outward))
    return rows.reshape(count, -1)


def whole_ring(project, platform, wanted):
    """Frequencies in Hz, and (modes, blades, 3) the platforms' u, v and θ. Every beam freedom is kept."""
    settings, count = project.shrouded_ring, platform.blade_count
    blade = carrier_of(
        project_beam(project), platform, settings.speed_rpm, project.beam.shear, settings.modes
    )
    added = [
        blade.seat[3:].T @ each @ blade.seat[3:] for each in rotary_matrices(platform, blade.speed_rad_s)
    ]
    # Coordinates in which a blade's stiffness is the identity leave one standard eigenproblem.
    scale = np.linalg.inv(np.linalg.cholesky(blade.stiffness - blade.shift * blade.mass + added[0])).T
    mass = np.kron(np.eye(count), scale.T @ (blade.mass + added[1]) @ scale)
    seats = np.kron(np.eye(count), blade.seat[1:4] @ scale)
    rows = contact_rows(platform) @ seats
    if platform.radial_hold:
        rows = np.vstack([rows, radial_rows(platform) @ np.kron(np.eye(count), blade.seat @ scale)])
    allowed = null_space(rows) if len(rows) else np.eye(len(mass))
    size = allowed.shape[1]
    values, vectors = eigh(allowed.T @ mass @ allowed, subset_by_index=(size - wanted, size - 1))
    return values[::-1] ** -0.5 / (2 * np.pi), (seats @ allowed @ vectors).T[::-1].reshape(wanted, count, 3)
