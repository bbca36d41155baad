"""The drawings of the stated wheel."""

import numpy as np
import pytest

import bladestudio as bs
from bladestudio.analysis.structure.input_figures import airfoil_figure, profile_figure
from bladestudio.model.wheel import ImportedBlade, SectionCurves
from bladestudio.study.review import Review
from tests.geometry.shapes import prism


def drawn(make, blade, disk=None):
    project = bs.Project(geometry=bs.Wheel(blade_count=24, blade=blade, disk=disk))
    return make(project, Review(bs.Study(project)))


def test_the_rim_follows_a_conical_root():
    z = np.linspace(-0.015, 0.015, 31)

    def side(radius, slope, sign):
        r, y = radius + slope * z, sign * 0.0015 * np.sqrt(np.maximum(1 - (z / 0.015) ** 2, 0))
        return np.column_stack([np.sqrt(r**2 - y**2), y, z])

    places = (0.1, 0.2), (0.125, 0.1), (0.15, 0.0)
    sections = [SectionCurves(suction=side(*each, 1), pressure=side(*each, -1)) for each in places]
    blade = ImportedBlade(sections=sections)
    disk = bs.fitted_disk(blade, 24)
    rows = drawn(profile_figure, blade, disk).table().rows
    along, radii = np.array([row[1:] for row in rows if row[0] == "disk"]).T
    rim = radii > disk.profile[-2].radius
    assert np.ptp(along[rim]) == pytest.approx(disk.profile[-1].back - disk.profile[-1].front)
    assert radii[rim] == pytest.approx(0.1 + 0.2 * along[rim], abs=2e-5)


def test_the_airfoil_is_drawn_with_its_area_and_stagger():
    figure = drawn(airfoil_figure, prism(chord=0.03, thickness=0.003, stagger_deg=30))
    assert list(figure.legend) == ["0 % span", "50 % span", "100 % span"]
    for line in figure.items:
        area = np.dot(line.x, np.roll(line.y, 1)) - np.dot(line.y, np.roll(line.x, 1))
        assert abs(area) / 2 == pytest.approx(0.03 * 0.003)
        assert np.ptp(line.y) == pytest.approx(0.03 * np.sin(np.pi / 6) + 0.003 * np.cos(np.pi / 6))
