"""Current, R-EXT, heat and logic levels, from the datasheets.

Units are mA, ohms, volts, watts and degrees Celsius. A chip is its name, in any letter case.
"""

if False:
    from collections.abc import Iterator, Sequence
    from typing import Any

    OneOrThree = float | Sequence[float]

__all__ = ["Design", "current", "current_range", "resistor", "standard_resistor"]

_RATED_C = 150
# Boards compute in single precision, and a figure that is exactly on a limit must still pass.
_SLACK = 1e-5

# fmt: off
_E24 = (10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30,
        33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91)
# fmt: on


class _Chip:
    """One chip's figures.

    Each of `supplies` is (lowest VDD, highest VDD, most mA on an output, the chip's own mA with its
    outputs on), with 5 V first. `knee` has points of (mA, the volts that an output needs to hold
    that current). `packages` has the degrees that the junction rises for each watt. `skew` is the
    most that the current differs between channels and between chips, in percent.
    """

    def __init__(
        self,
        *,
        supplies: "tuple[tuple[float, float, float, float], ...]",
        least_ma: float,
        knee: "tuple[tuple[float, float], ...]",
        packages: "dict[str, float]",
        skew: "tuple[float, float]",
        channels: int = 16,
        millivolts: int = 18600,  # R-EXT times the output current, here 15 x 1.24 V
        input_high: float = 0.7,  # as a share of VDD
        volts_over_vdd: "float | None" = None,  # for outputs that cannot stand 17 V
        slowest_edge_ns: "int | None" = 500,  # of CLK, if the datasheet gives a limit
        rext_volts: "tuple[float, float, float] | None" = None,
    ) -> None:
        self.supplies = supplies
        self.least_ma = least_ma
        self.knee = knee
        self.packages = packages
        self.skew = skew
        self.channels = channels
        self.millivolts = millivolts
        self.input_high = input_high
        self.volts_over_vdd = volts_over_vdd
        self.slowest_edge_ns = slowest_edge_ns
        # Least, typical and most, for a chip whose outputs each flow through their own R-EXT.
        self.rext_volts = rext_volts

    def spread(self) -> "tuple[float, float]":
        """The least and the most current of any output, as a share of the nominal current."""
        channel, chip = self.skew[0] / 100, self.skew[1] / 100
        low, high = 1 - chip, 1 + chip
        if self.rext_volts:
            # This voltage is what differs between chips, so take the wider range and not both.
            least, typical, most = self.rext_volts
            low, high = min(low, least / typical), max(high, most / typical)
        return low * (1 - channel), high * (1 + channel)


# `mbi-drivers calc` accepts every chip in this table.
_CHIPS = {
    "MBI5025": _Chip(
        supplies=((4.5, 5.5, 45, 9.5), (3.0, 4.5, 30, 8.5)),
        least_ma=1,
        knee=((1, 0.4), (45, 0.8)),
        packages={"GD": 46.6, "GF": 53.28, "GP": 70.9, "GTS": 32.34},
        skew=(3, 3),  # between channels it is 3% at 1 mA, and 2% at 26 mA
    ),
    "MBI5035": _Chip(
        supplies=((4.5, 5.5, 40, 9.5), (3.0, 3.6, 30, 9.0)),
        least_ma=3,
        knee=((3, 0.2), (20, 0.25), (40, 0.6)),
        packages={"GF": 53.28, "GP": 70.9},
        skew=(5, 6),
    ),
    "MBI5124": _Chip(
        supplies=((4.5, 5.5, 25, 10.31), (3.0, 3.6, 10, 6.52)),
        least_ma=1,
        knee=((1, 0.4), (25, 0.8)),
        packages={"GF": 53.28, "GFN": 40.01, "GM": 93.5, "GP": 70.9},
        skew=(2.5, 3),
        millivolts=18450,  # 15 x 1.23 V
        volts_over_vdd=0.3,  # from the ratings table; the datasheet's prose says 17 V
        slowest_edge_ns=None,
    ),
    "MBI5167": _Chip(
        supplies=((4.5, 5.5, 45, 8.0), (3.0, 4.5, 30, 7.0)),
        least_ma=3,
        knee=((45, 0.8),),
        packages={"GD": 79.71, "GP": 83.38},
        skew=(3, 6),
        channels=8,
    ),
    "MBI6020": _Chip(
        supplies=((4.5, 5.5, 50, 6.0), (3.0, 3.6, 50, 5.0)),
        least_ma=5,
        knee=((50, 1.0),),
        packages={"GFN": 50.31, "GP": 75.33},
        skew=(3, 6),
        channels=3,
        millivolts=410,
        input_high=0.73,
        slowest_edge_ns=None,
        rext_volts=(0.36, 0.41, 0.44),
    ),
}


