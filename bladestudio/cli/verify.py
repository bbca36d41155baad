"""`bladestudio verify`."""

import argparse
import sys

from bladestudio.cli.console import put, steps, warn
from bladestudio.study.verification import verification_table, verify


def execute(options: argparse.Namespace) -> int:
    checks = verify(steps())
    put(verification_table(checks), options.csv)
    failed = [check for check in checks if not check.passed]
    warn(f"{c.case} {c.quantity} is outside its tolerance of {c.tolerance_percent:g} %." for c in failed)
    print(
        f"{len(checks) - len(failed)} of {len(checks)} checks are within their tolerances.", file=sys.stderr
    )
    return 1 if failed else 0
