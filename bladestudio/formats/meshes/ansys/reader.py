"""Reads an ANSYS archive, as CDWRITE or Mechanical writes it."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from bladestudio.formats.meshes.ansys.commands import ApdlCommand, Unreadable, scan
from bladestudio.formats.meshes.ansys.components import Components
from bladestudio.formats.meshes.ansys.loads import ApdlLoads
from bladestudio.formats.meshes.ansys.materials import Materials
from bladestudio.formats.meshes.ansys.mesh import ATTRIBUTES, MATERIAL, Mesh
from bladestudio.formats.meshes.ansys.sections import Sections
from bladestudio.formats.meshes.ansys.systems import Systems
from bladestudio.formats.meshes.mesh_file import FileMaterial, MeshFile
from bladestudio.formats.meshes.toolkit.draft import Draft, grouped
from bladestudio.formats.meshes.toolkit.frames import LocalSystem
from bladestudio.formats.meshes.toolkit.source import SourceFiles

_Handlers = dict[str, Callable[[ApdlCommand], None]]
_UNITS = {"SI": "m", "MKS": "m", "CGS": "cm", "MPA": "mm", "BIN": "in"}
# ANSYS knows a command by its first four letters. These steer its solver, output, meshing or damping.
_HARMLESS_TEXT = """
    ALPH ANTY AUTO BCSO BETA CECH CMLI CNTR CNVT CRPL CSCI CUTC CYCO DELT DMPO DMPR DMPS DOF DSPO END EQSL
    ERES ESEL ESIZ ESLN ETCO ETLI EXTO FINI HARF HROP HROU KBC KUSE LNSR MODC MODO MSHA MSHK MXPA NCNV
    NEQI NLDI NLGE NLHI NLIS NROP NSUB OUTP OUTR PCGO PERT PIVC PRED PSTR QRDO RESC RSTS SAVE SHPP SOLV
    SSTI STAT TIME TIMI TINT TOFF TRNO XML CDWR CDOP EPLO NPLO CAMP MPLI NUMS NUMV CMWR PARS
"""
_HARMLESS = frozenset(_HARMLESS_TEXT.split())
_HARMLESS_AT_ZERO = frozenset(("ACEL", "DOME", "DCGO", "IRLF", "CMAC", "CMDO", "LUMP", "AIRL"))


def read_ansys(path: Path | str) -> MeshFile:
    """The mesh and what the file says of it, in the file's own units and axes."""
    source, systems = SourceFiles(path), Systems()
    mesh, materials, sections = Mesh(source, systems), Materials(source), Sections(source)
    handlers, units = _model_handlers(mesh, materials, sections), None
    later: list[tuple[ApdlCommand, LocalSystem | None]] = []
    for command in _unconditional(scan(source), mesh):
        if command.name.startswith("/UNI"):
            units = _UNITS.get(command.text(0))
        elif not _run(command, handlers):
            later.append((command, systems.frames.get(systems.active)))
    draft, node_axes = mesh.draft({number for number, values in sections.reals.items() if any(values)})
    components = Components(draft)
    loads = ApdlLoads(components, systems, node_axes)
    handlers = _load_handlers(components, loads)
    for command, components.frame in later:
        if not _run(command, handlers) and not _is_harmless(command):
            command.skip(command.text(0)[:12] if command.name == "TB" else "")
    thickness = sections.apply(draft, mesh)
    stated = loads.stated() | _materials(draft, materials, sections, loads)
    return draft.mesh_file(
        thickness=thickness,
        node_sets={name: nodes for name, nodes in components.node_sets.items() if len(nodes)},
        element_sets={name: members for name, members in components.element_sets.items() if len(members)},
        units=units,
        **stated,
    )


def _model_handlers(mesh: Mesh, materials: Materials, sections: Sections) -> _Handlers:
    return {
        **dict.fromkeys(ATTRIBUTES, mesh.set_attribute),
        **dict.fromkeys(("E", "EN", "EMOR"), mesh.element),
        **dict.fromkeys(("R", "RMOR"), sections.real_set),
        **dict.fromkeys(("SECD", "SECB"), sections.layers),
        "N": mesh.node,
        "NBLO": mesh.node_block,
        "EBLO": mesh.element_block,
        "ET": mesh.element_type,
        "ETBL": mesh.type_block,
        "KEYO": mesh.key_option,
        "NUMO": mesh.offset_numbers,
        "LOCA": mesh.systems.define,
        "CSYS": mesh.systems.activate,
        "MP": materials.constant,
        "MPTE": materials.temperatures,
        "MPDA": materials.data,
        "RLBL": sections.real_block,
        "SECT": sections.section_type,
        "SECO": sections.offset,
        "SECC": sections.controls,
    }