def resistor(chip: str, ma: float) -> float:
    """The exact R-EXT for `ma` on each output. The chip's range is not checked."""
    return _figures(chip).millivolts / _number("ma", ma, 0.001, 1e6)


def current(chip: str, ohms: float) -> float:
    """The current on each output with this R-EXT. The chip's range is not checked."""
    return _figures(chip).millivolts / _number("ohms", ohms, 0.001, 1e9)


def current_range(chip: str, vdd: float) -> "tuple[float, float]":
    """The least and the most current that an output regulates on this supply."""
    return _figures(chip).least_ma, _supply(chip, vdd)[2]


def standard_resistor(chip: str, ma: float, vdd: float, *, series: int = 24) -> float:
    """The E12, E24 or E96 resistor whose current is nearest to `ma` and in the chip's range."""
    values = _standard_values(series)
    problem = _current_problem(chip, _number("ma", ma, 0.001, 1e6), vdd)
    if problem:
        raise ValueError(problem)
    least, most = current_range(chip, vdd)
    millivolts = _figures(chip).millivolts
    return min(
        (ohms for ohms in values if _within(millivolts / ohms, least, most)),
        key=lambda ohms: abs(millivolts / ohms - ma),
    )


class _Output:
    """The circuit on one output. `volts` is what its LED, resistor and output have to share."""

    def __init__(self, chip: str, ohms: float, volts: float, vf: float, drop_ohms: float) -> None:
        figures = _figures(chip)
        self.ohms = ohms
        self.ma = current(chip, ohms)
        low, high = figures.spread()
        self.ma_range = (self.ma * low, self.ma * high)
        self.vf = _number("vf", vf, 0, 1000)
        self.drop_ohms = _number("drop_ohms", drop_ohms, 0, 1e9)
        self.headroom = volts - vf - drop_ohms * self.ma / 1000
        self.least_headroom = _interpolate(figures.knee, self.ma)
        in_rext = figures.rext_volts[1] if figures.rext_volts else 0
        self.watts = self.ma * max(0, self.headroom - in_rext) / 1000


