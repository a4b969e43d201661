"""The bring-up program's report, on virtual chips that are wired wrongly or behave otherwise."""

import re
import sys
from types import SimpleNamespace

import pytest
from rigs.board_programs import BOARDS, EXAMPLES, Rig, edited
from rigs.i2s_model import board, make_board  # noqa: F401

# ruff: noqa: F811


@pytest.fixture(params=["micropython", "circuitpython"])
def rig(request):
    return Rig("esp32c3", request.param)


@pytest.fixture
def verdict(rig, tmp_path, capsys):
    """The report's last line."""

    def run(**settings):
        rig.run(edited("bring_up.py", tmp_path, **settings))
        return capsys.readouterr().out.splitlines()[-1]

    return run


@pytest.mark.parametrize("chip", ["MBI5025", "MBI5035", "MBI5124", "MBI5167"])
def test_a_good_chain(rig, verdict, chip):
    rig.sinks(chip, chips=3)
    assert verdict(CHIP=chip.lower(), CHIPS=3) == "Done: no fault that SDO can show."
    assert rig.bench.violations == []


def test_without_sdo_it_walks_and_claims_nothing(rig, verdict):
    chain = rig.sinks("MBI5124", sdo=None)
    assert verdict(CHIP="MBI5124", SDO_WIRED=False) == "Done: nothing was measured."
    assert all(chain.exposure)


def test_no_chip_or_no_sdo_wire(rig, verdict):
    rig.sinks("MBI5025", sdo=None)
    assert verdict().startswith("FAULT: nothing drives SDO")


@pytest.mark.parametrize(("one", "other"), [("clk", "sdi"), ("clk", "le"), ("sdi", "oe")])
def test_crossed_wires(rig, verdict, one, other):
    rig.sinks("MBI5025", **{one: rig.nets[other], other: rig.nets[one]})
    on = {"clk": "clk", "sdi": "sdi", one: other, other: one}
    clk, sdi = (on[role].upper().replace("OE", "/OE") for role in ("clk", "sdi"))
    assert f"the chip's CLK is on the board's {clk}, its SDI on {sdi}." in verdict()


@pytest.mark.parametrize(("wire", "level"), [("clk", "high"), ("sdi", "low")])
def test_a_loose_wire(rig, verdict, wire, level):
    rig.sinks("MBI5025", power_up=-1, **{wire: "loose"})
    assert verdict().startswith(f"FAULT: SDO stays {level}: check CLK, SDI")


def test_a_contact_that_comes_and_goes(rig, verdict):
    chain = rig.sinks("MBI5025", sdi="flaky")

    def relay(net, level, _):
        if net == rig.nets["sdi"] and chain.clocks < 200:
            rig.bench.drive("flaky", level)

    rig.bench.watch(relay)
    assert verdict().startswith("FAULT: the count is unsteady")


@pytest.mark.parametrize(
    ("chip", "chips", "fault"),
    [
        ("MBI5025", 3, "SDO counts 3 x MBI5025, not 1"),
        ("MBI5167", 1, "SDO answers after 8 bits"),
    ],
)
def test_another_chain_than_the_user_thinks(rig, verdict, chip, chips, fault):
    rig.sinks(chip, chips=chips)
    assert fault in verdict()


def test_a_loose_le_on_an_mbi5124(rig, verdict):
    rig.sinks("MBI5124", le="loose")
    assert "the commands do not arrive. Check LE" in verdict(CHIP="MBI5124")


def test_an_mbi5025_sold_as_an_mbi5124(rig, verdict):
    rig.sinks("MBI5025")
    assert "that these are MBI5124s" in verdict(CHIP="MBI5124")


@pytest.mark.parametrize("chips", [1, 2])
def test_chips_that_do_not_shift_under_le(rig, verdict, chips):
    chain = rig.sinks("MBI5124", chips=chips)

    def unshift(net, level, _):
        if net == rig.nets["clk"] and level and rig.bench.level(rig.nets["le"]):
            chain._shift >>= 1

    rig.bench.watch(unshift)
    assert "do not shift while LE is high" in verdict(CHIP="MBI5124", CHIPS=chips)


@pytest.mark.parametrize("slip", [lambda bits: bits >> 1, lambda bits: bits << 1 & 0xFFFF])
def test_chips_that_answer_a_clock_early_or_late(rig, verdict, slip):
    chain = rig.sinks("MBI5124")

    def on_frame(kind, _):
        if kind == "read-config":
            chain._shift = slip(chain._shift)

    chain.on_frame = on_frame
    assert "one clock out" in verdict(CHIP="MBI5124")


