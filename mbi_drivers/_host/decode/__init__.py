"""`mbi-drivers decode`: play a logic analyser's capture into the virtual chips."""

import argparse
import io
import re
import sys
from contextlib import ExitStack
from pathlib import Path

from ...sim._layouts import MAPS
from ...sim._rows import KINDS
from ...sim._sinks import DATASHEETS
from .. import CommandError
from ..spelling import VOLTAGE, part_number, rejoin
from . import sampling
from .capture import Capture, Channel
from .channels import USUAL_NAMES, find_channels, has_channel
from .formats import read_capture
from .panel import PanelReplay, looks_like_a_panel, panel_channels
from .picture import check_image_name
from .progress import Progress
from .replay import Replay
from .sinks import SinkReplay
from .strip import StripReplay
from .text import printable_line

CHIPS = (*DATASHEETS, "MBI6020", "HUB75")
_PANEL_OPTIONS = ("rgb", "address", "size", "mapping", "rows", "order", "image")

respell = rejoin


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("capture", metavar="CAPTURE", help="a CSV, VCD or .sr file, or - for standard input")
    add(
        "--chip",
        type=lambda text: part_number(text)[0],
        choices=CHIPS,
        metavar="CHIP",
        help=f"{', '.join(CHIPS)} (default: HUB75, if the channels have a panel's names)",
    )
    add(
        "--chips", type=int, metavar="N", help="the chain's length (default: as the frames suggest)"
    )
    for role, pin in (("clk", "CLK or CKI"), ("sdi", "SDI"), ("le", "LE"), ("oe", "/OE")):
        add(f"--{role}", metavar="NAME", help=f"the channel on {pin} (default: found by name)")
    add("--vdd", type=VOLTAGE, help="the chips' supply (default: 3.3, the stricter; a panel's, 5)")
    add(
        "--samplerate",
        type=sampling.rate,
        metavar="RATE",
        help="the analyser's, such as 24M (default: from the file)",
    )
    add("--quiet", action="store_true", help="leave the frames or the picture out")

    add = parser.add_argument_group("for a HUB75 panel").add_argument
    add("--image", type=Path, metavar="FILE", help="save the picture, as .png for instance")
    add("--rgb", metavar="NAMES", help="the channels on R1,G1,B1,R2,G2,B2 (default: found by name)")
    add("--address", metavar="NAMES", help="the channels on A,B,C,D,E (default: found by name)")
    add("--size", type=_size, metavar="WxH", help="of one panel (default: as the scan suggests)")
    maps = [name for name in MAPS if name != "HUB12"]
    add("--mapping", type=str.lower, choices=maps, help="of a panel that lights four rows at once")
    add("--rows", metavar="KIND", help=f"what selects the rows: {', '.join(KINDS)}")
    add("--order", help="the colours that the R, G and B lines light (default: RGB)")


def main(arguments: argparse.Namespace) -> int:
    try:
        return _decode(arguments)
    except CommandError as error:
        raise CommandError(printable_line(str(error))) from None


def _decode(arguments: argparse.Namespace) -> int:
    for option, value in vars(arguments).items():
        if isinstance(value, str) and not value.strip() and option not in ("capture", "address"):
            raise CommandError(f"--{option} is empty: give it a value, or leave it out")
    if arguments.vdd is not None and not 3.0 <= arguments.vdd <= 5.5:
        raise CommandError(f"--vdd must be 3.0 to 5.5 V, not {arguments.vdd:g}")
    name = "the input" if arguments.capture == "-" else arguments.capture
    if arguments.image:
        check_image_name(arguments.image)
    with ExitStack() as cleanup:
        file = cleanup.enter_context(_open(arguments.capture))
        progress = Progress(file)
        capture = read_capture(file, name, arguments.samplerate, cleanup)
        kind, channels = _wiring(capture, arguments)
        try:
            replay = kind(capture, channels, arguments, progress)
        except ValueError as error:  # the virtual chips refuse an option
            raise CommandError(str(error))
        replay.run()
    sys.stdout.flush()
    if capture.damage:
        raise CommandError(f"{capture.damage}; what came before is decoded")
    return 1 if replay.violations or not replay.frames else 0


def _wiring(
    capture: Capture, options: argparse.Namespace
) -> tuple[type[Replay], dict[str, Channel]]:
    asked = [option for option in _PANEL_OPTIONS if getattr(options, option) is not None]
    if options.chip == "MBI6020":
        _refuse(options, "MBI6020 has no {} pin", "le", "oe")
        _refuse(options, "MBI6020 is not a panel's chip", *asked)
    else:
        is_chain = options.chip and (options.sdi or has_channel(capture, USUAL_NAMES["sdi"]))
        if asked or options.chip == "HUB75" or looks_like_a_panel(capture) and not is_chain:
            options.chip = options.chip or "HUB75"
            _refuse(options, "a panel has --rgb and --size", "sdi", "chips")
            return PanelReplay, panel_channels(capture, options)
    if not options.chip:
        raise CommandError(f"say which chip was probed, with --chip: {', '.join(CHIPS)}")
    kind = StripReplay if options.chip == "MBI6020" else SinkReplay
    usual = {role: USUAL_NAMES[role] for role in (*kind.NEEDS, *kind.MAY_USE)}
    return kind, find_channels(capture, usual, vars(options), kind.NEEDS)


def _refuse(options: argparse.Namespace, reason: str, *names: str) -> None:
    for name in names:
        if getattr(options, name) is not None:
            raise CommandError(f"{reason.format(name.upper())}: leave --{name} out")


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([1-9]\d{0,2}) ?[xX×*] ?([1-9]\d{0,2})", text)
    if not match:
        raise argparse.ArgumentTypeError(f"write it as 64x32, up to 999 each way, not {text!r}")
    return int(match[1]), int(match[2])


def _open(path: str) -> io.BufferedReader:
    try:
        return open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-")
    except OSError as error:
        raise CommandError(f"cannot read {path}: {error.strerror}")
