"""CircuitPython on the ESP32 family. No emulator runs it, so the stand-ins hold its rules."""

import gc
import importlib
from types import SimpleNamespace

import pytest

from mbi_drivers._host.run.imports import STUBS
from mbi_drivers.testing import Board

CLK, SDI, LE, OE, SDO = 4, 5, 18, 21, 13


def stand_in(name):
    return importlib.import_module(f"{STUBS}.circuitpython.{name}")


def fail(*_):
    raise OSError(5)


@pytest.fixture
def esp(request, monkeypatch):
    """A board with CircuitPython 10.1 or later, where BitBang has to use hardware SPI."""
    with Board(getattr(request, "param", "esp32"), firmware="circuitpython") as board:
        import mbi_drivers

        monkeypatch.setattr(stand_in("bitbangio").SPI, "write", fail)
        pins = stand_in("microcontroller").pin
        yield SimpleNamespace(
            board=board,
            mbi=mbi_drivers,
            busio=stand_in("busio"),
            pin=lambda gpio: getattr(pins, f"GPIO{gpio}"),
        )
        gc.collect()
        assert board.violations == []


def sink(esp, name="MBI5124", oe=OE, **options):
    bus = esp.mbi.BitBang(esp.pin(CLK), esp.pin(SDI), sdo=esp.pin(SDO), **options)
    leds = getattr(esp.mbi, name)(bus, esp.pin(LE), oe and esp.pin(oe))
    return esp.board.chips[-1], leds


def names_of_violations(board):
    names = [violation.name for violation in board.violations]
    board.violations.clear()
    return names


@pytest.mark.parametrize("ending", ["deinit()", "garbage collection", "the end of code.py"])
def test_the_stand_in_reports_a_bus_that_ends_while_it_is_locked(esp, ending, tmp_path):
    spi = esp.busio.SPI(esp.pin(CLK), esp.pin(SDI))
    spi.try_lock()
    if ending == "deinit()":
        spi.deinit()
    elif ending == "garbage collection":
        del spi
        gc.collect()
    else:
        (tmp_path / "code.py").write_text("import board")
        esp.board.run(tmp_path / "code.py", seconds=0.01)
    assert ending in esp.board.violations[0].detail
    assert names_of_violations(esp.board) == ["spi-left-locked"]


def test_every_call_that_ends_bitbangs_own_bus_finds_it_unlocked(esp):
    chain, leds = sink(esp)
    assert len(esp.busio.SPI._on_esp32) == 1
    leds[2] = 1
    leds.configure("blue")
    assert (leds.count_chips(), leds.read_config(), chain.lit) == (1, [0xED6B], [2])
    leds.deinit()
    assert (chain.lit, len(esp.busio.SPI._on_esp32)) == ([], 0)


@pytest.mark.parametrize(
    "line",
    [
        "leds = mbi.MBI5025(bus, board.IO18, board.IO21); leds[0] = 1",
        "strip = mbi.MBI6020(bus, 2); strip[0] = 255",
        "dimmer = mbi.Dimmer(mbi.MBI5025(bus, board.IO18, board.IO21), bits=2); dimmer.refresh()",
    ],
)
@pytest.mark.parametrize("bus", ["mbi.BitBang", "busio.SPI"])
def test_code_py_may_end_without_deinit(esp, bus, line, tmp_path):
    source = f"import board, busio, mbi_drivers as mbi\nbus = {bus}(board.IO4, board.IO5)\n{line}"
    (tmp_path / "code.py").write_text(source)
    esp.board.run(tmp_path / "code.py", seconds=0.1)
    assert not esp.board.running and esp.board.chips and esp.board.violations == []


@pytest.mark.parametrize("call", ["configure", "_transfer"])
@pytest.mark.parametrize("own", [True, False], ids=["BitBang", "SPIBus"])
def test_ctrl_c_inside_a_write_leaves_the_bus_unlocked(esp, monkeypatch, own, call):
    pins = esp.pin(CLK), esp.pin(SDI)
    bus = esp.mbi.BitBang(*pins) if own else esp.busio.SPI(*pins)
    first = esp.mbi.MBI5025(bus, esp.pin(LE))
    esp.mbi.MBI5035(bus, esp.pin(OE))  # so that the first one has to configure the bus again

    def interrupt(*_, **__):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(esp.busio.SPI, call, interrupt)
        first[0] = 1
    (spi,) = esp.busio.SPI._on_esp32
    assert not spi._locked


@pytest.mark.parametrize("esp", ["esp32c3"], indirect=True)
def test_bitbang_uses_a_pin_loop_when_no_hardware_bus_is_free(esp):
    taken = esp.busio.SPI(esp.pin(6), esp.pin(7))
    with pytest.raises(ValueError, match="All SPI peripherals are in use"):
        esp.busio.SPI(esp.pin(0), esp.pin(1))
    leds = esp.mbi.MBI5025(esp.mbi.BitBang(esp.pin(CLK), esp.pin(SDI)), esp.pin(10))
    leds[7] = 1
    assert esp.board.chips[0].lit == [7] and list(esp.busio.SPI._on_esp32) == [taken]


def test_a_rate_that_the_hardware_would_round_up_stays_under_the_ceiling(esp):
    chain, leds = sink(esp, "MBI5025", baudrate=19_000_000)
    leds[1] = 1
    (spi,) = esp.busio.SPI._on_esp32
    assert (chain.lit, spi.frequency) == ([1], 16_000_000)


def test_a_dimmed_sink_goes_fully_dark_though_the_pwm_cannot_stay_high(esp):
    chain, leds = sink(esp, "MBI5167")
    leds.fill(1)
    for brightness, enabled in (0.5, 1), (0, 1), (0.25, 1), (0.25, 0), (1, 1), (1e-5, 1), (0, 0):
        leds.brightness, leds.enabled = brightness, enabled
        chain.reset_exposure()
        esp.board.sleep(0.01)
        lit = brightness * enabled
        assert chain.exposure[0] == (pytest.approx(lit, abs=0.002) if lit else 0)
    leds.deinit()
    stand_in("digitalio").DigitalInOut(esp.pin(OE))  # which raises if the pin is still held


@pytest.mark.parametrize("broken", [True, False], ids=["busio", "bitbangio"])
def test_a_chain_with_no_oe_stays_dark_when_its_released_pins_are_pulled_up(
    esp, monkeypatch, broken
):
    if not broken:
        monkeypatch.undo()
    chain, leds = sink(esp, "MBI5025", oe=None)
    leds.fill(1)
    bench, pin_class = esp.board._board.bench, stand_in("microcontroller").Pin
    release = pin_class._release

    def pull_up(pin):
        release(pin)
        bench._net(pin.id).pull = 1
        bench.drive(pin.id, 1, bench.now_ns + 1000)

    monkeypatch.setattr(pin_class, "_release", pull_up)
    leds.deinit()
    assert bench.level(LE) == 1 and chain.lit == []
    assert set(names_of_violations(esp.board)) <= {"clock-under-le"}
