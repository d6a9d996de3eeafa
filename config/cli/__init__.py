"""The `restday` command."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from config.cli import backup, companies, serve, sheets, solve, tokens, worker
from config.cli.errors import CommandError


def main(argv: Sequence[str] | None = None) -> int:
    # The solver's matrices are small: more threads only fight over the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(10_000)  # At Python's default, a tenth of the start goes to collecting.
    parser = argparse.ArgumentParser(prog="restday", description="Plan days off.")
    parser.add_argument("--version", action="version", version=version("restday"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (serve, worker, companies, tokens, backup, solve, sheets):
        module.add_commands(commands)
    arguments = parser.parse_args(argv)
    try:
        return int(arguments.run(arguments))
    except CommandError as error:
        print(f"restday: {error}", file=sys.stderr)
        return error.status
    except KeyboardInterrupt:
        return 130
