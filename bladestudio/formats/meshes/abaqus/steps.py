"""The supports, temperatures and spin of a deck, followed from step to step."""

import math
from dataclasses import dataclass

import numpy as np

from bladestudio.formats.meshes.abaqus.frames import line_along, points
from bladestudio.formats.meshes.abaqus.mesh import DeckMesh
from bladestudio.formats.meshes.abaqus.numbers import integer, real, reals
from bladestudio.formats.meshes.abaqus.scanner import Card, name_key
from bladestudio.formats.meshes.mesh_file import Line
from bladestudio.formats.meshes.toolkit.source import shown

MAX_STEPS = 1000

_NAMED_SUPPORTS = {
    **{"ENCASTRE": [0, 1, 2, 3, 4, 5], "PINNED": [0, 1, 2]},
    **{"XSYMM": [0, 4, 5], "YSYMM": [1, 3, 5], "ZSYMM": [2, 3, 4]},
    **{"XASYMM": [1, 2, 3], "YASYMM": [0, 2, 4], "ZASYMM": [0, 1, 5]},
}


@dataclass(frozen=True)
class Conditions:
    """held (n, 6), translations then rotations, and temperatures (n,), NaN where none is given.

    Both are those of the first frequency step or, without one, of the deck's end.
    spin_axes: that of each spin load, by its place in the deck.
    """

    held: np.ndarray
    temperatures: np.ndarray
    speed_rpm: float | None
    spin_axes: dict[str, Line]
    coriolis: bool


def read_conditions(cards: list[Card], mesh: DeckMesh, on_axis: np.ndarray) -> Conditions:
    """What holds and loads the model. `on_axis` (n,) flags the nodes on the axis of a cyclic model."""
    history = _History(mesh, on_axis)
    for card in cards:
        history.take(card)
    return history.finish(cards[-1])


