"""A sink's brightness under real firmware: PWM on /OE, its neighbours, and a soft reset."""

import re

import pytest
from rigs.emulator import CIRCUITPYTHON, MICROPYTHON, BoardError
from rigs.emulator.fixtures import on
from rigs.firmware import PICOS, Rig
from rigs.waveform_times import periods, pulses

LIT_SINK = "bus = mbi.BitBang(CLK, SDI); leds = mbi.MBI5167(bus, LE, OE); leds.fill(1)"
QUARTER_DUTY = {
    MICROPYTHON: "other = machine.PWM(machine.Pin({gpio}), freq={hertz}, duty_u16=16384)",
    CIRCUITPYTHON: "import pwmio; "
    "other = pwmio.PWMOut(pin({gpio}), frequency={hertz}, duty_cycle=16384)",
}


def light(rig, chain):
    rig.board.sleep(0.001)
    return rig.exposure(chain, 0.002)[1]


@on()
def test_brightness_is_hardware_pwm_on_oe(target):
    rig = Rig(target)
    chain = rig.sinks("MBI5167")
    rig.run(LIT_SINK)
    for brightness in 0.25, 0.9, 0.00001, 1, 0:
        rig.run(f"leds.brightness = {brightness}")
        rig.board.sleep(0.001)
        changes = rig.board.record(rig.pins.oe)
        assert light(rig, chain) == pytest.approx(brightness, abs=0.002)
        assert bool(pulses(changes, 0)) == (0 < brightness < 1)
    rig.run("leds.brightness = 0.5; leds.deinit()")
    assert rig.board.level(rig.pins.oe) != 0
    assert rig.bench.violations == []


@on()
def test_a_soft_reset_never_brightens_a_sink_or_lights_a_dark_one(target):
    rig = Rig(target)
    for setting, brightness in (
        ("leds.brightness = 0.1", 0.1),
        ("leds.brightness = 0.9", 0.9),
        ("leds.brightness = 0.1; leds.enabled = False", 0),
        ("leds.brightness = 0.5; leds.brightness = 0", 0),
    ):
        chain = rig.sinks("MBI5167")
        rig.run(f"{LIT_SINK}; {setting}")
        assert light(rig, chain) == pytest.approx(brightness, abs=0.002)
        rig.board.soft_reset()
        assert brightness or chain.exposure[1] == 0, f"it flashed, after {setting}"
        assert light(rig, chain) <= brightness * 1.02, setting
        rig.prepare()


@on(*PICOS)
def test_two_sinks_share_a_pwm_slice(target):
    rig = Rig(target, {"le": 5, "oe": 6, "spare": [12, 7]})
    chains = rig.sinks("MBI5167"), rig.second_chain("MBI5167")
    rig.run(f"{LIT_SINK}; second = mbi.MBI5167(bus, pin(12), pin(7)); second.fill(1)")
    for step, *expected in (
        ("leds.brightness = 0.25; second.brightness = 0.5", 0.25, 0.5),
        ("leds.brightness = 1", 1, 0.5),
        ("leds.brightness = 0.75; second.enabled = False", 0.75, 0),
        ("second.enabled = True; leds.deinit()", 0, 0.5),
    ):
        rig.run(step)
        assert [light(rig, chain) for chain in chains] == pytest.approx(expected, abs=0.002), step


@on(*PICOS)
@pytest.mark.parametrize(("gpio", "hertz"), [(4, 50), (21, 2000)])
def test_a_slice_that_cannot_be_shared_is_refused(target, gpio, hertz):
    """GP4 has the same counter as GP5, and GP21 the same duty too."""
    rig = Rig(target, {"sdo": 14, "oe": 5})
    chain = rig.sinks("MBI5167")
    rig.run(QUARTER_DUTY[target.firmware].format(gpio=gpio, hertz=hertz))
    rig.run(LIT_SINK)
    with pytest.raises(BoardError) as raised:
        rig.run("leds.brightness = 0.5")
    message = str(raised.value).splitlines()[-1]
    assert message.startswith("RuntimeError")
    assert {"5", str(gpio)} <= set(re.findall(r"\d+", message)), message
    assert (light(rig, chain), rig.value("leds.brightness")) == (1, 1)
    rig.run("leds.deinit()")
    changes = rig.board.record(gpio)
    rig.board.sleep(2.1 / hertz)
    assert periods(changes)[0] == pytest.approx(1e9 / hertz, rel=0.01)
    assert pulses(changes, 1)[0][1] == pytest.approx(0.25e9 / hertz, rel=0.01)
