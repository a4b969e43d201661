"""The bench's clock, its mock pins and buses, and the firmware behind them."""

import os
import subprocess
import sys
import tracemalloc
from pathlib import Path

import pytest
from rigs.emulator.firmware import unix_micropython

from mbi_drivers.sim import Bench


@pytest.fixture
def bench():
    return Bench()


def record(bench):
    changes = []
    bench.watch(lambda *change: changes.append(change))
    return changes


def test_a_pin_floats_until_it_is_an_output(bench):
    changes, pin = record(bench), bench.pin(2)
    pin.on()
    pin.init(pin.OUT)
    pin(0)
    pin.init(pin.IN, pin.PULL_UP)
    assert changes == [(2, 1, 200), (2, 0, 300), (2, None, 400)]
    assert pin.value() == 1


def test_a_digital_pin_is_strict(bench):
    pin = bench.digital_pin(2)
    with pytest.raises(AttributeError, match="switch_to_output"):
        pin.value = True
    with pin:
        pin.switch_to_output(True)
        assert (bench.level(2), pin.value) == (1, True)
    assert bench.level(2) is None
    with pytest.raises(ValueError, match="deinitialised"):
        pin.switch_to_output()


@pytest.mark.parametrize("polarity", [0, 1])
@pytest.mark.parametrize("phase", [0, 1])
def test_spi_modes(bench, polarity, phase):
    spi, samples = bench.spi("sck", "mosi"), []
    spi.init(2_000_000, polarity=polarity, phase=phase)

    def sample(net, level, time_ns):
        if net == "sck" and (level != polarity) != phase:
            samples.append((time_ns, bench.level("mosi")))

    bench.watch(sample)
    spi.write(b"\xa5\x0f")
    assert "".join(str(bit) for _, bit in samples) == "1010010100001111"
    assert {after[0] - before[0] for before, after in zip(samples, samples[1:])} == {500}
    assert (bench.level("sck"), bench.level("mosi")) == (polarity, 1)


def test_machine_spi_shows_its_real_rate_only_in_repr(bench):
    spi = bench.spi(2, 3, rate=lambda hz: hz * 0.8)
    spi.init(baudrate=10_000_000)
    spi.init(phase=1)
    assert "baudrate=8000000, polarity=0, phase=1" in repr(spi)
    assert not hasattr(spi, "frequency") and not hasattr(spi, "baudrate")


def test_busio_needs_its_lock_and_resets_what_is_omitted(bench):
    spi = bench.busio_spi(2, 3)
    for call in spi.configure, lambda: spi.write(b"x"):
        with pytest.raises(RuntimeError, match="lock"):
            call()
    assert spi.try_lock() and not spi.try_lock()
    spi.configure(baudrate=5_000_000, polarity=1)
    spi.configure()
    assert (spi.frequency, bench.level(2)) == (100_000, 0)


@pytest.mark.parametrize("rate, names", [(10_000_000, set()), (25_000_000, {"clock-to-sdo"})])
def test_spi_reads_sdo_once_it_has_settled(bench, rate, names):
    bench.sinks("MBI5124", clk=2, sdi=3, le=4, sdo=6)
    spi, read = bench.busio_spi(2, 3, 6), bytearray(5)
    spi.try_lock()
    spi.configure(baudrate=rate)
    spi.write(b"-\x12\x34-", start=1, end=3)
    spi.write_readinto(b"\x56\0\0", read, in_start=1, in_end=4)
    assert read == b"\0\x12\x34\x56\0"
    assert {violation.name for violation in bench.violations} == names


def test_pwm_dims_and_a_pin_takes_its_net_back(bench):
    chain = bench.sinks("MBI5167", clk=2, sdi=3, le=4, oe=5, power_up=1)
    pin = bench.digital_pin(5)
    pwm = pin._firmware.PWM(pin, freq=2000, duty_u16=65535)
    for duty in 49151, 0, 1000, 65535, 30000:
        pwm.duty_u16(duty)
        chain.reset_exposure()
        bench.sleep(0.01)
        assert chain.exposure[0] == pytest.approx(1 - duty / 65535)
    pin.switch_to_output(True)
    changes = record(bench)
    pwm.duty_u16(5)
    bench.sleep(0.01)
    assert (changes, chain.lit, bench.violations) == ([], [], [])


