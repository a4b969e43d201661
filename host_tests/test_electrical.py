"""mbi_drivers.electrical and `mbi-drivers calc`, against the datasheets' own figures."""

import json
import random
import re
import subprocess
from pathlib import Path

import pytest
from rigs.emulator.firmware import unix_micropython

from mbi_drivers import electrical
from mbi_drivers._host.cli import main
from mbi_drivers.electrical import Design, current, current_range, resistor, standard_resistor
from mbi_drivers.sim._sinks import DATASHEETS

# chip: the current range on 5 V and on 3.3 V
RANGES = {
    "MBI5025": ((1, 45), (1, 30)),
    "MBI5035": ((3, 40), (3, 30)),
    "MBI5124": ((1, 25), (1, 10)),
    "MBI5167": ((3, 45), (3, 30)),
    "MBI6020": ((5, 50), (5, 50)),
}
E12 = (10, 12, 15, 18, 22, 27, 33, 39, 47, 56, 68, 82)


def design(chip="MBI5025", **changes):
    return Design(chip, **{"ma": 10, "vdd": 5, "vled": 5, "vf": 3} | changes)


@pytest.fixture
def calc(capsys):
    def run(line):
        status = main(["calc", *line.split()])
        out, err = capsys.readouterr()
        return status, " ".join(out.split()), err

    return run


@pytest.mark.parametrize(
    ("chip", "ohms", "ma", "tolerance"),
    [
        ("MBI5025", 744, 25, 1e-9),
        ("MBI5025", 1860, 10, 1e-9),
        ("MBI5025", 720, 25.8, 0.002),
        ("MBI5025", 18000, 1.0, 0.04),
        ("MBI5035", 930, 20, 1e-9),
        ("MBI5035", 1860, 10, 1e-9),
        ("MBI5124", 930, 20, 0.01),
        ("MBI5124", 1860, 10, 0.01),
        ("MBI5124", 1820, 10.05, 0.01),
        ("MBI5124", 16000, 1.14, 0.015),
        ("MBI5167", 6200, 3, 1e-9),
        ("MBI5167", 1860, 10, 1e-9),
        ("MBI5167", 744, 25, 1e-9),
        ("MBI6020", 20, 20, 0.03),
        ("MBI6020", 8, 50, 0.03),
    ],
)
def test_worked_examples(chip, ohms, ma, tolerance):
    assert current(chip, ohms) == pytest.approx(ma, rel=tolerance)
    assert resistor(chip, ma) == pytest.approx(ohms, rel=tolerance)


@pytest.mark.parametrize(
    ("chip", "package", "rated_watts"),
    [
        ("MBI5025", "GD", 2.68),  # by the formula; the datasheet's table says 2.88
        ("MBI5025", "GF", 2.35),
        ("MBI5025", "GP", 1.76),
        ("MBI5025", "GTS", 3.87),
        ("MBI5035", "GF", 2.35),
        ("MBI5035", "GP", 1.76),
        ("MBI5124", "GF", 2.34),
        ("MBI5124", "GP", 1.76),
        ("MBI5124", "GM", 1.33),
        ("MBI5124", "GFN", 3.12),
        ("MBI5167", "GD", 1.57),
        ("MBI5167", "GP", 1.50),
        ("MBI6020", "GP", 1.66),
        ("MBI6020", "GFN", 2.48),
    ],
)
def test_the_rated_power_brings_the_junction_to_150(chip, package, rated_watts):
    result = design(chip)
    rise_per_watt = (result.junction[package] - 25) / result.watts
    assert 125 / rise_per_watt == pytest.approx(rated_watts, abs=0.01)


def test_dissipation_follows_each_datasheets_formula():
    sink = design(ma=None, ohms=744, duty=0.5)
    assert sink.watts == pytest.approx(0.0095 * 5 + 0.025 * 0.5 * 2 * 16)
    assert design("MBI5167", ma=None, ohms=744).watts == pytest.approx(0.008 * 5 + 0.025 * 2 * 8)
    pixel = design("MBI6020", ma=None, ohms=20.5)
    assert pixel.watts == pytest.approx(0.006 * 5 + 3 * 0.020 * (2 - 0.41))


@pytest.mark.parametrize("chip", RANGES)
def test_current_ranges(chip):
    assert (current_range(chip.lower(), 5), current_range(chip.title(), 3.3)) == RANGES[chip]


