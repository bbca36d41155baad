import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bladestudio.core.errors import InputError
from tests.formats.meshes.abaqus.decks import AXIS, DECK, SHELLS, assembled, edited

_CRYSTAL = "*ELASTIC, TYPE=ORTHO\n2.5e11, 1.6e11, 2.5e11, 1.6e11, 1.6e11, 2.5e11, 1.3e11, 1.3e11\n1.3e11, 20."
_AXES = f"*ORIENTATION, NAME=O, SYSTEM=C\n{AXIS}\n3, 30.\n"
_AXES += "*TRANSFORM, NSET=NALL\n1, 1, 0, 0, 1, 0\n*BOUNDARY\n2, 1"
_LOCAL = edited("MATERIAL=M", "MATERIAL=M, ORIENTATION=O", edited("*ELASTIC\n2e11, 0.3", _CRYSTAL, SHELLS))
_DECKS = [
    DECK,
    assembled(f"0, 0, 1\n{AXIS}, 30\n"),
    "*SYSTEM\n0, 0, 0, 1, 1, 0\n" + edited("*BOUNDARY", _AXES, _LOCAL),
]
_ODD = [
    *',\n*"0²٣\x0c\x85.',
    "",
    "**",
    "-1",
    "1e308",
    "1e-320",
    "1e25",
    "nan",
    "9" * 30,
    "1.5",
    "Ring-1.3",
    "S4",
]
_CARDS = sorted({f"\n{line}\n" for text in _DECKS for line in text.splitlines() if not line[0].isdigit()})
_CARDS += [
    "\n*TEMPERATURE\nNALL, 5\n",
    "\n*NSET, NSET=LOW, ELSET=BLADE\n",
    "\n*SURFACE, NAME=SLOW\n1\n",
    "\n*ELEMENT, TYPE=MASS, ELSET=EALL\n9, 1\n",
    "\n*ELEMENT, TYPE=C3D4\n8, 1, 2, 3, 4\n",
    *(
        f", {word}"
        for word in ("GENERATE", "OP=NEW", "INPUT=.", "COMPOSITE", "DEFINITION=NODES", "TYPE=ANISO")
    ),
]


@st.composite
def damaged_decks(draw):
    tokens = re.split(r"([,\n=])", draw(st.sampled_from(_DECKS)))
    places = st.integers(0, len(tokens) - 1) | st.integers(max(len(tokens) - 200, 0), len(tokens) - 1)
    pieces = st.sampled_from(_ODD) | st.sampled_from(_CARDS) | st.text(max_size=5)
    changes = draw(st.dictionaries(places, pieces, min_size=1, max_size=3))
    return "".join(changes.get(i, token) for i, token in enumerate(tokens))


@pytest.mark.parametrize("text", _DECKS, ids=["flat", "assembly", "shells"])
def test_the_decks_are_sound_before_the_damage(read, text):
    assert read(text).not_understood == ()


@pytest.mark.filterwarnings("error")
@settings(max_examples=300)
@given(damaged_decks())
def test_only_input_errors_come_out(read, text):
    try:
        file = read(text)
    except InputError as error:
        assert "wheel.inp" in str(error)
    else:
        for array in (file.nodes, file.thickness, file.node_axes, file.material_axes):
            assert array is None or np.isfinite(array).all()
