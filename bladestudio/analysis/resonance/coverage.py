"""What the search for resonances did not look at: speeds, orders and the stated blades."""

from collections.abc import Iterable, Iterator

import numpy as np

from bladestudio.analysis.modes.interference import engine_orders, excited_diameter, signed_diameter
from bladestudio.analysis.modes.order_spectrum import cut_off_orders, inclusion
from bladestudio.analysis.modes.results import RIGID, SweepResult
from bladestudio.analysis.modes.shapes import diameter_frequencies
from bladestudio.analysis.result import Reservation
from bladestudio.core.errors import InputError
from bladestudio.model.blades import Blades, blades_of
from bladestudio.model.project import Project
from bladestudio.model.settings import Band, Operation, Source

_DRIFT = 0.1
"""How far a frequency is taken to move, at most, between the sweep's end and a dwell's."""
_STRONG_SHARE = 0.3
_BLADE_SHARE = 0.8
_GRID = 9


def diameter_of(sweep: SweepResult, order: int) -> int | None:
    """The solved nodal diameter that an order excites."""
    if not (mesh := sweep.solid.mesh).cyclic:
        return None
    return (signed_diameter if sweep.coriolis else excited_diameter)(order, mesh.sectors)


def _orders(sweep: SweepResult, operation: Operation) -> list[int]:
    return [each.order for each in engine_orders(operation, None, sweep.coriolis)]


def _held_orders(sweep: SweepResult, operation: Operation) -> list[int]:
    """Those that are searched, then those that the forces hold and the settings leave out."""
    left_out = {order for source in operation.sources for order in cut_off_orders(source)}
    return [*_orders(sweep, operation), *sorted(left_out)]


def _order_beyond(sweep: SweepResult, orders: list[int], far_rpm: float) -> int | None:
    """The first order that can meet a mode between the sweep's nearer end and a speed outside it.

    Frequency over speed falls as the speed rises, so a mode passes each order once, from above.
    """
    above = far_rpm > sweep.speeds_rpm[-1]
    end, reach = (-1, 1 + _DRIFT) if above else (0, 1 - _DRIFT)
    low, high = sorted((sweep.speeds_rpm[end], far_rpm * reach))
    for order in orders:
        index = sweep.nodal_diameters.index(diameter_of(sweep, order))
        speeds = 60 / order * sweep.frequencies_hz[index, end]
        elastic = np.array(sweep.labels[index][end]) != RIGID
        if (elastic & (speeds > low) & (speeds < high)).any() or speeds[-1] < high:
            return order
    return None


def run_up_gap(sweep: SweepResult, operation: Operation, *, by_forces: bool) -> list[Reservation]:
    """Every start passes the speeds below the sweep. `by_forces` also counts the orders that are left out."""
    if not (start := sweep.speeds_rpm[0]):
        return []
    if (
        order := _order_beyond(sweep, (_held_orders if by_forces else _orders)(sweep, operation), 0.0)
    ) is None:
        return []
    text = (
        f"The speeds from rest to {start:g} rpm were not searched, and order {order} can meet a mode "
        "there on the way up. Under Modes, set From to 0 rpm."
    )
    return [Reservation(text=text, kind="speeds")]


def dwell_gaps(sweep: SweepResult, project: Project) -> list[Reservation]:
    """Of the dwells that reach, with their spread, past the sweep to where a crossing may lie."""
    found, low, high = [], sweep.speeds_rpm[0], sweep.speeds_rpm[-1]
    for dwell in project.duty.dwells:
        spread = dwell.speed_rpm * dwell.spread_percent / 100
        start, end = np.floor(round(dwell.speed_rpm - spread, 6)), np.ceil(round(dwell.speed_rpm + spread, 6))
        for outside, field, edge, far in (
            (dwell.speed_rpm - spread < low * (1 - 1e-9), "From", low, start),
            (dwell.speed_rpm + spread > high * (1 + 1e-9), "To", high, end),
        ):
            if not (dwell.hours and outside):
                continue
            if order := _order_beyond(sweep, _held_orders(sweep, project.operation), far):
                text = (
                    f"The speeds from {min(edge, far):g} to {max(edge, far):g} rpm were not searched. The "
                    f"duty's '{dwell.name}' reaches them, and order {order} can meet a mode there. Under "
                    f"Modes, set {field} to {far:g} rpm."
                )
                found.append(Reservation(text=text, kind="speeds"))
    return found