def test_the_nearest_resistor_is_passed_over_when_it_leaves_the_range():
    assert standard_resistor("MBI5124", 10, 5) == 1800  # 10.25 mA
    assert standard_resistor("MBI5124", 10, 3.3) == 2000
    assert standard_resistor("MBI5025", 1, 5, series=96) == 18200  # 18k7 gives 0.995 mA
    assert standard_resistor("MBI6020", 50, 5) == 8.2  # exactly on the limit


def test_no_standard_resistor_in_range_is_nearer():
    rng = random.Random(1)
    for _ in range(200):
        chip, vdd = rng.choice(list(RANGES)), rng.choice((3.3, 5))
        least, most = current_range(chip, vdd)
        ma = rng.choice((least, most, rng.uniform(least, most)))
        currents = [current(chip, value * 10**power) for value in E12 for power in range(-1, 5)]
        best = min(abs(each - ma) for each in currents if least - 1e-6 <= each <= most + 1e-6)
        errors = []
        for series in (12, 24, 96):
            got = current(chip, standard_resistor(chip, ma, vdd, series=series))
            assert least - 1e-6 <= got <= most + 1e-6
            errors.append(abs(got - ma))
        assert errors[0] == pytest.approx(best)
        assert errors[1] <= errors[0] and errors[2] < 0.03 * ma


@pytest.mark.parametrize(
    ("chip", "changes", "reason"),
    [
        ("MBI5025", {"ma": 46, "vled": 4}, "1 to 45 mA"),
        ("MBI5025", {"ma": 31, "vdd": 3.3}, "run the chip on 5 V"),
        ("MBI5167", {"ma": 2}, "use 3 mA"),
        ("MBI5025", {"ma": None, "ohms": 47000}, "use 1 mA"),
        ("MBI5167", {"vled": 3.3}, "raise the LED supply to 3.80 V"),
        ("MBI5124", {"vdd": 3.3}, "stand 3.6 V"),
        ("MBI5025", {"vled": 24, "vf": 22}, "stand 17 V"),
        ("MBI5025", {"ma": 40, "vf": 2, "package": "gp"}, "in the GP package"),
        ("MBI5025", {"ma": 40, "vled": 12}, "in the GTS package"),
        ("MBI5025", {"ambient": 90}, "-40 to 85"),
        ("MBI5025", {"vdd": 3.3, "logic": 5}, "shift the signals down"),
        ("MBI5025", {"vdd": 3.3, "logic": 1.8}, "level shifter"),
        ("MBI6020", {"vdd": 4.6, "logic": 3.3}, "3.36 to 4.6 V"),
    ],
)
def test_each_breach_is_named_alone(chip, changes, reason):
    (problem,) = design(chip, **changes).problems
    assert reason in problem


def test_designs_on_a_limit_pass():
    assert design("MBI5035", ma=None, ohms=930, vled=3.25).problems == []
    assert design("MBI5124", vled=5.3).problems == []
    assert design(vdd=4.6, logic=3.3).problems == []
    assert design(ma=40, vf=2).problems == []  # too hot in GP, but not in GD


def test_the_advised_led_supply_is_enough():
    rng = random.Random(2)
    for _ in range(100):
        circuit = {"chip": rng.choice(list(RANGES)), "ma": rng.uniform(5, 25)}
        circuit["vf"] = rng.uniform(1.8, 3.4)
        (problem,) = design(**circuit, vled=1).problems
        advised = float(problem.split("supply to ")[1].split()[0])
        assert design(**circuit, vled=advised).problems == []
        assert design(**circuit, vled=advised - 0.011).problems


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"chip": "MBI5026"}, ValueError, "one of MBI5025, MBI5035"),
        ({"chip": None}, ValueError, "one of"),
        ({"ma": 0}, ValueError, "ma must be from"),
        ({"ma": float("nan")}, ValueError, "ma must be from"),
        ({"ma": "20"}, TypeError, "ma must be a number"),
        ({"ma": None}, ValueError, "either ma or ohms"),
        ({"ohms": 910}, ValueError, "either ma or ohms"),
        ({"vdd": 12}, ValueError, "3 to 4.5 V or 4.5 to 5.5 V"),
        ({"chip": "MBI5035", "vdd": 4}, ValueError, "3 to 3.6 V or"),
        ({"ma": (5, 6, 7)}, TypeError, "ma must be one number for MBI5025"),
        ({"chip": "MBI6020", "vf": (2, 3)}, ValueError, "three for outputs A, B and C"),
        ({"chip": "MBI6020", "ma": (5, None, 5)}, TypeError, "ma must be a number"),
        ({"drop_ohms": -1}, ValueError, "drop_ohms must be from 0"),
        ({"zener": -1}, ValueError, "zener must be from 0"),
        ({"duty": 50}, ValueError, "duty must be from 0 to 1"),
        ({"package": "GM"}, ValueError, "GD, GF, GP, GTS"),
        ({"series": 48}, ValueError, "12, 24 or 96"),
    ],
)
def test_bad_input(changes, error, message):
    with pytest.raises(error, match=message):
        design(**changes)


