"""The pages of Monte Carlo and of the design tools for mistuning."""

import csv

import numpy as np
import pytest
from PySide6.QtWidgets import QLineEdit

from bladestudio.analysis.mistuning.solution import modes
from bladestudio.study.study import solve
from tests.mistuned_wheels import wheel_model, wheel_study


def run(user, page):
    user.click("Run", within=page)
    user.wait()
    return user.session.current(page.analysis)


def test_the_histogram_grows_while_the_study_runs(launch):
    user = launch(wheel_study(12))
    page = user.go("monte_carlo")
    assert "It runs on request" in user.plot.message.text()
    user.fill("samples", "100000000")
    user.click("Run", within=page)
    counts = set()

    def grown():
        if user.plot.showing:
            counts.add(sum(row[-1] for row in user.plot.table().rows))
        return len(counts) > 1

    user.until(grown)
    user.session.solver.cancel()
    user.wait()
    assert not user.plot.showing

    user.fill("samples", "100")
    user.fill("curve_samples", "10")
    result = run(user, page)
    assert "95 % of wheels stay below" in user.finding()[1]
    assert len(user.tab(user.window.workspace.plots, "Against scatter").table().rows) == 7
    user.click("Use the worst wheel", within=page)
    single = solve(user.document.study, ["mistuning"]).result("mistuning").response.amplitude
    assert single.value / single.tuned == pytest.approx(result.main.worst_factor, rel=0.01)

    (address,) = [box for box in page.findChildren(QLineEdit) if box.accessibleName() == "Cluster"]
    user.type(address, "nowhere")
    user.fill("seed", "2")
    assert run(user, page) is None
    assert "not a scheduler's address" in user.banner
    assert user.session.preferences.scheduler == "nowhere"


def test_a_measured_set_becomes_an_assembly_sheet_and_one_undoable_edit(launch, tmp_path):
    hertz = {f"0{k}": 1190.5 + 3 * (k * 5 % 12) for k in range(12)}
    lines = [f"{name},{value},{500 + k % 5}" for k, (name, value) in enumerate(hertz.items())]
    (path := tmp_path / "set.csv").write_text("\n".join(["serial,frequency_hz,moment_weight_g_mm", *lines]))
    user = launch(wheel_study(12))
    page = user.go("blade_order")
    assert "Import or paste" in user.plot.message.text()
    user.click("Import blades", within=page)
    user.give_file(path)
    user.fill("trials", "100")
    user.fill("unbalance_limit", "2")
    assert run(user, page).best.unbalance <= 2e-6
    assert user.plot.showing and user.tab(user.window.workspace.plots, "Best order").showing

    user.click("Export sheet", within=page)
    user.give_file(sheet := tmp_path / "sheet.csv")
    names = [row["blade"] for row in csv.DictReader(sheet.read_text("utf-8-sig").splitlines())]
    user.click("Use in Mistuning", within=page)
    assert user.project.mistuning.patterns[0].values == tuple(hertz[name] for name in names)
    assert user.state("blade_order").startswith("solved")
    user.document.undo()
    assert not user.project.mistuning.patterns


def test_identified_blades_can_be_imitated(launch, tmp_path):
    model, stiffness = wheel_model(12), 0.02 * np.sin(np.arange(12) ** 2)
    hertz, vectors = modes(model, stiffness - stiffness.mean())
    table = np.column_stack([hertz[:12], (model.amplitude_rows[:, 0] @ vectors[:, :12]).T])
    header = ",".join(["frequency_hz", *(f"blade_{n}" for n in range(1, 13))])
    np.savetxt(path := tmp_path / "modes.csv", table, delimiter=",", header=header, comments="")
    user = launch(wheel_study(12))
    page = user.go("blade_order")
    user.choose(page.steps, "Identify")
    user.click("Import modes", within=page)
    user.give_file(path)
    run(user, page)
    assert user.plot.showing and user.table.showing
    user.click("Use in Mistuning", within=page)
    assert user.project.mistuning.patterns[0].values == pytest.approx(
        100 * (stiffness - stiffness.mean()), abs=0.02
    )
    user.choose(page.steps, "Imitate")
    assert run(user, page).forces.shape[1] == 12
    assert user.plot.showing and user.table.showing
