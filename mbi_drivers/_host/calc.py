"""`mbi-drivers calc`: choose R-EXT and check a design against the datasheet.

For each voltage that the user leaves out, it assumes the simplest circuit that gives the current,
and prints what it assumed. An assumed value alone never puts a design out of spec.
"""

import argparse
import re
import sys
import textwrap
from collections.abc import Iterator
from typing import Any

from .. import electrical
from . import CommandError
from .spelling import CURRENT, RESISTANCE, SHARE, TEMPERATURE, VOLTAGE, part_number, rejoin

BOARD_VOLTS = 3.3  # every board in boards/
USB_VOLTS = 5.0
RED_VF = 2.0  # the lowest common forward voltage, so the most heat in the chip
ADVISED_C = 125
TOLERANCE = 0.05  # of a series resistor or a Zener diode
LOWEST_ZENER = 2.4  # volts; lower ones are rare
LEAST_WORTH_DROPPING = 0.5  # volts


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    chips = ", ".join(electrical._CHIPS)
    add("chip", metavar="CHIP", help=f"{chips}; with its package if you like: MBI5025GP")
    given = parser.add_mutually_exclusive_group(required=True)
    currents, resistances = CURRENT.one_or_three, RESISTANCE.one_or_three
    given.add_argument("--ma", type=currents, help="the current that you want on each output")
    given.add_argument("--ohms", type=resistances, help="the R-EXT that you have: 910 or 1k8")
    add("--vdd", type=VOLTAGE, help="the chip's supply (default: 3.3 if the current allows, or 5)")
    add("--logic", type=VOLTAGE, help="the high level at the chip's inputs, in volts")
    add("--vled", type=VOLTAGE, help="the LED supply (default: 5; VDD for MBI5124)")
    add(
        "--vf",
        type=VOLTAGE.one_or_three,
        help="forward voltage of the LEDs on one output (default: 2, red)",
    )
    add("--drop-ohms", type=resistances, default=0, help="a resistor in series with each LED")
    add("--zener", type=VOLTAGE, default=0, help="the voltage of a Zener diode in the LED supply")
    add("--duty", type=SHARE, default=1.0, help="share of the time lit, 0 to 1 (default: 1)")
    add("--ambient", type=TEMPERATURE, default=25.0, help="air temperature in C (default: 25)")
    add("--package", help="the letters after the chip's name, such as GP (default: all)")
    add("--series", type=series, default=24, help="E12, E24 or E96 (default: E24)")
    parser.epilog = (
        "For MBI6020, --ma, --ohms, --vf and --drop-ohms also take three values, for outputs A, B "
        "and C: --ma 20,15,10"
    )


def respell(words: list[str]) -> list[str]:
    """A value whose unit says what it is needs no option: `calc MBI5025 20mA 3V3`."""
    spelt: list[str] = []
    for word in rejoin(words):
        if not (spelt and re.fullmatch(r"--[\w-]+", spelt[-1])):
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
    except (TypeError, ValueError) as error:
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
        given = arguments.ohms if arguments.ma is None else arguments.ma
        values = given if isinstance(given, tuple) else [given]
        ma = electrical.current(chip, min(values)) if arguments.ma is None else max(values)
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
    chip, vdd, outputs = circuit.chip, circuit.vdd, design._outputs
    figures = electrical._figures(chip)
    least, most = electrical.current_range(chip, vdd)
    yield chip, f"on {vdd:g} V: {least:g} to {most:g} mA an output"
    wanted = circuit.ma if isinstance(circuit.ma, tuple) else [circuit.ma] * len(outputs)
    resistors = [_resistor(circuit, *each) for each in zip(outputs, wanted)]
    if figures.rext_volts and len(outputs) == 1:
        resistors[0] += " (one resistor for each output)"
    yield from _by_output("R-EXT", resistors)
    yield "Spread", _spread(figures, outputs)
    yield "Logic", _logic(circuit, design)
    if figures.slowest_edge_ns:
        yield "", f"CLK must rise and fall in {figures.slowest_edge_ns} ns or less"
    yield from _by_output("Headroom", [_headroom(circuit, output) for output in outputs])
    yield (
        "Heat",
        f"{design.watts:.2f} W with every output lit {circuit.duty:.0%} of the time, "
        f"in {circuit.ambient:g} C air",
    )
    for package, celsius in design.junction.items():
        yield "", f"{package:4}junction {celsius:.0f} C{_heat_remark(celsius)}"
    if not circuit.drop_ohms and not circuit.zener:
        for line, advice in enumerate(_ways_to_cool(circuit, design)):
            yield "" if line else "Cooler", advice