def test_chips_that_answer_in_the_other_order(rig, verdict):
    chain = rig.sinks("MBI5124", chips=2)

    def on_frame(kind, words):
        if kind == "read-config":
            chain._shift = words[0] << 16 | words[1]

    chain.on_frame = on_frame
    assert "the other order" in verdict(CHIP="MBI5124", CHIPS=2)


def test_every_listed_assumption_has_a_step(tmp_path, capsys):
    sinks = Rig("pico", "micropython")
    sinks.sinks("MBI5124")
    sinks.run(edited("bring_up.py", tmp_path, CHIP="MBI5124"))
    Rig("pico", "micropython").run(edited("bring_up_strip.py", tmp_path))
    page = (BOARDS.parent / "docs" / "assumptions.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| ([a-z][a-z0-9-]+) \|", page, re.MULTILINE)
    assert set(re.findall(r"\[([\w-]+)\]", capsys.readouterr().out)) == set(listed) != set()


@pytest.mark.parametrize(
    ("board", "firmware"), [("pico", "circuitpython"), ("esp32", "micropython")]
)
def test_the_zero_tail_step_sends_one(board, firmware, tmp_path):
    rig = Rig(board, firmware)
    strip = rig.strip(8)
    clocks_behind = []
    strip.on_packet = lambda *_: clocks_behind.clear()
    rig.bench.watch(lambda net, level, _: clocks_behind.append((net, level)))
    rig.run(edited("bring_up_strip.py", tmp_path))
    assert clocks_behind.count((rig.nets["clk"], 1)) == 8


def test_an_mbi5124_is_lit_before_its_first_command(rig, verdict):
    chain, frames = rig.sinks("MBI5124"), []
    chain.on_frame = lambda kind, _: frames.append(chain.lit if kind == "latch" else kind)
    verdict(CHIP="MBI5124")
    assert list(range(0, 16, 2)) in frames[: frames.index("read-config")]


def test_i2s_on_another_board_is_a_fault_that_names_the_way_out(rig, verdict):
    rig.sinks("MBI5025")
    assert re.match("FAULT: I2SBus needs .* use BitBang", verdict(TRY_I2S=True))


@pytest.fixture
def try_i2s(board, monkeypatch, capsys):
    """Runs the I2S step alone on the model of the block, and returns its report or its fault."""
    pins = SimpleNamespace(CLK=18, SDI=23, LE=21, OE=22, SDO=19)
    monkeypatch.setitem(sys.modules, "pins", pins)
    program = {}
    exec((EXAMPLES / "bring_up.py").read_text(encoding="utf-8").split("\ntry:")[0], program)
    program["read_sdo"] = lambda pull_up: board.bench.level(19)
    program["time"] = SimpleNamespace(
        sleep=lambda seconds: board.sleep(min(seconds, 0.015)), time_ns=lambda: board.now_ns
    )

    def run():
        try:
            program["check_i2s"]()
        except program["Fault"] as fault:
            return f"FAULT: {fault}"
        return capsys.readouterr().out

    return run


def test_the_i2s_step_passes_and_shows_a_ramp(board, try_i2s):
    chain, ramps = board.bench.sinks("MBI5025", clk=18, sdi=23, le=21, oe=22, sdo=19), []
    chain.on_frame = lambda _, value: ramps.append(value)
    report = try_i2s()
    assert "ok: what DMA sends" in report and "ok: I2S makes" in report
    assert 0xF800 in ramps  # the top bit of a ramp with gamma
    assert board.heap.pieces == {}


def test_the_i2s_step_finds_a_dead_block(board, try_i2s):
    board.block.starved = True
    assert "FAULT: I2S cannot scan here, as the transfer does not start" in try_i2s()


def test_the_i2s_step_finds_samples_on_other_signals(board, try_i2s):
    board.bench.sinks("MBI5025", clk=18, sdi=23, le=21, oe=22, sdo=19)
    board.block._data = range(166, 182)
    assert "do not reach the chips" in try_i2s()
    board.bench.violations.clear()


def test_the_i2s_step_finds_another_clock(board, try_i2s, monkeypatch):
    board.bench.sinks("MBI5025", clk=18, sdi=23, le=21, oe=22, sdo=19)
    monkeypatch.setattr("rigs.i2s_model.block._PLL_NS", 1e9 / 120e6)
    assert "its clock is not as assumed" in try_i2s()
