"""A worst point in words."""

from bladestudio.analysis.fatigue.results import WorstPoint
from bladestudio.presentation.context import Context


def place_name(spot: WorstPoint, context: Context) -> str:
    """Nodes count from 1, as in an exported deck."""
    height = f"radius {context.amount(spot.radius, 'length')}"
    if spot.span_percent is not None:
        height = f"{spot.span_percent:.0f} % span"
    part = f"{spot.part}, {spot.face} face" if spot.face else spot.part
    return f"{part}, {height}, node {spot.node + 1}"


def noted(spot: WorstPoint | None, *notes: str, elsewhere: float | None = None) -> str:
    """The notes, and a caution if the point is singular. `elsewhere` is the least factor away from such."""
    singular = ""
    if spot and spot.singular:
        singular = f"At {spot.singular}, where stress does not converge"
        singular += f"; the factor is {elsewhere:.2f} elsewhere." if elsewhere else "."
    return " ".join(filter(None, (*notes, singular)))


def point_facts(spot: WorstPoint, context: Context, vibrates: bool = True) -> dict[str, str]:
    facts = {"Place": place_name(spot, context)}
    if spot.singular:
        facts["Beware"] = f"at {spot.singular}"
    stresses = {
        "Mean": spot.mean,
        "Alternating": spot.alternating if vibrates else None,
        "Limit": spot.allowed,
    }
    return facts | {name: context.amount(pa, "stress") for name, pa in stresses.items() if pa is not None}
