"""`decode` does not blame a good signal, ignore a wrong input, or print control codes."""

import random
import re
import subprocess
import sys

import pytest
from rigs.decoding import decode
from rigs.waveforms import (
    ADDRESS,
    RGB,
    PanelWave,
    Waveform,
    archive,
    random_picture,
    sink_wave,
    strip_wave,
)

GRAY = "FC00 FC01 9001 CCCC BBBB AAAA 3333 2222 1111"
PICTURE = random_picture(random.Random(1), 16, 8, 2)


def panel_wave(wave=None, refreshes=3, **options):
    wave = wave or PanelWave()
    for _ in range(refreshes):
        wave.refresh(PICTURE, bits=2, **options)
    return wave


def pulse_oe(wave, count):
    for _ in range(count):
        wave.light(100)


def pwm_panel(gray_clocks, data=True, frame_command=False):
    wave = PanelWave()
    for row in range(24):
        wave.select(row % 8, 8)
        pulse_oe(wave, gray_clocks)
        if data:
            wave.shift([set(RGB)] * 16, under_le=1)
        if frame_command and row == 12:
            wave.shift([set()] * 3, under_le=3)
    return wave


@pytest.mark.parametrize("chip", [None, "MBI5124"])
@pytest.mark.parametrize(
    ("wave", "sign"),
    [
        (pwm_panel(138), "/OE pulses 138 times a row"),
        (pwm_panel(74, data=False), "/OE pulses 74 times a row"),
        (pwm_panel(1, frame_command=True), "frame commands"),
    ],
    ids=["gray clock", "still picture", "no gray clock"],
)
def test_a_panel_of_pwm_chips_is_named_and_not_blamed(wave, sign, chip):
    for since in 0, wave.now / 7:
        result = decode(wave.vcd(since=since), chip)
        assert (result.status, result.out) == (1, "")
        assert "their own PWM" in result.err and sign in result.err


@pytest.mark.parametrize("under_le", [0, 3])
def test_on_off_sinks_that_are_dimmed_through_oe_are_not_taken_for_pwm_chips(under_le):
    wave = PanelWave()
    for row in range(12):
        pulse_oe(wave.select(row % 4, 4).shift([set(RGB)] * 16, under_le), 40)
    result = decode(wave.vcd(), None)
    assert result.status == 0 and "W" * 16 in result.out


def add_noise(wave, rng, samples, share_high):
    for _ in range(samples):
        for net in wave.start:
            wave.set(net, int(rng.random() < share_high))
        wave.wait(10)
    for net, level in wave.start.items():
        wave.set(net, level)
    return wave


def traffic(chip, wave):
    if chip == "MBI6020":
        return wave.packet(GRAY, period=200).packet(GRAY, period=200).wait(2000)
    if chip:
        return wave.wait(2000).frame(0x00F1, period=200).frame(0x8000, period=200)
    return panel_wave(wave.wait(2000))


def idle(chip):
    if chip:
        return strip_wave() if chip == "MBI6020" else Waveform(clk=0, sdi=0, le=0, oe=0)
    wave = PanelWave()
    wave.now = 0
    return wave


def verdict(result):
    picture = re.findall(r"^[.RGBYCMWrgbycmw]+$", result.out, re.MULTILINE)
    return result.status, result.violations, result.frames, picture, "No refresh" in result.out


@pytest.mark.parametrize("end", ["first", "last"])
@pytest.mark.parametrize("chip", ["MBI5025", "MBI5124", "MBI6020", None])
def test_noise_at_either_end_changes_no_verdict(chip, end):
    """The fault of sigrok-dumps' led/hub75, whose last 256 samples are random."""
    rng = random.Random(3)
    clean = decode(traffic(chip, idle(chip)).session(100e6, width=2), chip)
    assert clean.status == 0 and "left out: the lines" not in clean.out
    for form in "session", "vcd", "csv":
        noise = rng, rng.randint(40, 600), rng.uniform(0.2, 0.5)
        if end == "first":
            wave = traffic(chip, add_noise(idle(chip), *noise))
        else:
            wave = add_noise(traffic(chip, idle(chip)), *noise)
        options = {"width": 2} if form == "session" else {}
        result = decode(getattr(wave, form)(rate=100e6, **options), chip)
        assert verdict(result) == verdict(clean), result.out
        assert re.search(f"The {end} [\\d.]+ us are left out", result.out)


def test_noise_in_the_middle_and_a_fault_at_the_very_end_still_count():
    wave = add_noise(traffic("MBI5025", idle("MBI5025")), random.Random(4), 100, 0.5)
    assert decode(traffic("MBI5025", wave).session(100e6)).violations
    wave = sink_wave().frame(1).frame(0x5555, period=20)
    result = decode(wave.vcd(rate=100e6, until=wave.now - 6000))
    assert "clock-too-fast" in result.violations and "left out" not in result.out


