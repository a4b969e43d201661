"""Current, R-EXT, heat and logic levels, from the datasheets.

Units are mA, ohms, volts, watts and degrees Celsius. A chip is its name, in any letter case.
"""

__all__ = ["Design", "current", "current_range", "resistor", "standard_resistor"]

_RATED_C = 150
# Boards compute in single precision; a figure exactly on a limit must still pass.
_SLACK = 1e-5

# fmt: off
_E24 = (10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30,
        33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91)
# fmt: on


class _Chip:
    channels = 16
    millivolts = 18600  # R-EXT times the output current: 15 x 1.24 V
    # (lowest VDD, highest VDD, most mA an output, supply mA with the outputs on), 5 V first
    supplies: "tuple[tuple[float, float, float, float], ...]"
    least_ma: float
    knee: "tuple[tuple[float, float], ...]"  # (mA, volts an output needs to regulate)
    packages: "dict[str, float]"  # junction to ambient, degrees a watt
    input_high = 0.7  # of VDD
    volts_in_rext = 0.0  # of an output's voltage, what heats R-EXT and not the chip

    def output_rating(self, vdd: float) -> float:
        return 17


class _MBI5025(_Chip):
    supplies = ((4.5, 5.5, 45, 9.5), (3.0, 4.5, 30, 8.5))
    least_ma = 1
    knee = ((1, 0.4), (45, 0.8))
    packages = {"GD": 46.6, "GF": 53.28, "GP": 70.9, "GTS": 32.34}


class _MBI5035(_Chip):
    supplies = ((4.5, 5.5, 40, 9.5), (3.0, 3.6, 30, 9.0))
    least_ma = 3
    knee = ((3, 0.2), (20, 0.25), (40, 0.6))
    packages = {"GF": 53.28, "GP": 70.9}


class _MBI5124(_Chip):
    millivolts = 18450  # 15 x 1.23 V
    supplies = ((4.5, 5.5, 25, 10.31), (3.0, 3.6, 10, 6.52))
    least_ma = 1
    knee = ((1, 0.4), (25, 0.8))
    packages = {"GF": 53.28, "GFN": 40.01, "GM": 93.5, "GP": 70.9}

    def output_rating(self, vdd: float) -> float:
        return vdd + 0.3  # the ratings table; the datasheet's prose says 17 V


class _MBI5167(_Chip):
    channels = 8
    supplies = ((4.5, 5.5, 45, 8.0), (3.0, 4.5, 30, 7.0))
    least_ma = 3
    knee = ((45, 0.8),)
    packages = {"GD": 79.71, "GP": 83.38}


class _MBI6020(_Chip):
    channels = 3
    millivolts = 410
    supplies = ((4.5, 5.5, 50, 6.0), (3.0, 3.6, 50, 5.0))
    least_ma = 5
    knee = ((50, 1.0),)
    packages = {"GFN": 50.31, "GP": 75.33}
    input_high = 0.73
    volts_in_rext = 0.41


