"""ANSYS's coordinate systems."""

from dataclasses import replace

import numpy as np

from bladestudio.core.vectors import rotation
from bladestudio.formats.meshes.ansys.commands import ApdlCommand, Unreadable
from bladestudio.formats.meshes.toolkit.frames import LocalSystem, Shape

_SHAPES: dict[str, Shape] = {
    **dict.fromkeys(("", "0", "CART"), "rectangular"),
    **dict.fromkeys(("1", "CYLI"), "cylindrical"),
    **dict.fromkeys(("2", "SPHE"), "spherical"),
}


def rotations(degrees: np.ndarray) -> np.ndarray:
    """Axes as columns (n, 3, 3) from THXY, THYZ and THZX (n, 3): about z, the new x, then the new y."""
    xy, yz, zx = np.radians(degrees).T
    return rotation(xy, 2) @ rotation(yz, 0) @ rotation(zx, 1)


def directions(frame: LocalSystem, points: np.ndarray) -> np.ndarray:
    """In a spherical system ANSYS takes the angle about z second, and the elevation third."""
    axes = frame.directions(points)
    return axes[:, :, [0, 2, 1]] * [1, 1, -1] if frame.shape == "spherical" else axes


def position(frame: LocalSystem, coordinates: list[float]) -> np.ndarray:
    a, b, c = coordinates
    return frame.to_global(np.array([[a, 90 - c, b] if frame.shape == "spherical" else [a, b, c]]))[0]


class Systems:
    """A system that could not be read is absent, so that only its use is an error."""

    def __init__(self) -> None:
        self.active = 0
        self.frames = {
            0: LocalSystem(),
            1: LocalSystem("cylindrical"),
            2: LocalSystem("spherical"),
            5: LocalSystem("cylindrical", axes=rotations(np.array([[0.0, -90, 0]]))[0]),
            6: LocalSystem("cylindrical", axes=np.eye(3)[:, [1, 2, 0]]),
        }

    def frame(self, number: int) -> LocalSystem:
        if number not in self.frames:
            raise Unreadable(f"in coordinate system {number}, which is not defined by LOCAL")
        return self.frames[number]

    def activate(self, command: ApdlCommand) -> None:
        self.active = -1 if command.text(0) == "WP" else command.integer(0)

    def define(self, command: ApdlCommand) -> None:
        start = 2 if command.coded else 0
        self.active = number = command.integer(start)
        frame = self.frames.pop(number, LocalSystem())
        if (shape := _SHAPES.get(command.text(start + 1)[:4])) is None:
            return
        if not command.coded:
            axes = rotations(np.array([command.reals(5, 8)]))[0]
            frame = LocalSystem(shape, np.array(command.reals(2, 5)), axes)
        elif command.text(1) == "LOC":
            frame = LocalSystem(shape, np.array(command.reals(4, 7)))
        elif command.text(1) == "ANG":
            frame = replace(frame, axes=rotations(np.array([command.reals(4, 7)]))[0])
        ratios = [command.real(i, 1) for i in ((4, 5) if command.coded else (8, 9))]
        elliptic = shape != "rectangular" and not set(ratios) <= {0, 1}
        if not (elliptic and (not command.coded or command.text(1) == "PRM")):
            self.frames[number] = frame