class Design:
    """One chip with every output lit, checked against its datasheet.

    Give `ma` to have a standard resistor chosen, or `ohms` for one that you have. `vled` is the
    LED supply, `vf` the forward voltage of the LEDs on one output, `logic` the high level at the
    chip's inputs and `duty` the share of the time that the outputs are on. Without `package`, a
    design passes if any package stays within its rating. Two parts can take heat off the chip:
    `drop_ohms` is a resistor in series with each LED, and `zener` is the voltage of a Zener diode
    in the LED supply.

    `problems` holds a sentence for each breach of the datasheet, with its remedy. The other
    results are `ohms`, `ma`, `ma_range`, `headroom`, `least_headroom`, `least_logic`, `watts`, and
    `junction`, a temperature for each package.

    For an MBI6020, `ma`, `ohms`, `vf` and `drop_ohms` may each be three values, for outputs A, B
    and C. The first five results are then tuples of three as well.
    """

    def __init__(
        self,
        chip: str,
        *,
        vdd: float,
        vled: float,
        vf: "OneOrThree",
        ma: "OneOrThree | None" = None,
        ohms: "OneOrThree | None" = None,
        logic: "float | None" = None,
        duty: float = 1.0,
        ambient: float = 25,
        package: "str | None" = None,
        series: int = 24,
        drop_ohms: "OneOrThree" = 0,
        zener: float = 0,
    ) -> None:
        figures = _figures(chip)
        chip = chip.upper()
        supply_ma = _supply(chip, vdd)[3]
        _number("vled", vled, 0, 1000)
        _number("zener", zener, 0, 1000)
        _number("duty", duty, 0, 1)
        _number("ambient", ambient, -273, 1000)
        _standard_values(series)
        if (ma is None) == (ohms is None):
            raise ValueError("give either ma or ohms")

        outputs = []
        for each in _for_each_output(chip, ma=ma, ohms=ohms, vf=vf, drop_ohms=drop_ohms):
            rext = each["ohms"] if ma is None else _choose_rext(chip, each["ma"], vdd, series)
            outputs.append(_Output(chip, rext, vled - zener, each["vf"], each["drop_ohms"]))

        self._outputs = outputs
        self.ohms = self._result("ohms")
        self.ma = self._result("ma")
        self.ma_range = self._result("ma_range")
        self.headroom = self._result("headroom")
        self.least_headroom = self._result("least_headroom")
        self.least_logic = figures.input_high * vdd
        mean_watts = sum(output.watts for output in outputs) / len(outputs)
        self.watts = supply_ma * vdd / 1000 + figures.channels * duty * mean_watts
        self.junction = {
            name: ambient + self.watts * figures.packages[name] for name in _packages(chip, package)
        }

        found = self._by_output([_current_problem(chip, output.ma, vdd) for output in outputs])
        if logic is not None:
            found.append(_logic_problem(chip, _number("logic", logic, 0, 1000), vdd))
        found += self._by_output([_headroom_problem(output, vled, zener) for output in outputs])
        # A Zener diode drops almost nothing while every output is off, so it does not count here.
        found += [_rating_problem(chip, vled, vdd), self._heat_problem()]
        if not -40 <= ambient <= 85:
            found.append("%g C is outside the -40 to 85 C ambient range" % ambient)
        self.problems = [problem for problem in found if problem]

    def __repr__(self) -> str:
        ohms = "/".join("%g" % output.ohms for output in self._outputs)
        ma = "/".join("%.1f" % output.ma for output in self._outputs)
        verdict = "; ".join(self.problems) or "within the datasheet"
        return "<Design %s ohm, %s mA, %.2f W: %s>" % (ohms, ma, self.watts, verdict)

    def _result(self, name: str) -> "Any":
        values = tuple(getattr(output, name) for output in self._outputs)
        return values if len(values) > 1 else values[0]

    def _by_output(self, problems: "list[str]") -> "list[str]":
        if len(problems) == 1:
            return problems
        return ["OUT%s: %s" % (name, text) for name, text in zip("ABC", problems) if text]

    def _heat_problem(self) -> str:
        celsius, package = min((celsius, name) for name, celsius in self.junction.items())
        if celsius <= _RATED_C:
            return ""
        return (
            "the junction reaches %.0f C in the %s package, over the rated %d C: lower the LED "
            "supply or the current, or put a resistor in series with each LED"
            % (celsius, package, _RATED_C)
        )


def _for_each_output(chip: str, **given: "Any") -> "list[dict[str, Any]]":
    """The values for outputs A, B and C; or just one set, if every output is alike."""
    several = [name for name in sorted(given) if isinstance(given[name], (tuple, list))]
    for name in several:
        if not _figures(chip).rext_volts:
            raise TypeError("%s must be one number for %s, not %r" % (name, chip, given[name]))
        if len(given[name]) != 3:
            message = "%s must be one number, or three for outputs A, B and C, not %r"
            raise ValueError(message % (name, given[name]))
    return [
        {name: value[output] if name in several else value for name, value in given.items()}
        for output in range(3 if several else 1)
    ]


def _choose_rext(chip: str, ma: float, vdd: float, series: int) -> float:
    """A standard resistor; or the exact one, so that a current out of range gets reported."""
    exact = resistor(chip, ma)
    if _current_problem(chip, ma, vdd):
        return exact
    return standard_resistor(chip, ma, vdd, series=series)


def _headroom_problem(output: _Output, vled: float, zener: float) -> str:
    lacks = output.least_headroom - output.headroom
    if lacks <= _SLACK:
        return ""
    facts = (output.headroom, output.least_headroom, _round_up(vled + lacks))
    problem = (
        "an output has %.2f V and needs %.2f V: raise the LED supply to %.2f V or more" % facts
    )
    if output.drop_ohms or zener:
        problem += ", or use a smaller series resistor or Zener diode"
    return problem


