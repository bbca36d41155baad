"""The bundled example projects."""

from pathlib import Path

from bladestudio.core.paths import resource

_FILES = {
    "Compressor blisk": "compressor-blisk",
    "Model wheel, 24 blades": "model-wheel-24",
    "Model wheel, 24 blades, in shells": "model-wheel-24-shell",
    "Model wheel, 24 blades, mistuned": "model-wheel-24-mistuned",
    "Rotating model wheel, 8 blades": "model-wheel-8",
    "Hot turbine blade": "turbine-blade",
    "Shrouded turbine wheel": "shrouded-turbine-wheel",
    "Single-crystal blade": "single-crystal-blade",
    "Slender blade, as a beam": "slender-blade",
    "Slender blades, as a shrouded ring": "shrouded-ring",
    "Imported mesh, with Coriolis forces": "imported-sector",
    "Compressor blade to detune": "detuning",
    "Cracked compressor blade": "cracked-blade",
    "Built-up rotor": "built-up-rotor",
}


def examples() -> dict[str, Path]:
    """By title. The first is the one that `bladestudio demo` solves."""
    return {title: resource("examples", f"{name}.bladestudio") for title, name in _FILES.items()}