_CHIPS = {
    "MBI5025": _MBI5025(),
    "MBI5035": _MBI5035(),
    "MBI5124": _MBI5124(),
    "MBI5167": _MBI5167(),
    "MBI6020": _MBI6020(),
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
    values = _decade(series)
    problem = _current_problem(chip, _number("ma", ma, 0.001, 1e6), vdd)
    if problem:
        raise ValueError(problem)
    least, most = current_range(chip, vdd)
    millivolts = _figures(chip).millivolts
    candidates = (value * scale / 100 for scale in (1, 10, 100, 1000, 10000) for value in values)
    return min(
        (ohms for ohms in candidates if _within(millivolts / ohms, least, most)),
        key=lambda ohms: abs(millivolts / ohms - ma),
    )


class Design:
    """One chip with every output lit, checked against its datasheet.

    Give `ma` to have a standard resistor chosen, or `ohms` for one that you have. `vled` is the
    LED supply, `vf` the forward voltage of the LEDs on one output, `logic` the high level at the
    chip's inputs and `duty` the share of the time that the outputs are on. Without `package`, a
    design passes if any package stays within its rating.

    `problems` holds a sentence for each breach of the datasheet, with its remedy. The other
    results are `ohms`, `ma`, `headroom`, `least_headroom`, `least_logic`, `watts`, and
    `junction`, a temperature for each package.
    """

    def __init__(
        self,
        chip: str,
        *,
        vdd: float,
        vled: float,
        vf: float,
        ma: "float | None" = None,
        ohms: "float | None" = None,
        logic: "float | None" = None,
        duty: float = 1.0,
        ambient: float = 25,
        package: "str | None" = None,
        series: int = 24,
    ) -> None:
        figures = _figures(chip)
        chip = chip.upper()
        supply_ma = _supply(chip, vdd)[3]
        _number("vled", vled, 0, 1000)
        _number("vf", vf, 0, 1000)
        _number("duty", duty, 0, 1)
        _number("ambient", ambient, -273, 1000)
        _decade(series)
        if ohms is None and ma is not None:
            ohms = resistor(chip, ma)
            if not _current_problem(chip, ma, vdd):
                ohms = standard_resistor(chip, ma, vdd, series=series)
        elif ohms is None or ma is not None:
            raise ValueError("give either ma or ohms")

        self.ohms = ohms
        self.ma = current(chip, ohms)
        self.headroom = vled - vf
        self.least_headroom = _interpolate(figures.knee, self.ma)
        self.least_logic = figures.input_high * vdd
        in_chip = max(0, self.headroom - figures.volts_in_rext)
        self.watts = (supply_ma * vdd + figures.channels * self.ma * duty * in_chip) / 1000
        self.junction = {
            name: ambient + self.watts * figures.packages[name] for name in _packages(chip, package)
        }

        found = (
            _current_problem(chip, self.ma, vdd),
            logic is not None and _logic_problem(chip, _number("logic", logic, 0, 1000), vdd),
            self._headroom_problem(vf),
            _rating_problem(chip, vled, vdd),
            self._heat_problem(),
            not -40 <= ambient <= 85 and "%g C is outside the -40 to 85 C ambient range" % ambient,
        )
        self.problems = [problem for problem in found if problem]

    def __repr__(self) -> str:
        verdict = "; ".join(self.problems) or "within the datasheet"
        return "<Design %g ohm, %.1f mA, %.2f W: %s>" % (self.ohms, self.ma, self.watts, verdict)

    def _headroom_problem(self, vf: float) -> str:
        if self.headroom >= self.least_headroom - _SLACK:
            return ""
        return "an output has %.2f V and needs %.2f V: raise the LED supply to %.2f V or more" % (
            self.headroom,
            self.least_headroom,
            _round_up(vf + self.least_headroom),
        )

    def _heat_problem(self) -> str:
        celsius, package = min((celsius, name) for name, celsius in self.junction.items())
        if celsius <= _RATED_C:
            return ""
        return (
            "the junction reaches %.0f C in the %s package, over the rated %d C: lower the LED "
            "supply or the current, or put a resistor in series with each LED"
            % (celsius, package, _RATED_C)
        )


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
    elif vdd >= 4.5 and logic >= 2:  # what a buffer with TTL inputs takes and gives
        remedy = "put a 74AHCT125 or 74HCT245 between them, or run the chip on 3.3 V"
        remedy += " (up to %g mA)" % current_range(chip, 3.3)[1]
    else:
        remedy = "put a level shifter between them"
    return "a %g V board is out of spec for %s on %g V, where a high is %.2f to %g V: %s" % (
        (logic, chip, vdd, least, vdd, remedy)
    )


def _rating_problem(chip: str, vled: float, vdd: float) -> str:
    rating = _figures(chip).output_rating(vdd)
    if vled <= rating + _SLACK:
        return ""
    return "%s's outputs stand %g V, and one that is off sees up to %g V: lower the LED supply" % (
        (chip, rating, vled)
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


def _decade(series: int) -> "list[int]":
    """A series' values from 100 up to 1,000 ohms."""
    if series == 96:
        return [round(100 * 10 ** (step / 96)) for step in range(96)]
    if series not in (12, 24):
        raise ValueError("series must be 12, 24 or 96, not %r" % (series,))
    return [10 * _E24[step] for step in range(24) if series == 24 or step % 2 == 0]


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
