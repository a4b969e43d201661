"""`mbi-drivers decode`: play a logic analyser's capture into the virtual chips."""

import argparse
import io
import sys

from .. import CommandError
from . import sampling
from .capture import Capture
from .channels import find_channels
from .replay import Replay
from .sinks import SinkReplay
from .strip import StripReplay

CHIPS = ("MBI5025", "MBI5035", "MBI5124", "MBI5167", "MBI6020")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("capture", metavar="CAPTURE", help="a VCD file, or - for standard input")
    add(
        "--chip",
        required=True,
        type=str.upper,
        choices=CHIPS,
        metavar="CHIP",
        help=", ".join(CHIPS),
    )
    add(
        "--chips", type=int, metavar="N", help="the chain's length (default: as the frames suggest)"
    )
    for role, pin in (("clk", "CLK or CKI"), ("sdi", "SDI"), ("le", "LE"), ("oe", "/OE")):
        add(f"--{role}", metavar="NAME", help=f"the channel on {pin} (default: found by name)")
    add("--vdd", type=float, default=3.3, help="the chips' supply (default: 3.3, the stricter)")
    add(
        "--samplerate",
        type=sampling.rate,
        metavar="RATE",
        help="the analyser's, such as 24M (default: from the file)",
    )
    add("--quiet", action="store_true", help="leave the frames out")


def main(arguments: argparse.Namespace) -> int:
    name = "the input" if arguments.capture == "-" else arguments.capture
    with _open(arguments.capture) as file:
        capture = Capture(file, name, arguments.samplerate)
        kind: type[Replay] = StripReplay if arguments.chip == "MBI6020" else SinkReplay
        roles = find_channels(capture, kind.NEEDS, kind.MAY_USE, vars(arguments))
        try:
            replay = kind(capture, roles, arguments)
        except ValueError as error:  # the virtual chips refuse --chips or --vdd
            raise CommandError(str(error))
        replay.run()
    sys.stdout.flush()
    if capture.damage:
        raise CommandError(f"{capture.damage}; what came before is decoded")
    return 1 if replay.violations or not replay.frames else 0


def _open(path: str) -> io.BufferedReader:
    try:
        return open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-")
    except OSError as error:
        raise CommandError(f"cannot read {path}: {error.strerror}")
