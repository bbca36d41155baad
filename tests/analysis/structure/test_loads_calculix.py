"""Spin, gas load and temperature together, against CalculiX on the exported deck."""

import re

import numpy as np
import pytest

import bladestudio as bs
from bladestudio.analysis.structure import load_case
from bladestudio.analysis.structure.loading import sector_of, thermal_strains
from bladestudio.core.progress import Ticker
from bladestudio.fem.solvers.prestress import speed_sq_of
from bladestudio.geometry import spacing
from tests import calculix

RPM = 15000


def printed(dat, title):
    table = re.search(r"(?:^ *\d.*\n)+", dat.split(title)[-1], re.MULTILINE)[0]
    return np.array([line.split()[:8] for line in table.splitlines()], float)


def test_stress_and_frequencies_of_a_hot_loaded_wheel(ccx, tmp_path, monkeypatch):
    monkeypatch.setattr(spacing, "_count", lambda deserved: int(np.ceil(deserved / 1.5)))
    law = bs.SpeedLaw(reference_rpm=17000)
    gas = [
        {"span_percent": 0, "pressure": 4e4, "drag": 200},
        {"span_percent": 100, "pressure": 9e4, "moment": 5},
    ]
    heat = [{"radius": 0.03, "temperature_c": 90}, {"radius": 0.16, "temperature_c": 330}]
    example = bs.load_study(bs.examples()["Compressor blisk"]).project
    project = bs.Project(
        geometry=example.geometry.replace(fillet_radius=0),
        blade_part=bs.Part(material=bs.find_material("Ti-6Al-4V")),
        disk_part=bs.Part(material=bs.find_material("Inconel 718")),
        mesh={"density": "draft"},
        loads=bs.Loads(
            gas=bs.GasLoad(stations=gas, law=law),
            temperature=bs.TemperatureField(stations=heat, law=law),
        ),
        static={"speed_rpm": RPM},
        sweep={"modes": 3},
    )
    bs.write_deck(project, deck := tmp_path / "hot.inp")
    text = deck.read_text().replace("*NODE FILE", "*EL PRINT, ELSET=EALL\nS\n*NODE FILE")
    deck.write_text(re.sub(r"NMIN=0, NMAX=\d+", "NMIN=2, NMAX=2", text))
    dat = calculix.run(deck, ccx)[0]
    study = bs.solve(project, ["static"])
    static = study.result("static")
    mesh = static.mesh

    # Each program carries stress to the nodes in its own way, so the integration points are compared.
    table = printed(dat.split("E I G E N V A L U E")[0], "stresses (elem")
    expected = bs.von_mises(table[:, 2:]).reshape(-1, 3, 3, 3).transpose(0, 3, 2, 1).reshape(-1, 27)
    solid = load_case.loaded(project, study.result("mesh").solid)
    elastic = static.displacement - thermal_strains(solid, project.loads.temperature, RPM)[1] * mesh.nodes
    (stress,) = sector_of(solid, Ticker()).body_at(speed_sq_of(RPM)).point_stress(elastic, 0 * elastic)
    away = ~mesh.fixed[mesh.elements].any(axis=(1, 2))
    for part in (mesh.in_blade, away & ~mesh.in_blade):
        assert bs.von_mises(stress)[part] == pytest.approx(expected[part], abs=0.01 * expected[part].max())
    hertz = bs.natural_frequencies(project, [RPM]).frequencies_hz[2, 0]
    # CalculiX adds the stiffness of the following pressure, which moves the torsion mode by 0.13 %.
    assert hertz == pytest.approx(calculix.parse_frequencies(dat)[2], rel=2e-3)
