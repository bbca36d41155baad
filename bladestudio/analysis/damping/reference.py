"""Decrements of specimens: Belousov and Frolov, Methods of raising the vibration strength of turbomachine
blades, 1983, table 4.
"""

from typing import NamedTuple


class ReferenceDecrement(NamedTuple):
    """Each pair is a range. The temperature is None where the book gives none."""

    material: str
    decrement_percent: tuple[float, float]
    stress_mpa: tuple[float, float]
    temperature_c: float | None = None


REFERENCE_DECREMENTS = (
    ReferenceDecrement("Steel 45", (0.5, 1.0), (60, 200)),
    ReferenceDecrement("30KhGSA", (0.1, 0.2), (150, 250)),
    ReferenceDecrement("20Kh3MVF (EI415)", (0.6, 2.5), (50, 300)),
    ReferenceDecrement("1Kh18N9T", (0.7, 1.34), (100, 200)),
    ReferenceDecrement("EI612", (0.35, 0.72), (40, 200), 600),
    ReferenceDecrement("ZhS6-K", (0.3, 0.3), (40, 120), 700),
    ReferenceDecrement("ZhS6-K", (3.12, 4.0), (20, 40), 100),
    ReferenceDecrement("ZhS6-K", (0.1, 0.1), (40, 120)),
    ReferenceDecrement("EI437B", (0.2, 1.52), (50, 300)),
    ReferenceDecrement("EI617", (0.19, 0.87), (50, 300)),
    ReferenceDecrement("VD17", (0.71, 0.94), (20, 70), 100),
    ReferenceDecrement("VT1", (0.08, 0.183), (20, 100)),
)
