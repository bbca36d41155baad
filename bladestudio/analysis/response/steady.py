"""The response analysis: each order's forces, its curve against speed, and the peak of every resonance."""

import numpy as np

from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.modes.interference import signed_diameter
from bladestudio.analysis.modes.order_spectrum import cut_off_orders, notch_gain, source_orders
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.resonance.coverage import run_up_gap, strong_orders_cut_off
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.analysis.resonance.search import listed
from bladestudio.analysis.response.cancellation import DOUBTFUL, VANISHING, cancelled, possible_gain
from bladestudio.analysis.response.curves import OrderSweep
from bladestudio.analysis.response.damping import damping_warnings, flutter
from bladestudio.analysis.response.equations import ResponseEquations, wave_model
from bladestudio.analysis.response.forces import Forces
from bladestudio.analysis.response.results import OrderLoad, OrderResponse, Peak, ResponseResult
from bladestudio.core.progress import Progress, part, silent
from bladestudio.model.project import Project

_LIGHT_RATIO = 0.1
_SMALL_MOTION = 0.05


def lacks(project: Project) -> str:
    if any(source.forcing for source in project.operation.sources):
        return ""
    if project.damping.families or project.damping.by_diameter:
        return ""  # It can still find flutter.
    return "No source has forces. Give one its forces under Excitation, and state the damping."


def inputs(project: Project) -> object:
    sources = project.operation.sources
    return [(s.forcing and s.forcing.kind, s.forcing, s.angles_deg) for s in sources], project.damping


def revision(project: Project) -> int:
    """1 where a force may hold orders that are cut off, or that cancel."""
    sources = project.operation.sources
    clocked = [each for each in sources if each.forcing and each.forcing.clocking_deg is not None]
    notched = any(notch_gain(each, order) > DOUBTFUL for each in sources for order in source_orders(each))
    return 1 if len(clocked) > 1 or notched or any(map(cut_off_orders, sources)) else 0


def wave_of_order(sweep: SweepResult, order: int) -> int | None:
    mesh = sweep.solid.mesh
    return signed_diameter(order, mesh.sectors) if mesh.cyclic else None


def on_basis(sweep: SweepResult, nodal: np.ndarray) -> np.ndarray:
    """Complex nodal forces (n, 3) as forces (m,) on the sweep's basis."""
    parts = np.ascontiguousarray(nodal, complex).reshape(-1, 1).view(float)
    return np.asarray((sweep.basis[: nodal.size].T @ parts).view(complex)[:, 0])