def _load_handlers(components: Components, loads: ApdlLoads) -> _Handlers:
    return {
        **dict.fromkeys(("NSEL", "CMSE", "ALLS"), components.select),
        **dict.fromkeys(("NSLE", "NSLA", "NSLL", "NSLK", "NSLV", "SELT"), components.lose_selection),
        **dict.fromkeys(("BF", "BFUN", "TUNI", "TREF"), loads.temperature),
        **dict.fromkeys(("OMEG", "CGOM"), loads.spin),
        "CMBL": components.block,
        "CMGR": components.group,
        "CM": components.name_selection,
        "D": loads.hold,
        "DDEL": loads.release,
        "NROT": loads.rotate,
        "BFBL": loads.temperature_block,
        "CGLO": loads.pivot,
        "CMOM": loads.component_spin,
        "CORI": loads.coriolis,
        "CYCL": loads.cyclic,
    }


def _run(command: ApdlCommand, handlers: _Handlers) -> bool:
    """False if none of the handlers is for this command."""
    if (handler := handlers.get(command.name[:4])) is None:
        return False
    try:
        if command.name[:4] not in ("BF", "D") or command.text(0) != "END":
            handler(command)
    except Unreadable as reason:
        command.skip(str(reason))
    return True


def _is_harmless(command: ApdlCommand) -> bool:
    key = command.name[:4]
    if key in _HARMLESS_AT_ZERO:
        return not any(text.strip("0.+-E") not in ("", "OFF") for text in command.fields)
    closing = command.text(0) == "END" or (command.coded and command.fields[-1] == "-1")
    return key in _HARMLESS or closing or (key[:1] in ("/", "*") and key not in ("*USE", "/CLE", "*REP"))


def _unconditional(commands: Iterator[ApdlCommand], mesh: Mesh) -> Iterator[ApdlCommand]:
    """Less post-processing, and less what stands in a condition, a loop or a macro, which is listed."""
    depth, post = 0, False
    for command in commands:
        mesh.check_closed(command)
        key = command.name[:4]
        if key in ("/POS", "/PRE", "/SOL"):
            post = key == "/POS"
        if key in ("*DO", "*DOW", "*CRE") or (key == "*IF" and "THEN" in command.fields):
            depth += 1
        elif key == "*END":
            depth = max(depth - 1, 0)
        elif not post and (not depth or key == "NUMO"):
            if not command.name.endswith("BLOCK") and key != "*PRE" and command.data.strip():
                _check_no_data(command)
            yield command
        elif not post and not _is_harmless(command):
            command.skip("inside *IF, *DO or a macro")


def _check_no_data(command: ApdlCommand) -> None:
    rows, lines = command.rows()
    if rows and not rows[0].lstrip().startswith(b"(") and rows[0].strip() != b"-1":
        command.source.skip(int(lines[0]), "a line of numbers outside any block", len(rows))


def _materials(draft: Draft, materials: Materials, sections: Sections, loads: ApdlLoads) -> dict[str, Any]:
    """Fields of `MeshFile`."""
    found: list[FileMaterial] = []
    index, directional, expands = np.full(len(draft.rows), -1), np.zeros(len(draft.rows), bool), False
    for number, chosen in grouped(draft.tags[:, MATERIAL]):
        if material := materials.material(number):
            index[chosen], directional[chosen] = len(found), material.symmetry != "isotropic"
            expands |= materials.expands(number)
            found.append(material)
    temperatures, reference = loads.temperatures, loads.reference or 0.0
    tabulated = any(len(pairs) > 1 for material in found for pairs in material.constants.values())
    if loads.temperature_line or (tabulated and loads.reference is not None):
        # Where no temperature is given, ANSYS takes the uniform one, and for that the reference.
        temperatures[np.isnan(temperatures)] = reference if loads.uniform is None else loads.uniform
        if expands and (temperatures != reference).any():
            draft.source.skip(loads.temperature_line, "thermal strain (temperatures only set the stiffness)")
    return {
        "materials": tuple(found),
        "material_index": index if found else None,
        "material_axes": sections.material_axes(draft, loads.systems, directional)
        if directional.any()
        else None,
        "temperatures": None if np.isnan(temperatures).all() else temperatures,
    }