@pytest.mark.parametrize("chip", [None, "MBI5124"])
@pytest.mark.parametrize("rows", ["binary", "direct", "SM5266P", "SM5368", "shift-AB", "shift-AC"])
def test_a_panels_capture_may_be_cut_anywhere(rows, chip):
    rng = random.Random(5)
    wave = PanelWave(rows).word(16, 4, R=0x7D6B, G=0xF16B, B=0xED6B)
    start_up = wave.now
    panel_wave(wave, refreshes=5)
    options = ["--rows", rows, "--size", "16x8"]
    whole = verdict(decode(wave.vcd(), chip, *options))
    assert whole[0] == 0
    cuts = [start_up - 350 - 100 * clocks for clocks in range(1, 5)]
    for since in cuts + [rng.uniform(0, wave.now / 4) for _ in range(6)]:
        until = rng.uniform(0.8, 1) * wave.now
        result = decode(wave.vcd(since=since, until=until), chip, *options)
        assert verdict(result) == whole, result.out


HOSTILE = "\x1b]0;x\x07\x1b[2J\x9b1m\u202e"
SHOWN = r"\x1b]0;x\x07\x1b[2J\x9b1m\u202e"
WAVE = sink_wave().frame(1).frame(2)


def session(name, member="logic-1", data="0"):
    probes = f"probe1={name}\nprobe2=sdi\nprobe3=le"
    metadata = f"[device 1]\ncapturefile={member}\nsamplerate=1 MHz\n{probes}"
    return archive({"metadata": metadata, member: data}, method=0)


@pytest.mark.parametrize(
    "content",
    [
        WAVE.vcd(names={"clk": f"clk {HOSTILE}"}),
        WAVE.vcd(names={"clk": HOSTILE}),
        WAVE.vcd(names={"clk": f"clk {HOSTILE}", "sdi": f"clk {HOSTILE}!"}),
        WAVE.vcd(names={"sdi": "clk"}).replace("module top", f"module {HOSTILE}"),
        WAVE.vcd() + HOSTILE + "\n",
        WAVE.csv(8e6).replace("clk", f"clk {HOSTILE}"),
        WAVE.csv(8e6) + f"1,{HOSTILE},0,0\n",
        session(f"clk {HOSTILE}"),
        session(f"clk {HOSTILE}\n  3 frames, 0 violations"),
        session("clk", HOSTILE, "sound").replace(b"sound", b"wrong"),
    ],
    ids=range(10),
)
def test_control_codes_from_a_file_are_shown_as_text(content):
    result = decode(content)
    printed = result.out + result.err
    assert SHOWN in printed and printed.replace("\n", "").isprintable()
    assert "\n3 frames" not in printed


def test_a_files_own_name_is_shown_as_text_on_any_terminal(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    command = [sys.executable, "-m", "mbi_drivers", "decode", "--chip", "MBI5025"]
    missing = subprocess.run([*command, "\x1b[2J"], capture_output=True, text=True)
    assert r"cannot read \x1b[2J" in missing.stderr
    path = tmp_path / "capture"
    path.write_text(WAVE.vcd(names={"clk": "clk 时钟"}), encoding="utf-8")
    assert r"CLK=clk \u65f6\u949f" in subprocess.check_output([*command, path], text=True)


@pytest.mark.parametrize(
    ("content", "options", "note"),
    [
        (WAVE.vcd(), "MBI5025 --chips 2 --quiet", "1 frame did not have one clock for each"),
        (sink_wave().frame(1, 20).frame(1, 20).vcd(), "MBI5025 --quiet", "2 frames did not have"),
        (WAVE.session(8e6), "MBI5025 --samplerate 4M", "overrides the file's own rate, 8 MHz"),
        (WAVE.vcd().replace('\n1"', '\nz"'), "MBI5025", "Some levels in the file are unknown"),
        (WAVE.csv(8e6) + "1,0,,0\n", "MBI5025", "Some levels in the file are unknown"),
        (panel_wave().vcd(), "HUB75 --size 32x8", "16 columns, which is not a whole number"),
        (panel_wave().vcd(), "HUB75 --size 16x4", f"does not use {ADDRESS[1]}, but the capture"),
    ],
    ids=range(7),
)
def test_an_input_that_does_not_fit_the_capture_is_pointed_out(content, options, note):
    assert note in decode(content, *options.split()).out


def test_a_capture_that_fits_its_options_gets_no_such_note():
    assert len(decode(WAVE.session(8e6), "MBI5025", "--samplerate", "8M").out.splitlines()) == 5
    quiet = decode(panel_wave().vcd(), "HUB75", "--size", "16x8", "--quiet")
    assert len(quiet.out.splitlines()) == 4


def test_a_row_of_too_many_clocks_is_refused():
    result = decode(PanelWave().shift([set()] * 4100).vcd(), None)
    assert "4100 clocks, and the limit is 4096" in result.err