class OrderLoads:
    """Turns the sources' forces into loads on the pencils."""

    def __init__(self, project: Project, sweep: SweepResult, progress: Progress = silent) -> None:
        self._sweep, self._sources = sweep, project.operation.sources
        self._orders = [set(source_orders(source)) for source in self._sources]
        self._fields = SweepFields(sweep, progress)
        self.forces = Forces(sweep.solid.mesh, self._sources)

    def of(self, order: int, wave: int | None) -> tuple[tuple[OrderLoad, ...], list[str]]:
        """An order's loads as a wave of this signed nodal diameter, and its sources that state no force."""
        loads, silent_ones = [], []
        for index, source in enumerate(self._sources):
            if order not in self._orders[index]:
                continue
            if source.forcing is None or (forces := self.forces.of(index, order)) is None:
                silent_ones.append(source.name)
                continue
            generalized, remainder = self._projected(forces, wave)
            law, phased = source.forcing.law, source.forcing.clocking_deg is not None
            loads.append(
                OrderLoad(
                    source=source.name, law=law, phased=phased, generalized=generalized, remainder=remainder
                )
            )
        return tuple(loads), silent_ones

    def _projected(self, nodal: np.ndarray, wave: int | None) -> tuple[np.ndarray, np.ndarray]:
        sweep = self._sweep
        forces = np.zeros((len(sweep.basis) // 3, 3), complex)
        forces[: len(nodal)] = nodal
        if wave is None or wave in sweep.nodal_diameters:
            remainder = self._fields.remainder(wave, forces)
        else:
            remainder = self._fields.remainder(-wave, forces.conj()).conj()
        generalized = wave_model(sweep, wave)[0].coefficients.conj().T @ on_basis(sweep, nodal)
        return generalized, remainder.astype(np.complex64)


def _warnings(sweep: SweepResult, peaks: list[Peak], curves: list[OrderResponse]) -> list[str]:
    warnings, solved = [], [peak for peak in peaks if peak.amplitude is not None]
    if missing := [peak for peak in peaks if peak.amplitude is None]:
        reasons = " ".join(list(dict.fromkeys(peak.message for peak in missing))[:2])
        warnings.append(f"{len(missing)} of {len(peaks)} resonances have no amplitude. {reasons}")
    if summed := [c.order for c in curves if len(c.loads) > 1 and not all(each.phased for each in c.loads)]:
        warnings.append(
            f"Several sources share order {listed(summed)}, and not all have a clocking, so they are added "
            "at the worst phase."
        )
    if any((peak.damping_ratio or 0) > _LIGHT_RATIO for peak in solved):
        warnings.append(
            f"A damping ratio above {_LIGHT_RATIO:g} is not light: the measures of damping no longer agree, "
            "and it may change the modes."
        )
    size = np.linalg.norm(np.ptp(sweep.solid.mesh.nodes, axis=0))
    if large := [peak.resonance.order for peak in solved if (peak.amplitude or 0) > _SMALL_MOTION * size]:
        warnings.append(
            f"At order {listed(sorted(set(large)))} the amplitude is above {100 * _SMALL_MOTION:g} % of the "
            "model's size, too large for a linear analysis. Check the forces and the damping."
        )
    if solved and any(harmonic.rigid for harmonic in sweep.harmonics):
        warnings.append("The model is not fully supported, so amplitudes include its motion as a rigid body.")
    return warnings


def run(project: Project, sweep: SweepResult, table: ResonanceResult, progress: Progress) -> ResponseResult:
    loader, warnings = OrderLoads(project, sweep, part(progress, 0, 0)), []
    curves: dict[int, OrderResponse] = {}
    peaks: dict[int, Peak] = {}
    # Orders of one nodal diameter share a factorization, so they are taken together.
    orders = sorted((each.order for each in table.orders), key=lambda k: abs(wave_of_order(sweep, k) or 0))
    for done, order in enumerate(orders):
        progress(done / len(orders), f"Response to order {order}")
        wave, nothing = wave_of_order(sweep, order), np.zeros((0, 0))
        rows = {index: row for index, row in enumerate(table.resonances) if row.order == order}
        loads, left_out = loader.of(order, wave)
        curve = OrderResponse(
            order=order,
            nodal_diameter=wave,
            loads=loads,
            speeds_rpm=np.zeros(0),
            amplitude=np.zeros(0),
            coordinates=nothing,
            weights=nothing,
        )
        if loads:
            equations = ResponseEquations.of(sweep, wave, loads, project.damping)
            curves[order], found = OrderSweep(equations, order, list(rows.values())).solve(curve)
            warnings += [
                f"{name} states no force at order {order}, and is left out of it." for name in left_out
            ]
        else:
            message = f"No force is stated for order {order} ({listed(left_out)}). Add it under Excitation."
            curves[order] = curve.replace(message=message)
            found = [Peak(resonance=row, nodal_diameter=wave, message=message) for row in rows.values()]
        peaks |= dict(zip(rows, found, strict=True))
    ranked, rising = [peaks[index] for index in sorted(peaks)], [curves[order] for order in sorted(curves)]
    unstable = flutter(sweep, project.damping)
    vanishing = [
        cancelled(curve.loads, curve.order)
        for curve in rising
        if any(
            possible_gain(project.operation.sources, curve.loads, peak) > VANISHING
            for peak in ranked
            if peak.resonance.order == curve.order
        )
    ]
    return ResponseResult(
        peaks=tuple(ranked),
        orders=tuple(rising),
        damping=project.damping,
        from_rpm=float(sweep.speeds_rpm[0]),
        to_rpm=float(sweep.speeds_rpm[-1]),
        flutter=unstable,
        reservations=(
            *run_up_gap(sweep, project.operation, by_forces=True),
            *strong_orders_cut_off(sweep, project.operation),
            *vanishing,
        ),
        placements=tuple(loader.forces.placements),
        warnings=(
            *damping_warnings(sweep, project.damping, unstable),
            *_warnings(sweep, ranked, rising),
            *loader.forces.warnings,
            *warnings,
        ),
    )