class _Bands:
    """Holds modes against the bands by both margins."""

    def __init__(self, sweep: SweepResult, operation: Operation) -> None:
        self._sweep, self._operation = sweep, operation
        self._curves: dict[tuple[int | None, float, float], np.ndarray] = {}

    def _ranges(self) -> Iterator[tuple[Band, float, float, float]]:
        """The solved speeds of each test, and how near a frequency may come there."""
        operation, (first, last) = self._operation, self._sweep.speeds_rpm[[0, -1]]
        for band in operation.bands:
            for low, high, margin in (
                (band.low_rpm, band.high_rpm, operation.required_margin_percent / 100),
                (*operation.with_margin(band), 0.0),
            ):
                if max(low, first) <= min(high, last):
                    yield band, max(low, first, 1e-6 * high), min(high, last), margin

    def reached(
        self, order: int, diameter: int | None, stiffness: float = 1.0, least_share: float = 0.0
    ) -> Band | None:
        """A band whose margin some mode breaks, as its elastic stiffness goes from 1 to `stiffness` times."""
        sweep, index = self._sweep, self._sweep.nodal_diameters.index(diameter)
        change = (stiffness - 1) * sweep.frequencies_hz[index, 0] ** 2
        counted = sweep.blade_share[index].max(axis=0) >= least_share
        for band, low, high, margin in self._ranges():
            speeds = np.linspace(low, high, _GRID)
            if (key := (diameter, low, high)) not in self._curves:
                self._curves[key] = np.array([diameter_frequencies(sweep, diameter, s) for s in speeds])
            tuned = self._curves[key]
            both = np.array([tuned, np.sqrt(np.maximum(tuned**2 + change, 0))])
            detuning = both / (order * speeds[:, None] / 60) - 1
            if (counted & (detuning.min(axis=(0, 1)) < margin) & (detuning.max(axis=(0, 1)) > -margin)).any():
                return band
        return None


def _above_the_modes(
    sweep: SweepResult, operation: Operation, source: Source, orders: Iterable[int]
) -> list[Reservation]:
    """For the lowest of these left-out orders that, within a band, passes the highest mode solved."""
    top_rpm = max((band.high_rpm for band in operation.bands), default=0.0)
    for order in sorted(orders):
        index = sweep.nodal_diameters.index(diameter_of(sweep, order))
        if order * top_rpm / 60 > sweep.frequencies_hz[index, -1, -1]:
            text = (
                f"Order {order} of '{source.name}' was not searched, and reaches modes above those that were "
                f"solved. Solve for more modes. {inclusion(source, order)}"
            )
            return [Reservation(text=text, kind="orders")]
    return []


def strong_orders_cut_off(sweep: SweepResult, operation: Operation) -> list[Reservation]:
    """For each source, the strongest order that it leaves out and that would break a band's margin."""
    found, bands = [], _Bands(sweep, operation)
    for source in operation.sources:
        strong = {order: share for order, share in cut_off_orders(source).items() if share >= _STRONG_SHARE}
        for order, share in sorted(strong.items(), key=lambda pair: -pair[1]):
            if band := bands.reached(order, diameter_of(sweep, order)):
                text = (
                    f"Order {order} of '{source.name}' was not searched. It has {100 * share:.0f} % of the "
                    f"strongest order's force, and meets a mode within the margin of the band '{band.name}'. "
                    f"{inclusion(source, order)}"
                )
                found.append(Reservation(text=text, kind="orders"))
                break
        else:
            found += _above_the_modes(sweep, operation, source, strong)
    return found


def _stiffness_ranges(blades: Blades) -> tuple[np.ndarray, np.ndarray]:
    """The least and the greatest (N,) of each blade's squared frequencies over the nominal ones.

    Thickness and length act as on a beam: fully in flapwise bending, and less or not at all otherwise.
    """
    ones = np.ones_like(blades.modulus)
    common = (1 + blades.modulus) / (1 + blades.density)
    modal = np.vstack([ones, 1 + blades.modal.T])
    thickness = np.array([ones, (1 + blades.thickness) ** 2])
    length = (1 + blades.length) ** [[-2.0], [-4.0]]
    return (
        common * modal.min(axis=0) * thickness.min(axis=0) * length.min(axis=0),
        common * modal.max(axis=0) * thickness.max(axis=0) * length.max(axis=0),
    )


def stated_blades_gap(sweep: SweepResult, project: Project) -> list[Reservation]:
    """The margins are those of the tuned wheel; the softest or the stiffest stated blade may break them."""
    mesh, bands = sweep.solid.mesh, _Bands(sweep, project.operation)
    if not (project.mistuning.patterns and mesh.cyclic):
        return []
    try:
        blades = blades_of(project.mistuning, mesh.sectors)
    except InputError as error:
        return [Reservation(text=f"The margins leave out the stated blades. {error}", kind="blades")]
    if blades.tip_mass.any() and project.operation.bands:
        text = (
            "The margins leave out the stated tip masses. State the blades by their measured frequencies "
            "instead, or hold their peaks under Mistuning against the bands."
        )
        return [Reservation(text=text, kind="blades")]
    least, greatest = _stiffness_ranges(blades)
    for blade, stiffness in ((least.argmin(), least.min()), (greatest.argmax(), greatest.max())):
        for order in _orders(sweep, project.operation) if stiffness != 1 else ():
            own = diameter_of(sweep, order)
            if bands.reached(order, own):  # The table lists it.
                continue
            # Among unequal blades, an order also drives the blade modes of the other nodal diameters.
            for diameter in sweep.nodal_diameters if np.ptp(least) or np.ptp(greatest) else (own,):
                if band := bands.reached(order, diameter, stiffness, 0 if diameter == own else _BLADE_SHARE):
                    text = (
                        f"The margins are those of identical blades. Blade {blade + 1}, whose frequency "
                        f"deviates by {100 * (np.sqrt(stiffness) - 1):+.1f} %, can meet order {order} within "
                        f"the margin of the band '{band.name}'. Find its peak under Mistuning; then replace "
                        "the blade or move the band."
                    )
                    return [Reservation(text=text, kind="blades")]
    return []
