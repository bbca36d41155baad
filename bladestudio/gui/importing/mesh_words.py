"""The choices of a mesh import in words, for its dialog and for the project's log."""

import numpy as np

from bladestudio.formats.mesh_import import ImportChoices, Reason
from bladestudio.formats.meshes.to_sector.layout import described
from bladestudio.formats.meshes.to_sector.shape import MendedMesh
from bladestudio.formats.meshes.to_sector.units import SYSTEMS
from bladestudio.geometry.recognition.frame import COORDINATE_AXES, SpinAxis
from bladestudio.gui.importing.mesh_trial import NOTHING, MeshTrial, held_nodes
from bladestudio.gui.importing.trial_dialog import without_options
from bladestudio.gui.text import tr
from bladestudio.presentation.wording import amount

_ORIGINS = {"geometry": "Found: {0}", "guess": "Guessed: {0}"}


def origin_text(name: str, reason: Reason) -> str:
    if reason.origin == "user":
        return tr("Your choice.")
    if name == "units" and reason.origin == "guess":
        return tr("Guessed from the size: the file does not state them. If wrong, so is every frequency.")
    text = without_options(reason.text)
    return text if reason.origin == "file" else tr(_ORIGINS[reason.origin]).format(text[0].lower() + text[1:])


def size_text(trial: MeshTrial) -> str:
    """In both millimetres and inches, since the one is mistaken for the other."""
    size = f"{amount(trial.size, 'length', 'mm')} ({amount(trial.size, 'length', 'inch')})"
    return (tr("The wheel is {0} across.") if trial.wheel else tr("The model is {0} long.")).format(size)


def axis_text(axis: SpinAxis, size: float) -> str:
    for name, plain in COORDINATE_AXES.items():
        if axis.matches(plain, size, 1e-7):
            return ("−" if axis.direction.sum() < 0 else "") + name.upper()
    return described(axis, size).capitalize()


def values_of(shape: MendedMesh, choices: ImportChoices) -> dict[str, str]:
    """By the dialog's name for each choice."""
    one, other = choices.faces or (NOTHING, NOTHING)
    held, elements = len(held_nodes(shape, choices.support)), len(shape.file.elements)
    clamped = isinstance(choices.support, np.ndarray)
    support = tr("{0} nodes clamped") if clamped else tr("The file's supports, on {0} nodes")
    return {
        "units": SYSTEMS[choices.units].title,
        "axis": axis_text(shape.axis(choices.axis), shape.surface.size),
        "cyclic": tr("One sector of a wheel") if choices.cyclic else tr("As it stands"),
        "sectors": str(choices.sectors),
        "first": tr("{0} nodes").format(len(one)),
        "second": tr("{0} nodes").format(len(other)),
        "support": support.format(held) if held else tr("None: the model is free"),
        "blade": tr("{0} of {1} elements").format(len(choices.blade), elements),
    }