def _current_problem(chip: str, ma: float, vdd: float) -> str:
    least, most = current_range(chip, vdd)
    if _within(ma, least, most):
        return ""
    most_at_5v = current_range(chip, 5)[1]
    if ma < least:
        remedy = "use %g mA and dim in software" % least
    elif _within(ma, least, most_at_5v):
        remedy = "lower the current, or run the chip on 5 V for up to %g mA" % most_at_5v
    else:
        remedy = "lower the current"
    facts = (ma, chip.upper(), least, most, vdd, remedy)
    return "%.4g mA is outside %s's %g to %g mA on %g V: %s" % facts


def _logic_problem(chip: str, logic: float, vdd: float) -> str:
    least = _figures(chip).input_high * vdd
    if _within(logic, least, vdd):
        return ""
    if logic > vdd:
        remedy = "shift the signals down, or run the chip on the board's supply"
    elif vdd >= 4.5 and logic >= 2:  # these buffers run on 5 V, and take 2 V as high
        remedy = "put a 74AHCT125 or 74HCT245 between them, or run the chip on 3.3 V"
        remedy += " (up to %g mA)" % current_range(chip, 3.3)[1]
    else:
        remedy = "put a level shifter between them"
    return "a %g V board is out of spec for %s on %g V, where a high is %.2f to %g V: %s" % (
        (logic, chip, vdd, least, vdd, remedy)
    )


def _rating_problem(chip: str, vled: float, vdd: float) -> str:
    over_vdd = _figures(chip).volts_over_vdd
    rating = 17 if over_vdd is None else vdd + over_vdd
    if vled <= rating + _SLACK:
        return ""
    return (
        "%s's outputs stand %g V at most, but an output that is off sees up to %g V: "
        "lower the LED supply" % (chip, rating, vled)
    )


def _figures(chip: str) -> _Chip:
    if not isinstance(chip, str) or chip.upper() not in _CHIPS:
        raise ValueError("chip must be one of %s, not %r" % (", ".join(sorted(_CHIPS)), chip))
    return _CHIPS[chip.upper()]


def _supply(chip: str, vdd: float) -> "tuple[float, float, float, float]":
    supplies = _figures(chip).supplies
    _number("vdd", vdd, 0, 1000)
    for supply in supplies:
        if _within(vdd, supply[0], supply[1]):
            return supply
    ranges = " or ".join("%g to %g V" % supply[:2] for supply in reversed(supplies))
    raise ValueError("%s runs on %s, not %g V" % (chip.upper(), ranges, vdd))


def _packages(chip: str, package: "str | None") -> "list[str]":
    names = sorted(_figures(chip).packages)
    if package is None:
        return names
    if not isinstance(package, str) or package.upper() not in names:
        raise ValueError("%s's packages are %s, not %r" % (chip, ", ".join(names), package))
    return [package.upper()]


def _standard_values(series: int) -> "Iterator[float]":
    """A series' values from 1 up to 100,000, in rising order."""
    if series == 96:
        decade = [round(100 * 10 ** (step / 96)) for step in range(96)]
    elif series in (12, 24):
        decade = [10 * _E24[step] for step in range(24) if series == 24 or step % 2 == 0]
    else:
        raise ValueError("series must be 12, 24 or 96, not %r" % (series,))
    return (value * scale / 100 for scale in (1, 10, 100, 1000, 10000) for value in decade)


def _number(name: str, value: float, least: float, most: float) -> float:
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        raise TypeError("%s must be a number, not %r" % (name, value))
    if not least <= value <= most:  # NaN fails too
        raise ValueError("%s must be from %g to %g, not %r" % (name, least, most, value))
    return value


def _within(value: float, least: float, most: float) -> bool:
    return least * (1 - _SLACK) <= value <= most * (1 + _SLACK)


def _round_up(volts: float) -> float:
    return -int((_SLACK - volts) * 100 // 1) / 100


def _interpolate(points: "tuple[tuple[float, float], ...]", x: float) -> float:
    """Straight lines between the points, and level beyond them."""
    left, low = points[0]
    for right, high in points:
        if left < x <= right:
            return low + (high - low) * (x - left) / (right - left)
        left, low = right, high
    return points[0][1] if x <= points[0][0] else low
