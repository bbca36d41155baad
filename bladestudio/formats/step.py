"""Meshes a STEP solid with gmsh, the optional `cad` extra.

gmsh is not thread-safe, cannot be interrupted and may crash, so it runs in a process of its own.
"""

import importlib.util
import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, silent
from bladestudio.formats.meshes.gmsh_mesh import read_gmsh
from bladestudio.formats.meshes.mesh_file import Line, MeshFile
from bladestudio.formats.meshes.toolkit.source import CUT_SHORT
from bladestudio.formats.text import read_text

LIMIT_MB = 200
TIME_LIMIT_S = 1800
_MILLIMETRES = {"m": 1000.0, "cm": 10.0, "mm": 1.0, "in": 25.4}
_UNIT_NAMES = {
    **{"$": "m", ".CENTI.": "cm", ".MILLI.": "mm"},
    **{"'METRE'": "m", "'CENTIMETRE'": "cm", "'MILLIMETRE'": "mm", "'INCH'": "in"},
}
_WORKER = ("-P", "-m", "bladestudio.formats.meshes.step_meshing.worker")


def read_step(
    path: Path | str, sectors: int | None = None, size: float | None = None, progress: Progress = silent
) -> MeshFile:
    """Ten-node tetrahedra in the file's length unit, with matching nodes on the cyclic faces.

    `sectors` is found from the geometry if None; 1 meshes a whole model. `size` is the largest element's
    edge in m, by the unit that the file declares; None chooses it from the solid's thickness.
    """
    path = Path(path)
    if sectors is not None and not 1 <= sectors <= 2000:
        raise InputError(f"Sectors: {sectors} is impossible. Give 1 to 2000.")
    if size is not None and not 0 < size < math.inf:
        raise InputError(f"Element size: {size} is impossible. Give a length above zero.")
    text = _step_text(path)
    if importlib.util.find_spec("gmsh") is None:
        raise InputError(
            f"{path.name} is a STEP file, and meshing one needs gmsh, which is not installed. Install the "
            f'"cad" extra with: "{sys.executable}" -m pip install gmsh. The program that the Windows '
            "installer sets up cannot add it: see Windows in the manual."
        )
    with tempfile.TemporaryDirectory(prefix="bladestudio-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "solid.step").write_text(text, "utf-8")
        request = {"sectors": sectors and int(sectors), "size": size and 1000 * float(size)}
        (folder / "request.json").write_text(json.dumps(request))
        answer = _run(folder, path.name, progress)
        mesh = read_gmsh(folder / "solid.msh")
    return _finished(replace(mesh, name=path.name), answer, _declared_unit(text))


def _step_text(path: Path) -> str:
    text = read_text(path, LIMIT_MB).strip()
    if "ISO-10303-21" not in text[:4096].upper():
        raise InputError(
            f"{path.name}, line 1: this is not a STEP file. Export the solid as AP203, AP214 or AP242."
        )
    if "END-ISO-10303-21" not in text[-65536:].upper():
        last = text.count("\n") + 1
        raise InputError(f"{path.name}, line {last}: the file ends before END-ISO-10303-21. {CUT_SHORT}")
    return text + "\n"


def _declared_unit(text: str) -> str | None:
    """One of `_MILLIMETRES`, "" for another or for several, None for none."""
    lengths, used = {}, set[str]()
    for statement in text.upper().split(";"):
        if "_UNIT" not in statement:
            continue
        statement = "".join(statement.split())
        if context := re.search(r"GLOBAL_UNIT_ASSIGNED_CONTEXT\(\(([#\d,]*)", statement):
            used.update(context[1].split(","))
        elif "LENGTH_UNIT(" in statement and (number := re.search(r"(#\d++)=", statement)):
            unit = re.search(r"(?:CONVERSION_BASED|SI)_UNIT\(([^,]{0,40})", statement)
            lengths[number[1]] = _UNIT_NAMES.get(unit[1] if unit else "", "")
    units = {unit for number, unit in lengths.items() if number in used}
    return None if not units else units.pop() if len(units) == 1 else ""


def _run(folder: Path, name: str, progress: Progress) -> dict[str, Any]:
    import psutil

    fraction, step, memory = 0.0, "Starting gmsh", 0.8 * psutil.virtual_memory().available
    deadline = time.monotonic() + TIME_LIMIT_S
    progress(fraction, step)
    with subprocess.Popen(
        [sys.executable, *_WORKER, str(folder), str(os.getpid())],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as worker:
        try:
            while worker.poll() is None:
                used = 0
                with suppress(OSError, ValueError, psutil.Error):
                    # On Windows a virtual environment's python.exe starts the real one.
                    process = psutil.Process(worker.pid)
                    used = sum(each.memory_info().rss for each in (process, *process.children()))
                    fraction, step = json.loads((folder / "progress.json").read_text())
                progress(fraction, step)
                if used > memory or time.monotonic() > deadline:
                    lack = "the free memory" if used > memory else f"{TIME_LIMIT_S // 60} minutes"
                    raise InputError(f"{name}: meshing takes more than {lack}. Give a larger element size.")
                time.sleep(0.05)
        finally:
            worker.kill()
    try:
        answer = json.loads((folder / "answer.json").read_text())
    except (OSError, ValueError):
        raise InputError(
            f"{name}: gmsh stopped without a result ({step.lower()}). Repair or simplify the solid "
            "in your CAD program, or try another element size."
        ) from None
    if "error" in answer:
        raise InputError(f"{name}: {answer['error']}")
    return dict(answer)


def _finished(mesh: MeshFile, answer: dict[str, Any], declared: str | None) -> MeshFile:
    """gmsh works in mm, whatever the file declares."""
    units = "mm" if declared == "" else declared
    scale, notes = 1 / _MILLIMETRES[units or "mm"], list(answer["notes"])
    notes.insert(
        0, f"Meshed with 10-node tetrahedra of up to {answer['size'] * scale:.3g} {units or 'units'}."
    )
    if declared == "":
        notes.append("The file's lengths were converted to mm.")
    axis = faces = None
    if answer["sectors"]:
        axis = Line(np.array(answer["point"]) * scale, np.array(answer["direction"]))
    if answer["faces"]:
        low, high = (np.unique(np.concatenate([mesh.node_sets[n] for n in side])) for side in answer["faces"])
        # Nodes on the axis lie on both sides and belong to neither.
        faces = (np.setdiff1d(low, high), np.setdiff1d(high, low))
    return replace(
        mesh,
        nodes=mesh.nodes * scale,
        units=units,
        sectors=answer["sectors"],
        cyclic_axis=axis,
        cyclic_faces=faces,
        notes=tuple(notes),
    )
