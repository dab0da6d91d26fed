"""Lines for the user. Under the launcher they are marked, so that it can tell them from Snakemake's log."""

import json
import os
import sys
from typing import Any

LAUNCHER = "UNCERTAINTY_SHOCKS_LAUNCHER"  # holds its process id
MARK = "uncertainty-shocks says: "
RESULT_LINES = ("Report: ", "Made: ")


def say(text: str) -> None:
    if not tell_launcher(text=text):
        print(text, file=sys.stdout if text.startswith(RESULT_LINES) else sys.stderr, flush=True)


def tell_launcher(**message: Any) -> bool:
    """Returns whether there is one."""
    if LAUNCHER in os.environ:
        print(f"\n{MARK}{json.dumps(message)}", file=sys.stderr, flush=True)
    return LAUNCHER in os.environ
