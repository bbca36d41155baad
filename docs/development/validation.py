"""Regenerate the computed tables of docs/theory/validation.md.

python docs/development/validation.py
"""

import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

import bladestudio as bs
from bladestudio.study.verification import Check

PAGE = Path(__file__).parents[1] / "theory" / "validation.md"

_TUNG = "Do Manh Tung"
CASES = {
    "wheel24-solid": ("The model wheel in solid elements", "CalculiX 2.20, 19,815 unknowns"),
    "wheel24-shell": ("The model wheel in shells", "The same solid model in CalculiX"),
    "wheel24-forced": (
        "The model wheel's peak under 1 N at each tip, order 5, loss factor 0.006",
        "Finite-element solution of the whole wheel, on another mesh",
    ),
    "wheel24-mistuned": (
        f"The same, with the pattern of {_TUNG}'s table 4.1 in stiffness",
        "Finite-element solution of the whole wheel, on another mesh",
    ),
    "spring-mass": (f"{_TUNG}'s spring-mass wheel", "Direct eigensolution of all 48 masses"),
    "cantilever-plate": ("A thin square plate with one edge clamped, in shells", "NAFEMS FV16"),
    "wheel8-rotating": (
        "A flat wheel of 8 blades, at rest and at 6000 rpm",
        f"The FEARS/S rows of {_TUNG}'s tables 3.5 and 3.6",
    ),
    "annular-plate": ("A disk clamped at its bore, in ring elements", "Exact solution in Bessel functions"),
    "cantilever": ("A uniform beam, by four classical methods", "Closed forms"),
    "rotating-beam": (
        "A uniform rotating beam; speed and frequency in units of √(EI/ml⁴)",
        "Wright, Smith, Thresher and Wang (1982), as tabulated in pyBModes",
    ),
    "crack": (
        "A crack in a compressor blade's leading edge, grown to 15 mm",
        "Quadrature of Troshchenko and Prokopenko's law",
    ),
    "crack-blocks": ("Such a crack under two alternating levels, with delay", "Quadrature, block by block"),
    "unbalance": (
        "Gleizer's equation (12) alone, with the sums of four rotors; no rotor is built",
        "That equation, evaluated from the sums of his table 1",
    ),
    "two-disk-rotor": (
        "A rotor of two masses and two joints: critical speeds, unbalance and the four schemes",
        "Closed forms",
    ),
    "uniform-shaft": ("Critical speeds of a plain shaft on rigid bearings", "Closed form"),
}
"""What each case of `bladestudio verify` is, and its reference."""

# By nodal diameter, in Hz: the test of Do Manh Tung's table 3.2, and his ANSYS model of table 4.3.
TESTED = (
    (265, 210, 340, 501, 681, 803, 922, 938, 961, 1008, 1027, 1030, 1032),
    (1386, 1362, 1723, 2109, 2714, 3452, 4102),
)
ANSYS = (
    (284, 265, 318, 491, 655, 778, 865, 929, 973, 1006, 1026, 1039, 1043),
    (1481, 1524, 1743, 2208, 2815, 3447, 4040),
)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(map(str, row))} |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def _signed(value: float, digits: int) -> str:
    return f"{value:+.{digits}f}".replace("-", "−") if round(value, digits) else f"{0:.{digits}f}"


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.6g}"


def summary(checks: Sequence[Check]) -> str:
    rows = []
    for case in dict.fromkeys(check.case for check in checks):
        own = [check for check in checks if check.case == case]
        worst = max(own, key=lambda check: abs(check.error_percent) / check.tolerance_percent)
        about = CASES.get(case, ("", "Not named"))
        errors = _signed(worst.error_percent, 3), f"{worst.tolerance_percent:g}"
        rows.append((f"`{case}`", *about, f"{sum(check.passed for check in own)} of {len(own)}", *errors))
    return table(("Case", "What", "Reference", "Passed", "Worst error, %", "Tolerance, %"), rows)


def details(checks: Sequence[Check]) -> str:
    rows = (
        (
            *(f"`{check.case}`", f"`{check.quantity}`", _number(check.computed), _number(check.reference)),
            _signed(check.error_percent, 3) + ("" if check.passed else " **fails**"),
        )
        for check in checks
    )
    return table(("Case", "Quantity", "Computed", "Reference", "Error, %"), rows)


def wheel_hertz(clamp_radius: float) -> np.ndarray:
    """(nodal diameters, 2) of the model wheel at rest."""
    project = bs.Project(
        geometry=bs.flat_wheel(24, 0.002, clamp_radius, 0.06, 0.096, 0.012),
        blade_part=bs.Part(material=bs.Material.constant("Steel", 210e9, 0.3, 7850)),
        mesh=bs.MeshSettings(density="fine"),
        sweep=bs.SweepSettings(modes=2),
    )
    return bs.natural_frequencies(project, [0]).frequencies_hz[:, 0]


def against_test(as_drawn: np.ndarray, softer: np.ndarray) -> str:
    header = ("Family", "Nodal diameters", "Test, Hz", "BladeStudio, Hz", "Against the test, %")
    header += ("With a softer hub, %", "The author's ANSYS model against the test, %")
    rows = []
    for family, measured in enumerate(TESTED):
        for diameters, test in enumerate(measured):
            computed = as_drawn[diameters, family], softer[diameters, family], ANSYS[family][diameters]
            errors = (_signed(100 * (hertz / test - 1), 1) for hertz in computed)
            rows.append((family + 1, diameters, test, f"{computed[0]:.0f}", *errors))
    return table(header, rows)


def with_table(page: str, heading: str, new: str) -> str:
    """The page with the first table under that heading replaced."""
    old = re.compile(r"(?m)(?:^\|.*\n)+").search(page, page.index(f"## {heading}\n"))
    assert old
    return f"{page[: old.start()]}{new}\n{page[old.end() :]}"


def main() -> int:
    checks = bs.verify()
    wheel = against_test(wheel_hertz(0.0135), wheel_hertz(0.010))
    page = with_table(PAGE.read_text("utf-8"), "Built-in cases", summary(checks))
    page = with_table(page, "The model wheel against its test", wheel)
    page = with_table(page, "Every built-in check", details(checks))
    PAGE.write_text(page, "utf-8", newline="\n")
    faults = {f"Name the reference of {check.case} in CASES." for check in checks if check.case not in CASES}
    faults |= {f"{check.case} fails." for check in checks if not check.passed}
    print("\n".join(sorted(faults)) or f"Wrote {PAGE}.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