def test_a_series_resistor_and_a_zener_take_their_share_of_the_heat():
    plain = {"ma": None, "ohms": 930, "vled": 9}  # 20 mA, with 6 V of headroom
    for part in {"drop_ohms": 200}, {"zener": 4}, {"drop_ohms": 50, "zener": 3}:
        cooled = design(**plain, **part)
        assert cooled.headroom == pytest.approx(2)
        assert design(**plain).watts - cooled.watts == pytest.approx(16 * 0.020 * 4)
    (problem,) = design(**plain, drop_ohms=300).problems
    assert "to 9.58 V or more, or use a smaller series resistor" in problem
    (problem,) = design("MBI5124", vled=9, zener=4.3).problems
    assert "sees up to 9 V" in problem


def test_each_colour_of_an_mbi6020_has_its_own_current_and_voltage():
    pixel = design("MBI6020", ma=None, ohms=(20.5, 41, 82), vf=[2, 3, 3.5])
    assert (pixel.ma, pixel.headroom) == (pytest.approx((20, 10, 5)), (3, 2, 1.5))
    assert pixel.watts == pytest.approx(0.03 + 0.020 * 2.59 + 0.010 * 1.59 + 0.005 * 1.09)
    assert "20.5/41/82 ohm" in repr(pixel) and pixel.problems == []
    problems = design("MBI6020", ma=(60, 20, 20), vf=(2, 3, 4.5)).problems
    assert [problem[:16] for problem in problems] == ["OUTA: 60 mA is o", "OUTC: an output "]
    assert design("MBI6020", ma=(10, 10, 10)).watts == pytest.approx(design("MBI6020").watts)


@pytest.mark.parametrize(
    ("chip", "low", "high"),
    [
        ("MBI5025", 0.97 * 0.97, 1.03 * 1.03),
        ("MBI5035", 0.95 * 0.94, 1.05 * 1.06),
        ("MBI5124", 0.975 * 0.97, 1.025 * 1.03),
        ("MBI5167", 0.97 * 0.94, 1.03 * 1.06),
        ("MBI6020", 0.97 * 0.36 / 0.41, 1.03 * 0.44 / 0.41),
    ],
)
def test_the_spread_has_the_channels_the_chips_and_the_reference(chip, low, high):
    result = design(chip)
    assert result.ma_range == pytest.approx((low * result.ma, high * result.ma))


def test_following_the_advice_to_cool_gives_the_promised_heat_and_keeps_the_headroom(calc):
    rng, followed = random.Random(3), set()
    for _ in range(40):
        chip = rng.choice(["MBI5025", "MBI5035", "MBI5167", "MBI6020"])
        count = rng.choice([1, 3]) if chip == "MBI6020" else 1
        ma = ",".join(str(rng.randint(5, 30)) for _ in range(count))
        vf = ",".join(f"{rng.uniform(1.8, 3.4):.1f}" for _ in range(count))
        line = f"{chip} --ma {ma} --vf {vf} --vled {rng.choice([5, 9, 12])}"
        for option, watts in re.findall(
            r"(--[\w-]+ [\d.,]+), in .*? leaves (\S+) W", calc(line)[1]
        ):
            _, out, err = calc(f"{line} {option}")
            assert f"Heat {watts} W" in out and "an output has" not in err
            followed.add(option.split()[0])
    assert followed == {"--drop-ohms", "--zener"}


