"""Picks the subcommand.

Each is a module with `add_arguments(parser)` and `main(arguments)`. It may also have
`respell(words)`, which sees its words before argparse does.
"""

import argparse
import importlib
import os
import sys

from .. import __version__
from . import CommandError

COMMANDS = {
    "demo": "animate all five chips in the terminal",
    "run": "run a board program on virtual chips",
    "install": "put the package on an attached board",
    "calc": "choose R-EXT and check a design against the datasheet",
    "picture": "turn an image or a GIF into a file for Picture",
    "decode": "read a logic analyser's capture",
}


def _run(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="mbi-drivers", description="Tools for Macroblock's LED drivers."
    )
    parser.add_argument("--version", action="version", version=__version__)
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    if argv and argv[0].lower() == "help":
        argv = [*argv[1:2], "--help"]
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        # Only the chosen command pays for its imports.
        if argv and argv[0].lower() == name:
            # A test imports the folder `run` too, so the command is not in its __init__.py.
            module = "run.command" if name == "run" else name
            command = importlib.import_module(f"{__package__}.{module}")
            command.add_arguments(subparser)
            argv = [name, *getattr(command, "respell", list)(argv[1:])]
    if not argv:
        parser.print_help()
        return 0
    arguments = parser.parse_args(argv)
    return int(command.main(arguments))


def main(argv: list[str] | None = None) -> int:
    try:
        return _run(sys.argv[1:] if argv is None else argv)
    except CommandError as error:
        print(f"mbi-drivers: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has left; keep the flush at exit quiet too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
