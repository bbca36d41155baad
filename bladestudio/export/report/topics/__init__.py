"""Each analysis's chapter, in the order in which they are printed."""

from bladestudio.export.report.topics import (
    balancing,
    classical,
    crack,
    damping,
    design,
    fatigue,
    mistuning,
    model,
    response,
    vibration,
)

_MODULES = model, vibration, response, fatigue, mistuning, design, classical, damping, crack, balancing
TOPICS = {topic.name: topic for module in _MODULES for topic in module.TOPICS}