def test_timers_fire_only_in_sleep_and_never_nested(bench):
    firmware, fired = bench.pin(0)._firmware, []

    def tick(timer):
        fired.append(bench.now_ns / 1e6)
        bench.sleep(0.003 if len(fired) == 2 else 0)

    timer = firmware.Timer(0)
    timer.init(period=2, mode=timer.PERIODIC, callback=tick)
    bench.sleep(0.009)
    firmware.sleep_us(10_000)
    assert fired == [2, 4, 7, 8]
    bench.sleep(0.001)
    timer.deinit()
    bench.sleep(1)
    assert fired == [2, 4, 7, 8, 19, 20]


def test_ticks_wrap(bench):
    firmware = bench.spi(2, 3)._firmware
    bench.sleep(1073.7)
    before = firmware.ticks_us()
    bench.sleep(0.1)
    assert firmware.ticks_us() < before
    assert firmware.ticks_diff(firmware.ticks_us(), before) == 100_000


def test_time_never_runs_backwards(bench):
    bench.drive(2, 1, 50.5)
    for call in lambda: bench.drive(2, 0, 50), lambda: bench.sleep(-1):
        with pytest.raises(ValueError):
            call()
    assert (bench.now_ns, bench.level(2)) == (50.5, 1)


def test_memory_stays_flat_on_an_endless_stream(bench):
    bench.on_violation = lambda violation: None
    bench.sinks("MBI5025", clk=2, sdi=3, le=4)
    bench.strip(1, clk=2, sdi=3)
    spi, le = bench.spi(2, 3), bench.pin(4)
    le.init(le.OUT)

    def peak(frames):
        for frame in frames:
            spi.write(frame.to_bytes(2, "big"))
            le.on()
            le.off()
        return tracemalloc.get_traced_memory()[1]

    tracemalloc.start()
    try:
        assert peak(range(600)) * 1.5 > peak(range(600, 2400))
    finally:
        tracemalloc.stop()


PROGRAM = """
import sys
from mbi_drivers.sim import Bench
bench = Bench()
chain = bench.sinks("mbi5124", clk=2, sdi=3, le=4, oe=5, chips=5)
panel = bench.matrix(chain, address=[8, 9])
hub = bench.panel(
    16, 16, rgb=[3] * 6, address=[2, 3, 8], clk=2, le=4, oe=5, mapping="spiral", rows="shift-AB"
)
strip = bench.strip(1, clk=2, sdi=3)
spi, le = bench.spi(2, 3), bench.pin(4)
spi.init(phase=1)
bench.sleep(0.001)
spi.write(bytes.fromhex("FC00FC008000000300020001"))
le.init(le.OUT, value=1)
le.off()
le._firmware.PWM(bench.pin(5), freq=1000, duty_u16=30000)
bench.sleep(0.0035)
print(chain, chain.config, panel.lit, "%.6f" % sum(panel.exposure[0]), strip.levels)
print(hub, hub.lit, hub.config["G"], "%.6f" % sum(sum(map(sum, line)) for line in hub.exposure))
print(bench.violations)
print([name for name in sys.modules if name.startswith("mbi_drivers._")])
"""


@pytest.mark.skipif(not unix_micropython(), reason="needs the micropython command")
def test_micropython_agrees_with_cpython_and_no_driver_is_imported():
    environment = {**os.environ, "MICROPYPATH": str(Path(__file__).parents[2])}
    cpython, micropython = (
        subprocess.check_output([interpreter, "-c", PROGRAM], env=environment, text=True)
        for interpreter in (sys.executable, unix_micropython())
    )
    assert micropython == cpython
    assert "[(1, 2, 3)]" in cpython and "parity" in cpython and cpython.endswith("\n[]\n")


@pytest.mark.parametrize("pin_ns, names", [(100, []), (99, ["oe-pulse"])])
def test_a_mock_pin_is_by_default_slow_enough_for_the_slowest_oe(pin_ns, names):
    bench = Bench(pin_ns=pin_ns)
    bench.sinks("MBI5167", clk=2, sdi=3, le=4, oe=5)
    oe = bench.pin(5)
    oe.init(oe.OUT, value=0)
    oe.on()
    assert [violation.name for violation in bench.violations] == names
