"""The two commands of `windows.py`."""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

from .. import SetupError, say
from . import ROOT, nsis, signing, version
from .downloads import runtime_archive
from .payload import assemble

_WORK = ROOT / "build" / "windows"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "python installer/windows.py", description="See docs/development/windows-installer.md."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    build = commands.add_parser("build", help="make dist/BladeStudio-VERSION-setup.exe")
    build.add_argument(
        "--runtime",
        default="auto",
        metavar="SOURCE",
        help="python.org, repackaged, or a local copy of either (default: the first that is within reach)",
    )
    check = commands.add_parser("check", help="try that installer under Wine")
    for command in (build, check):
        command.add_argument(
            "--cache",
            type=Path,
            default=_WORK / "cache",
            metavar="DIR",
            help="keeps downloads and a clean Wine prefix (default: build/windows/cache)",
        )
    return parser


def _emptied(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def _build(installer: Path, cache: Path, runtime: str) -> None:
    nsis.compiler()
    archive = runtime_archive(runtime, cache)
    say(f"The runtime is {archive.name}, and its hash is right")
    scratch = _emptied(_WORK / "build")
    assemble(scratch / "payload", archive, cache, scratch)
    nsis.sign(scratch / "payload/bin/bladestudio.exe")
    say("Compressing")
    nsis.make_installer(scratch / "payload", installer, version(), scratch)
    signed = "signed" if os.environ.get(signing.VARIABLE) else "not signed"
    say(f"Made {installer}: {installer.stat().st_size / 1e6:.0f} MB, {signed}")


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    installer, cache = ROOT / "dist" / f"BladeStudio-{version()}-setup.exe", options.cache.resolve()
    try:
        cache.mkdir(parents=True, exist_ok=True)
        if options.command == "build":
            _build(installer, cache, options.runtime)
        elif not installer.is_file():
            raise SetupError(f"There is no {installer}. Make it with: python installer/windows.py build")
        else:
            from .check import check

            check(installer, cache, _emptied(_WORK / "check"))
    except (SetupError, OSError, subprocess.TimeoutExpired) as error:
        print(f"The {options.command} failed: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 130
    return 0
