"""Named regions: what they hold, and that they outlast saving, subsetting and copying."""

import numpy as np
import pytest

import bladestudio as bs
from bladestudio.analysis.mistuning.reshape import reshaped
from bladestudio.analysis.mistuning.whole_wheel import joined
from bladestudio.analysis.structure.solid import clamped_blade
from bladestudio.export.deck.whole_wheel import whole_wheel
from bladestudio.model.base import fingerprint
from bladestudio.model.blades import Blades
from tests import solids

PLAIN = solids.annulus(4, counts=(6, 2, 1))


def radii(mesh):
    return np.hypot(*mesh.nodes[mesh.elements].mean(axis=1)[:, :2].T)


def band(mesh):
    """The two rings of elements on either side of the blade's root."""
    return np.abs(radii(mesh) - 0.1) < 0.015


MARKED = PLAIN.with_region("shroud", radii(PLAIN) > 0.13).with_region("band", band(PLAIN))


def test_the_standard_regions_divide_the_mesh():
    counts = {name: int(MARKED.region(name).sum()) for name in MARKED.region_names}
    assert counts == {"blade": 6, "airfoil": 4, "shroud": 2, "disk": 6, "band": 4}
    assert (sum(MARKED.region(name) * 1 for name in ("airfoil", "shroud", "disk")) == 1).all()
    assert not PLAIN.region("shroud").any()
    radius = np.hypot(*MARKED.nodes[:, :2].T)
    assert MARKED.region_nodes("blade").tolist() == np.flatnonzero(radius > 0.0999).tolist()


def test_stating_a_region_again_replaces_it():
    again = MARKED.with_region("band", ~band(PLAIN))
    assert again.region_names == MARKED.region_names
    assert (again.region("band") == ~band(PLAIN)).all()


def test_faulty_regions_are_refused():
    with pytest.raises(bs.InputError, match=r"no region 'hub'.*disk, band"):
        MARKED.region("hub")
    with pytest.raises(bs.InputError, match="follows from"):
        PLAIN.with_region("disk", band(PLAIN))
    with pytest.raises(bs.InputError, match="do not fit"):
        PLAIN.with_region("band", band(PLAIN)[1:])
    with pytest.raises(bs.InputError, match="same name"):
        PLAIN.replace(regions=[{"name": "blade", "members": band(PLAIN)}])


def test_a_region_is_saved_and_counts_in_the_fingerprint(tmp_path):
    bs.save_study(solids.project(MARKED), path := tmp_path / "marked.bladestudio")
    loaded = bs.load_study(path).project.geometry.sector
    assert (loaded.region("band") == band(PLAIN)).all()
    assert fingerprint(loaded) == fingerprint(MARKED) != fingerprint(MARKED.replace(regions=()))


def test_regions_stay_with_their_elements_in_a_subset_and_in_copies():
    solid, none = solids.solid(MARKED), np.zeros(4)
    blades = Blades(none, none, none, none, none, none, np.zeros((4, 0)))
    for made, count in (
        (clamped_blade(solid), 6),
        (whole_wheel(solid, ""), 48),
        (joined(solid, blades, 2)[0], 24),
    ):
        mesh = made.mesh
        assert len(mesh.elements) == len(made.density) == count
        assert (mesh.region("band") == band(mesh)).all()
        assert (mesh.region("shroud") == (radii(mesh) > 0.13)).all()


def test_a_reshaped_blade_keeps_its_regions():
    mesh = solids.bar().with_region("tip", np.arange(20) > 15)
    assert (reshaped(mesh, 0.1, 0.1).region("tip") == mesh.region("tip")).all()
