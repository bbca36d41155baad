"""A decrement that a tool has found, put into the project's damping."""

import math

from bladestudio.model.damping import Damping, FamilyDamping, family_key, in_measure
from bladestudio.model.damping_tools import DampingPart


def with_decrement(damping: Damping, family: str, part: DampingPart, decrement: float) -> Damping:
    """One part of one family replaced, in that row's own measure.

    A new family starts from the row for all other modes, whose other parts it has had so far.
    """
    rows, key = {family_key(row.family): row for row in damping.families}, family_key(family)
    row = rows.get(key) or rows.get("", FamilyDamping()).replace(family=family.strip())
    if key not in rows and any(not family_key(each.family) for each in damping.by_diameter):
        row = row.replace(aerodynamic=None)  # A value here would displace the table by nodal diameter.
    value = in_measure(decrement / (2 * math.pi), row.measure)
    rows[key] = row.replace(**{part: value and float(f"{value:.4g}")})
    return damping.replace(families=tuple(rows.values()))