def test_calc_gives_the_limit_on_clock_edges_where_the_datasheet_has_one(calc):
    limited = [chip for chip in RANGES if "in 500 ns or less" in calc(f"{chip} --ma 10")[1]]
    assert limited == ["MBI5025", "MBI5035", "MBI5167"]


def test_every_virtual_sink_has_electrical_figures():
    for chip, (channels, *_) in DATASHEETS.items():
        assert electrical._CHIPS[chip].channels == channels


def test_no_standard_resistor_for_a_current_out_of_range():
    with pytest.raises(ValueError, match="1 to 10 mA on 3.3 V"):
        standard_resistor("MBI5124", 20, 3.3)


@pytest.mark.skipif(not unix_micropython(), reason="needs the micropython command")
def test_micropython_gives_the_same_answers():
    cases = [
        (chip, {"ma": ma, "vdd": vdd, "vled": 5, "vf": 2.1, "logic": 3.3, "series": series})
        for chip in RANGES
        for ma, series in ((5, 12), (10, 24), (23.5, 96), (60, 24))
        for vdd in (3.3, 5)
    ]
    cases.append(("MBI6020", {"ma": (5, 20, 60), "vdd": 5, "vled": 9, "vf": 3, "drop_ohms": 100}))
    program = f"""
import json
from mbi_drivers import electrical
designs = [electrical.Design(chip.lower(), **circuit) for chip, circuit in {cases}]
print(json.dumps([(d.ohms, d.junction, d.problems, repr(d)) for d in designs]))
"""
    root = Path(electrical.__file__).parents[1]
    output = subprocess.check_output([unix_micropython(), "-c", program], cwd=root)
    for (chip, circuit), (ohms, junction, problems, text) in zip(
        cases, json.loads(output), strict=True
    ):
        here = Design(chip, **circuit)
        assert (ohms, junction) == (pytest.approx(here.ohms), pytest.approx(here.junction))
        assert problems == here.problems
        assert text.startswith("<Design ")


def test_calc_with_only_a_current_says_what_it_assumed(calc):
    status, out, _ = calc("mbi5025 --ma 20")
    assert status == 0
    for fact in (
        "1 to 30 mA",
        "930 ohm for 20 mA",
        "910 ohm gives 20.44 mA",
        "3.3 V board is in spec",
        "GP junction 97 C",
        "Assumed --vdd 3.3 --vled 5 --vf 2",
    ):
        assert fact in out


@pytest.mark.parametrize("chip", RANGES)
def test_assumptions_alone_never_fail_a_design(calc, chip):
    least, most = RANGES[chip][0]
    for ma in range(least, most + 1):
        assert calc(f"{chip} --ma {ma}")[0] == 0
    assert calc(f"{chip} --ma {most + 1}")[0] == 1


@pytest.mark.parametrize(
    ("line", "assumed"),
    [
        ("MBI5124 --ma 10", "--vdd 3.3 --vled 3.3 --vf 2"),
        ("MBI5124 --ma 20", "--vdd 5 --vled 5 --vf 2"),
        ("MBI5124 --ma 10 --vled 5", "--vdd 5 --vf 2"),
        ("MBI5025 --ma 10 --logic 5", "--vdd 5 --vled 5 --vf 2"),
        ("MBI6020 --ohms 8R2 --vled 12 --vf 9.6", "--vdd 3.3"),
    ],
)
def test_the_assumed_supply_suits_what_was_given(calc, line, assumed):
    status, out, _ = calc(line)
    assert status == 0 and out.endswith(f"Assumed {assumed}")


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("MBI5025 --ma 20mA --vdd 3V3", "MBI5025 --ma 20 --vdd 3.3"),
        ("--mA 20 MA --VDD 3v3 mbi5025", "MBI5025 --ma 20 --vdd 3.3"),
        ("MBI5025 20mA 3V3", "MBI5025 --ma 20 --vdd 3.3"),
        ("5025 5 V 0,020A --vled 5V0", "MBI5025 --ma 20 --vdd 5 --vled 5"),
        ("MBI5025 --ma 12,5 --vf 2100mV --logic 3,3V", "MBI5025 --ma 12.5 --vf 2.1 --logic 3.3"),
        ("MBI5025 --ma=1500 µA", "MBI5025 --ma 1.5"),
        ("MBI6020 20/15/10 mA --vf 2,1/3,1/3,2V", "MBI6020 --ma 20,15,10 --vf 2.1,3.1,3.2"),
        ("MBI5025 20mA --Drop-Ohms 47 ohm", "MBI5025 --ma 20 --drop-ohms 47"),
        ("MBI5025 1k8", "MBI5025 --ohms 1800"),
        ("MBI5025GP --ma 20", "MBI5025 --ma 20 --package GP"),
        ("mbi5025gts --ma 20 --package gts", "MBI5025 --ma 20 --package GTS"),
        ("Mbi5124GFN-B --ma 10", "MBI5124 --ma 10 --package GFN"),
        ("MBI5025 --ma 20 --duty 25% --ambient -5°C", "MBI5025 --ma 20 --duty 0.25 --ambient -5"),
        ("MBI5025 --ma 20 --duty 1/8 --ambient -5 C", "MBI5025 --ma 20 --duty 0.125 --ambient -5"),
    ],
)
def test_calc_takes_what_people_type(calc, typed, plain):
    assert calc(typed) == calc(plain) and calc(plain)[0] == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("MBI5025 --ma 3V3", "write it as 20, 20mA or 12,5, not '3V3'"),
        ("MBI5025 --ma 20 --vdd 20mA", "3V3, not '20mA'"),
        ("MBI5025 --ohms 1,800", "1,800 has two readings: 1800 or 1.8?"),
        ("MBI5025 --ma 20 --duty 1/0", "25% or 1/4"),
    ],
)
def test_calc_guesses_at_no_number(calc, capsys, line, message):
    with pytest.raises(SystemExit):
        calc(line)
    assert message in capsys.readouterr().err


