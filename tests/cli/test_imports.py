"""Start-up is timed, so a command imports only what it needs."""

import os
import subprocess
import sys

import pytest

import bladestudio as bs
from tests.study.sample_study import PROJECT


def imported(*commands):
    """In one fresh process without a display: each command's output, and the modules known after it."""
    steps = (f"{step}\nprint('\\f', *sys.modules, end='\\f')" for step in commands)
    script = "\n".join(["import sys", "from bladestudio.cli.main import main", *steps])
    environment = {name: value for name, value in os.environ.items() if not name.endswith("DISPLAY")}
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stderr
    parts = done.stdout.split("\f")
    return [(output, set(modules.split())) for output, modules in zip(parts[::2], parts[1::2], strict=False)]


def within(modules, package):
    return {name.removeprefix(f"{package}.") for name in modules if name.startswith(f"{package}.")}


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """The window, `modes`, and `demo` on a quick copy of its example, in that order."""
    folder, example = (
        tmp_path_factory.mktemp("runs"),
        bs.load_study(next(iter(bs.examples().values()))).project,
    )
    bs.write_deck(PROJECT, deck := folder / "wheel.inp")
    quick = example.replace(
        mesh={"density": "draft"}, sweep=example.sweep.replace(prestress="linear", speed_count=3)
    )
    bs.save_study(quick, draft := folder / "draft.bladestudio")
    demo = f"import bladestudio.cli.demo as d; d.examples = lambda: {{'': {str(draft)!r}}}; main(['demo'])"
    return imported(
        "assert main(['absent.bladestudio']) == 1",
        f"assert main(['modes', {str(deck)!r}, '--modes', '1', '--rpm', '0', '--csv', '-']) == 0",
        *[demo] * (sys.platform == "linux"),
    )


def test_the_window_imports_no_other_command(runs):
    _, modules = runs[0]
    assert within(modules, "bladestudio.cli") == {"main", "process", "window"}
    assert "numpy" not in modules


def test_modes_of_a_deck_imports_no_other_analysis(runs):
    _, modules = runs[1]
    assert within(modules, "bladestudio.export") == {"csv_out", "text_out"}
    assert not modules & {"bladestudio.study.analyses", "bladestudio.study.project_file"}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_demo_without_a_display_prints_the_resonances_and_imports_no_qt(runs):
    output, modules = runs[2]
    assert "Inlet guide vanes" in output and "incomplete" not in output
    assert not modules & {"PySide6", "matplotlib"}
