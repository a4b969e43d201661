"""`mbi-drivers calc`: choose R-EXT and check a design against the datasheet.

What the user leaves out is assumed, and printed as assumed. The assumptions alone never put a
design out of spec: they describe the simplest circuit that gives the current asked for.
"""

import argparse
import re
import sys
import textwrap
from collections.abc import Iterator

from .. import electrical
from . import CommandError
from .spelling import CURRENT, RESISTANCE, SHARE, TEMPERATURE, VOLTAGE, part_number, rejoin

BOARD_VOLTS = 3.3  # every board in boards/
USB_VOLTS = 5.0
RED_VF = 2.0  # the lowest common forward voltage, so the most heat in the chip
ADVISED_C = 125


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    chips = ", ".join(electrical._CHIPS)
    add("chip", metavar="CHIP", help=f"{chips}; with its package if you like: MBI5025GP")
    given = parser.add_mutually_exclusive_group(required=True)
    given.add_argument("--ma", type=CURRENT, help="the current that you want on each output")
    given.add_argument("--ohms", type=RESISTANCE, help="the R-EXT that you have: 910 or 1k8")
    add("--vdd", type=VOLTAGE, help="the chip's supply (default: 3.3 if the current allows, or 5)")
    add("--logic", type=VOLTAGE, help="the high level at the chip's inputs, in volts")
    add("--vled", type=VOLTAGE, help="the LED supply (default: 5; VDD for MBI5124)")
    add("--vf", type=VOLTAGE, help="forward voltage of the LEDs on one output (default: 2, red)")
    add("--duty", type=SHARE, default=1.0, help="share of the time lit, 0 to 1 (default: 1)")
    add("--ambient", type=TEMPERATURE, default=25.0, help="air temperature in C (default: 25)")
    add("--package", help="the letters after the chip's name, such as GP (default: all)")
    add("--series", type=series, default=24, help="E12, E24 or E96 (default: E24)")


def respell(words: list[str]) -> list[str]:
    """A value whose unit says what it is needs no option: `calc MBI5025 20mA 3V3`."""
    spelt: list[str] = []
    for word in rejoin(words):
        if not (spelt and re.fullmatch(r"--\w+", spelt[-1])):
            for option, quantity in ("--ma", CURRENT), ("--ohms", RESISTANCE), ("--vdd", VOLTAGE):
                if quantity.is_named_in(word):
                    if any(each.startswith(option) for each in (*map(str.lower, words), *spelt)):
                        raise CommandError(f"{option} is given already: say which option {word} is")
                    spelt.append(option)
        spelt.append(word)
    return spelt


def series(text: str) -> int:
    return int(text.upper().removeprefix("E"))


def main(arguments: argparse.Namespace) -> int:
    arguments.chip, package = part_number(arguments.chip)
    if package and (arguments.package or package).upper() != package:
        raise CommandError(f"the part number says {package}, and --package {arguments.package}")
    arguments.package = package or arguments.package
    try:
        assumed = _assume(arguments)
        circuit = argparse.Namespace(**vars(arguments) | assumed)
        design = electrical.Design(**vars(circuit))
    except ValueError as error:
        raise CommandError(str(error))
    for label, text in _report(circuit, design):
        print(textwrap.fill(text, 100, initial_indent=f"{label:10}", subsequent_indent=" " * 10))
    if assumed:
        options = " ".join(f"--{name} {value:g}" for name, value in assumed.items())
        print(f"{'Assumed':10}{options}")
    if design.problems:
        sys.stdout.flush()  # keeps the verdict last when both streams go to one pipe
        raise CommandError("\n  - ".join(["outside the datasheet:", *design.problems]))
    return 0


def _assume(arguments: argparse.Namespace) -> dict[str, float]:
    """The voltages that the user left out."""
    chip, vdd = arguments.chip, arguments.vdd
    if vdd is None:
        ma = electrical.current(chip, arguments.ohms) if arguments.ma is None else arguments.ma
        needs_5v = (
            round(ma, 4) > electrical.current_range(chip, BOARD_VOLTS)[1]
            or (arguments.logic or 0) >= 4.5
            or electrical._rating_problem(chip, arguments.vled or 0, BOARD_VOLTS)
        )
        vdd = USB_VOLTS if needs_5v else BOARD_VOLTS
    vled = vdd if electrical._rating_problem(chip, USB_VOLTS, vdd) else USB_VOLTS
    defaults = {"vdd": vdd, "vled": vled, "vf": RED_VF}
    return {name: value for name, value in defaults.items() if getattr(arguments, name) is None}


def _report(circuit: argparse.Namespace, design: electrical.Design) -> Iterator[tuple[str, str]]:
    chip, vdd = circuit.chip, circuit.vdd
    least, most = electrical.current_range(chip, vdd)
    yield chip, f"on {vdd:g} V: {least:g} to {most:g} mA an output"
    yield "R-EXT", _resistor(circuit, design)
    yield "Logic", _logic(circuit, design)
    yield (
        "Headroom",
        f"{design.headroom:.2f} V ({circuit.vled:g} V supply, {circuit.vf:g} V LEDs); "
        f"an output needs {design.least_headroom:.2f} V",
    )
    yield (
        "Heat",
        f"{design.watts:.2f} W with every output lit {circuit.duty:.0%} of the time, "
        f"in {circuit.ambient:g} C air",
    )
    for package, celsius in design.junction.items():
        yield "", f"{package:4}junction {celsius:.0f} C{_heat_remark(celsius)}"


def _resistor(circuit: argparse.Namespace, design: electrical.Design) -> str:
    gives = f"{design.ohms:g} ohm gives {design.ma:.2f} mA"
    if circuit.chip == "MBI6020":
        gives += " (one resistor for each output)"
    if circuit.ma is None:
        return gives
    exact = f"{electrical.resistor(circuit.chip, circuit.ma):.5g} ohm for {circuit.ma:g} mA"
    if electrical._current_problem(circuit.chip, circuit.ma, circuit.vdd):
        return f"{exact}, which is out of range"
    return f"{exact}; nearest E{circuit.series} in range: {gives}"


def _logic(circuit: argparse.Namespace, design: electrical.Design) -> str:
    logic = BOARD_VOLTS if circuit.logic is None else circuit.logic
    problem = electrical._logic_problem(circuit.chip, logic, circuit.vdd)
    if problem and circuit.logic is None:
        return problem  # a warning only: the board is not known
    verdict = "out of spec" if problem else "in spec"
    high = f"{design.least_logic:.2f} to {circuit.vdd:g} V"
    return f"a {logic:g} V board is {verdict}; a high is {high}"


def _heat_remark(celsius: float) -> str:
    if celsius > electrical._RATED_C:
        return f", over the rated {electrical._RATED_C} C"
    return f", over the advised {ADVISED_C} C" if celsius > ADVISED_C else ""