def test_the_command_alone_prints_the_help(capsys):
    assert main([]) == 0
    assert "choose R-EXT" in capsys.readouterr().out
    with pytest.raises(SystemExit, match="0"):
        main(["help", "CALC"])
    assert "--ohms" in capsys.readouterr().out


@pytest.mark.parametrize(
    "spelling", ["1800", "1k8", "1.8k", "1,8K", "1800R", "1800 ohms", "1.8 kΩ", "1k8Ω", "1.8e3"]
)
def test_calc_in_reverse(calc, spelling):
    assert "1800 ohm gives 10.33 mA" in calc(f"MBI5167 --ohms {spelling}")[1]


@pytest.mark.parametrize("chip", RANGES)
def test_a_3v3_board_with_a_5v_chip_is_out_of_spec(calc, chip):
    """The fault of esp-hub75 #51."""
    status, _, err = calc(f"{chip} --ma 10 --vdd 5 --logic 3.3")
    assert status == 1 and "3.3 V board is out of spec" in err and "74AHCT125" in err
    # With the board not named it is a warning, since a buffer may be there.
    status, out, _ = calc(f"{chip} --ma 10 --vdd 5")
    assert status == 0 and "3.3 V board is out of spec" in out and "74AHCT125" in out
    status, out, _ = calc(f"{chip} --ma 10 --vdd 5 --logic 5")
    assert status == 0 and "out of spec" not in out


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("MBI5124 --ma 20 --vdd 3.3", "1 to 10 mA on 3.3 V"),
        ("MBI5025 --ma 45 --package GP", "over the rated 150 C"),
        ("MBI5025 --ma 20 --vdd 9", "not 9 V"),
        ("MBI5025 --ohms 0", "ohms must be from"),
        ("MBI5025 --ma inf", "ma must be from"),
        ("MBI5025 --ma 20 --series E6", "12, 24 or 96"),
        ("MBI5025 --ma 20,15,10", "one number for MBI5025"),
        ("WS2812 --ma 20", "one of MBI5025"),
        ("MBI5025GM --ma 20", "packages are GD, GF, GP, GTS"),
        ("MBI5025GP --ma 20 --package GF", "says GP, and --package GF"),
        ("MBI5025 20mA 3V3 5V", "say which option 5V is"),
    ],
)
def test_calc_fails_with_the_reason(calc, line, reason):
    status, _, err = calc(line)
    assert status == 1 and reason in err


def test_the_manual_shows_what_calc_prints(capsys):
    page = (Path(__file__).parents[1] / "docs" / "parts.md").read_text(encoding="utf-8")
    examples = re.findall(r"^\$ mbi-drivers (.*)\n([^`]*)```", page, re.MULTILINE)
    assert examples
    for command, output in examples:
        main(command.split())
        assert capsys.readouterr().out == output
