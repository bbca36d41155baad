"""The meshing process. In the folder it is given, it reads request.json and writes answer.json."""

import json
import os
import sys
import threading
import time
from pathlib import Path
from typing import Any

import psutil

from bladestudio.core.errors import InputError

_OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,  # More threads give another mesh each time.
    "Geometry.Tolerance": 1e-6,
    "Mesh.Binary": 1,
    "Mesh.MshFileVersion": 4.1,
}


def _answer(folder: Path) -> dict[str, Any]:
    try:
        import gmsh

        # A configuration file is a script, which could change the mesh.
        gmsh.initialize([], readConfigFiles=False)
    except Exception as error:  # Without its library, gmsh fails in several ways.
        return {
            "error": f"gmsh is installed but does not start ({error}). On Debian or Ubuntu, install its "
            "libraries with: sudo apt-get install libglu1-mesa libgl1 "
            "libxft2 libxinerama1 libxcursor1 libgomp1"
        }
    from bladestudio.formats.meshes.step_meshing.mesher import mesh_solid

    def progress(fraction: float, step: str) -> None:
        (folder / "progress.json").write_text(json.dumps([fraction, step]))

    for name, value in _OPTIONS.items():
        gmsh.option.setNumber(name, value)
    try:
        return mesh_solid(folder, progress=progress, **json.loads((folder / "request.json").read_text()))
    except InputError as error:
        return {"error": str(error)}
    except Exception as error:  # gmsh raises nothing narrower.
        reason = str(error).replace(str(folder / "solid.step"), "")[:300]
        return {
            "error": f"gmsh could not mesh it ({reason}). Repair or simplify the solid in your CAD program."
        }


def _end_with(parent: psutil.Process) -> None:
    while parent.is_running():
        time.sleep(1)
    os._exit(1)


def main(folder: Path, parent: int) -> None:
    """It ends by itself if the process `parent` is killed."""
    threading.Thread(target=_end_with, args=(psutil.Process(parent),), daemon=True).start()
    (folder / "answer.json").write_text(json.dumps(_answer(folder)))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