def _by_output(label: str, texts: list[str]) -> Iterator[tuple[str, str]]:
    if len(texts) > 1:
        texts = [f"OUT{name}: {text}" for name, text in zip("ABC", texts)]
    return zip([label, "", ""], texts)


def _resistor(circuit: argparse.Namespace, output: electrical._Output, ma: float | None) -> str:
    gives = f"{output.ohms:g} ohm gives {output.ma:.2f} mA"
    if ma is None:
        return gives
    exact = f"{electrical.resistor(circuit.chip, ma):.5g} ohm for {ma:g} mA"
    if electrical._current_problem(circuit.chip, ma, circuit.vdd):
        return f"{exact}, which is out of range"
    return f"{exact}; nearest E{circuit.series} in range: {gives}"


def _spread(figures: electrical._Chip, outputs: list[electrical._Output]) -> str:
    ranges = ", ".join("{:.1f} to {:.1f} mA".format(*output.ma_range) for output in outputs)
    channels, chips = figures.skew
    if figures.rext_volts:
        least, _, most = figures.rext_volts
        return f"{ranges}: channels differ by {channels:g}%, and R-EXT gets {least} to {most} V"
    return f"{ranges}: channels differ by {channels:g}%, and chips by {chips:g}%"


def _headroom(circuit: argparse.Namespace, output: electrical._Output) -> str:
    parts = [f"{circuit.vled:g} V supply", f"{output.vf:g} V LEDs"]
    if circuit.zener:
        parts.append(f"{circuit.zener:g} V Zener")
    if output.drop_ohms:
        parts.append(f"{output.drop_ohms:g} ohm in series")
    needs = f"an output needs {output.least_headroom:.2f} V"
    return f"{output.headroom:.2f} V ({', '.join(parts)}); {needs}"


def _ways_to_cool(circuit: argparse.Namespace, design: electrical.Design) -> Iterator[str]:
    """The largest series resistor and Zener diode that still leave each output its headroom."""

    def largest(most: float, series: int) -> float:
        values = electrical._standard_values(series)
        return max((value for value in values if value * (1 + TOLERANCE) <= most), default=0)

    def heat(**change: Any) -> str:
        watts = electrical.Design(**vars(circuit) | change).watts
        return f"leaves {watts:.2f} W in the chip"

    outputs = design._outputs
    amps = [output.ma_range[1] / 1000 for output in outputs]
    spare = [output.headroom - output.least_headroom for output in outputs]
    if max(spare) < LEAST_WORTH_DROPPING:
        return
    ohms = [largest(volts / each, circuit.series) for volts, each in zip(spare, amps)]
    if any(ohms):
        watts = max(each * each * resistance for each, resistance in zip(amps, ohms))
        yield (
            f"--drop-ohms {','.join(f'{each:g}' for each in ohms)}, in series with each LED, "
            f"takes up to {watts:.2f} W and {heat(drop_ohms=ohms if ohms[1:] else ohms[0])}"
        )
    zener = largest(min(spare), 24)
    if zener >= LOWEST_ZENER:
        watts = zener * electrical._figures(circuit.chip).channels * sum(amps) / len(amps)
        yield (
            f"--zener {zener:g}, in the LED supply, takes up to {watts:.2f} W "
            f"and {heat(zener=zener)}"
        )


def _logic(circuit: argparse.Namespace, design: electrical.Design) -> str:
    logic = BOARD_VOLTS if circuit.logic is None else circuit.logic
    problem = electrical._logic_problem(circuit.chip, logic, circuit.vdd)
    if problem and circuit.logic is None:
        return problem  # only a warning, because the user has not said what the board is
    verdict = "out of spec" if problem else "in spec"
    high = f"{design.least_logic:.2f} to {circuit.vdd:g} V"
    return f"a {logic:g} V board is {verdict}; a high is {high}"


def _heat_remark(celsius: float) -> str:
    if celsius > electrical._RATED_C:
        return f", over the rated {electrical._RATED_C} C"
    return f", over the advised {ADVISED_C} C" if celsius > ADVISED_C else ""