class _History:
    def __init__(self, mesh: DeckMesh, on_axis: np.ndarray) -> None:
        self.mesh, self.on_axis = mesh, on_axis
        self.held = np.zeros((len(mesh.coordinates), 6), bool)
        self.temperatures = np.full(len(mesh.coordinates), np.nan)
        self.initial_temperatures = self.temperatures
        self.kept: tuple[np.ndarray, np.ndarray] | None = None
        self.previously_held: np.ndarray | None = None
        self.speed_sq = np.zeros(len(mesh.connectivity))
        self.spun = np.zeros(len(mesh.connectivity), bool)
        self.speeds: set[float] = set()
        self.spin_axes: dict[tuple[str, ...], tuple[Card, int, Line]] = {}
        self.step: Card | None = None
        self.step_count = 0
        self.in_step: set[str] = set()
        self.large_deflection = self.coriolis = False

    def take(self, card: Card) -> None:
        # OP=NEW counts on the first card of its kind in a step, and clears only earlier steps.
        renew = self.step is not None and card.option("OP") == "NEW" and card.keyword not in self.in_step
        self.in_step.add(card.keyword)
        if card.keyword == "STEP":
            self._begin(card)
        elif card.keyword == "ENDSTEP":
            self._end(card)
        elif card.keyword == "BOUNDARY":
            if renew:
                self.held[:] = False
            for row, fields in card.rows():
                self._hold(card, row, fields)
        elif card.keyword == "DLOAD":
            if renew:
                self.speed_sq[:] = 0
            for row, fields in card.rows():
                self._load(card, row, fields)
        elif card.keyword == "TEMPERATURE" or (
            card.keyword == "INITIALCONDITIONS" and card.option("TYPE") == "TEMPERATURE"
        ):
            if renew:
                self.temperatures = self.initial_temperatures.copy()
            self._heat(card)
        elif card.keyword == "COMPLEXFREQUENCY":
            self.coriolis |= "CORIOLIS" in card.parameters

    def finish(self, last: Card) -> Conditions:
        if self.step:
            raise self.step.error("this step has no *END STEP. If the file was cut short, export it again.")
        if not self.step_count:
            last.note("the deck ends here with no step. Check that it was not cut short")
        if self.speed_sq.any() and not self.speeds:
            self.speeds.add(float(self.speed_sq.max()))
        rpm = sorted(math.sqrt(square) * 30 / math.pi for square in self.speeds)
        axes = {card.where(row): axis for card, row, axis in self.spin_axes.values()}
        if len(rpm) > 1:
            card, row, _ = next(iter(self.spin_axes.values()))
            card.note(f"the steps spin at {len(rpm)} speeds. The highest, {rpm[-1]:.6g} rpm, is taken", row)
        # Decks give the square of the angular speed to a few digits; 12000.000000099 rpm means 12000.
        speed = float(f"{rpm[-1]:.9g}") if rpm else None
        return Conditions(*(self.kept or (self.held, self.temperatures)), speed, axes, self.coriolis)

    def _begin(self, card: Card) -> None:
        if self.step:
            raise self.step.error("this step has no *END STEP. Add it.")
        if not self.step_count:
            self.initial_temperatures = self.temperatures.copy()
        self.step, self.in_step = card, set()
        self.spun[:] = False
        self.step_count += 1
        if self.step_count > MAX_STEPS:
            raise card.error(
                f"past the limit of {MAX_STEPS} steps. Keep those that load and vibrate the wheel."
            )
        if "NLGEOM" in card.parameters:
            self.large_deflection = card.option("NLGEOM") != "NO"

    def _end(self, card: Card) -> None:
        if not (step := self.step):
            raise card.error("*END STEP has no *STEP before it. Add one or remove this line.")
        if self.speed_sq.any():
            self._note_spin(step)
        if self.previously_held is not None and (self.previously_held != self.held)[~self.on_axis].any():
            step.note(
                "the supports change in this step. Those of the first frequency step, "
                "or else of the last step, are used throughout",
            )
        self.previously_held = self.held.copy()
        if "FREQUENCY" in self.in_step:
            self.kept = self.kept or (self.held.copy(), self.temperatures.copy())
            # What holds the axis for some nodal diameters only is their symmetry, not a support.
            self.kept[0][self.on_axis] &= self.held[self.on_axis]
        self.step = None

    def _note_spin(self, step: Card) -> None:
        self.speeds.add(float(self.speed_sq.max()))
        if self.speed_sq.min() != self.speed_sq.max():
            step.note("the deck spins only part of the model at full speed. Here all of it spins")
        if "STATIC" in self.in_step and not self.large_deflection:
            step.note(
                "this static step has no NLGEOM, so Abaqus would leave its stress out of the frequencies. "
                "Here the prestress setting decides",
            )
        if "FREQUENCY" in self.in_step and ("PERTURBATION" not in step.parameters or self.spun.any()):
            step.note(
                "CalculiX ignores the spin in this frequency step, which needs PERTURBATION and the load in "
                "a static step before it. Here the spin acts at every speed above zero",
            )

    def _hold(self, card: Card, row: int, fields: list[str]) -> None:
        name, first, last, value, *extra = *fields, *[""] * (4 - len(fields))
        if extra or not first:
            raise card.error("give a node or a set, then the first and last direction to hold.", row)
        nodes = self.mesh.nodes.named(card, row, name)
        if (directions := _NAMED_SUPPORTS.get(name_key(first))) is None:
            low, high = integer(card, row, first), integer(card, row, last or first)
            if low == high == 11:
                card.miss("this prescribed temperature is left out", row)
                return
            if not 1 <= low <= high <= 6:
                raise card.error("directions run from 1 to 6, the lower one first. Correct them.", row)
            directions = list(range(low - 1, high))
        if real(card, row, value):
            card.miss("a prescribed displacement is not supported; the nodes are held at zero", row)
        self.held[nodes[:, None], directions] = True

    def _heat(self, card: Card) -> None:
        for row, (name, *values) in card.rows():
            if abs(temperature := real(card, row, values[0] if values else "")) > 1e6:
                raise card.error("this temperature is impossible on any scale. Correct it.", row)
            self.temperatures[self.mesh.nodes.named(card, row, name)] = temperature
            if any(reals(card, row, values[1:], len(values))):
                card.miss("the values after a node's first temperature are left out")

    def _load(self, card: Card, row: int, fields: list[str]) -> None:
        if len(fields) < 2:
            raise card.error("give an element or a set, then the kind of load and its values.", row)
        if (kind := name_key(fields[1])) == "CORIO":
            self.coriolis = True
            card.note("the Coriolis forces are those of the spin, on every element", row)
        elif kind == "CENTRIF":
            self._spin(card, row, fields[0], fields[2:])
        else:
            card.miss(f"the load {shown(kind)} is left out: the only load is the spin", row)

    def _spin(self, card: Card, row: int, name: str, values: list[str]) -> None:
        square = reals(card, row, values, 7)[0]
        if not 0 <= square <= (1e7 * math.pi / 30) ** 2:
            raise card.error("CENTRIF needs the square of the speed in rad/s, up to 10 million rpm.", row)
        # Abaqus takes a blank for the whole model.
        elements = self.mesh.elements.named(card, row, name) if name else slice(None)
        if self.spun[elements].any():
            raise card.error(
                "these elements already have a CENTRIF load in this step. Keep one of the two.", row
            )
        self.spun[elements] = True
        self.speed_sq[elements] = square
        if square and (key := tuple(values[1:])) not in self.spin_axes:
            self.spin_axes[key] = card, row, line_along(card, row, *points(card, row, values[1:], 2))
