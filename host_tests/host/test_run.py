"""`mbi-drivers run`, as a user calls it."""

import itertools
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from rigs.run_command import last_picture, run_fixture  # noqa: F401
from vcd.reader import TokenKind, tokenize

from mbi_drivers._host.cli import main

ROOT = Path(__file__).parents[2]
SINKS = "leds = MBI5025(BitBang(2, 3), 4, 5)\n"
PANEL = "Matrix(MBI5025({bus}(2, 3), 4, 5, chips={chips}), {options})"


@pytest.mark.parametrize(
    "wiring",
    [
        "BitBang(2, 3), 4, 5",
        "PIOBus(2, 3), le=4",
        "BitBang(Pin(2), Pin('GP3')), oe=Pin(5), le=Pin(4, Pin.OUT)",
        "SPI(0), 4, 5",
        "SPIBus(SPI(0, sck=Pin(2), mosi=Pin(3))), 16, 5",
        "SoftSPI(sck=Pin(2), mosi=Pin(3), miso=Pin(6)), 4",
    ],
)
def test_micropython_wiring_is_learnt(run, wiring):
    output = run(f"from machine import Pin, SPI, SoftSPI\nMBI5167({wiring}, chips=2).value = 0x103")
    assert last_picture(output) == ["##......#......."]


@pytest.mark.parametrize(
    "bus", ["BitBang(GP2, GP3)", "PIOBus(GP2, GP3)", "busio.SPI(GP2, MOSI=GP3)"]
)
def test_circuitpython_wiring_is_learnt_and_pwm_dims(run, bus):
    output = run(
        f"""
        import busio, digitalio
        from board import GP2, GP3, GP4, GP5
        leds = MBI5167({bus}, digitalio.DigitalInOut(GP4), GP5)
        leds.value = 5
        leds.brightness = 0.1
        while True: time.sleep(1)
    """,
        "--seconds",
        0.2,
    )
    assert last_picture(output) == ["+.+....."]


@pytest.mark.parametrize("bus", ["BitBang", "PIOBus"])
def test_a_strip_shows_the_colours_that_were_meant(run, bus):
    output = run(f"""
        strip = MBI6020({bus}(2, 3), 6, order="GBR")
        strip[:5] = [0xFF0000, 0x00FF00, 0x0000FF, 0xFFFFFF, 0x080800]
    """)
    assert last_picture(output) == ["RGBWy."]


@pytest.mark.parametrize("bus", ["BitBang", "PIOBus"])
def test_sdo_answers(run, bus):
    output = run(f"""
        leds = MBI5124({bus}(2, 3, sdo=6), 4, 5, chips=2)
        leds.configure([1, 2])
        print(leds.count_chips(), leds.read_config())
    """)
    assert "2 [1, 2]\n" in output


@pytest.mark.parametrize("bus", ["BitBang", "PIOBus"])
@pytest.mark.parametrize(
    "options",
    [
        "rows=[6, 7, 8], columns=[9, 2, 5]",
        "rows=[8, 7, 6], active_high=True, columns=range(3), rotation=90",
        "address=[6, 7], height=3, columns=range(3), rotation=180, mirror=True",
    ],
)
def test_a_matrix_hangs_upright_and_scans_under_an_empty_loop(run, bus, options):
    source = f"""
        matrix = {PANEL.format(bus=bus, chips=1, options=options)}
        matrix.hline(0, 0, 3, 1)
        matrix.pixel(0, 1, 1)
        matrix.show()
        while True: pass
    """
    picture = last_picture(run(source, "--seconds", 0.2))
    assert [row.replace("*", "#") for row in picture] == ["###", "#..", "..."]


def test_pio_scans_a_large_gray_matrix_and_stops_dark(run):
    source = f"""
        matrix = {PANEL.format(bus="PIOBus", chips=2, options="address=[6, 7, 8, 9], bits=8")}
        for x, level in enumerate((1, 30, 90, 255)):
            matrix.pixel(28 + x, 15, level)
        matrix.show()
        time.sleep(0.1001)
        matrix.deinit()
    """
    output = run(source)
    assert "\n".join(["  " + "." * 32] * 15 + ["  " + "." * 28 + ":+*#"]) in output
    assert last_picture(output) == ["." * 32] * 16


def test_pio_is_refused_where_a_board_would_refuse_it(run):
    assert "RP2040" in run("PIOBus(2, 3)", "--board", "ESP32", status=1)
    panel = PANEL.format(bus="PIOBus", chips=500, options="address=[6, 7, 8], bits=8")
    assert "flicker" in run(panel, status=1)


@pytest.mark.parametrize("bus", ["PIOBus", "BitBang"])
@pytest.mark.parametrize("rows", ["rows=[9, 0]", "row_channels=[0, 15]"])
def test_rows_may_be_on_any_pins_or_in_the_chain(run, bus, rows):
    source = PANEL.format(bus=bus, chips=1, options=rows + ", columns=range(1, 5)")
    source = f"m = {source}; m.pixel(0, 0, 1); m.pixel(3, 1, 1); m.show()"
    assert last_picture(run(source, "--seconds", "0.2")) == ["#...", "...#"]


def test_a_new_driver_on_old_pins_replaces_the_chips(run):
    output = run("""
        MBI6020(BitBang(2, 3), 2).deinit()
        MBI5025(BitBang(2, 3), 4, 5).deinit()
        MBI5167(BitBang(2, 3), 4, 5)[7] = 1
    """)
    assert last_picture(output) == [".......#"]


def test_two_chains_share_a_bus(run):
    output = run("""
        import machine
        spi = machine.SPI(0)
        first, second = MBI5167(spi, 4), MBI5167(spi, 5)
        first[0] = second[1] = 1
    """)
    assert last_picture(output) == ["#.......", ".#......"]


def test_violations_are_shown_counted_and_fail_the_run(run):
    source = f"""{SINKS}
from machine import Pin
for _ in range(10):
    Pin(4).on(); Pin(2).on(); Pin(2).off(); Pin(4).off()
"""
    output = run(source, status=1)
    assert output.count("violation: clock-under-le at") == 3
    assert "Violations: 10 clock-under-le." in output


def test_the_time_limit_passes_the_programs_own_handlers(run):
    source = """
        try:
            while True:
                try:
                    time.sleep(3600)
                except:
                    pass
        finally:
            print(time.ticks_ms(), time.localtime()[3:6])
    """
    assert run(source, "--seconds", 4).startswith("4000 (12, 35, 0)\n")


def test_asyncio_and_timers_run_on_the_virtual_clock(run):
    source = """
        import asyncio, machine
        async def tick():
            while True:
                await asyncio.sleep_ms(400)
                print("task", time.ticks_ms())
        asyncio.create_task(tick())
        machine.Timer(period=500, callback=lambda _: print("timer", time.ticks_ms()))
        asyncio.run(asyncio.sleep(100))
    """
    assert run(source, "--seconds", 0.9).startswith("task 400\ntimer 500\ntask 800\n")


def test_an_error_in_a_task_fails_the_run(run):
    source = """
        import asyncio
        async def fail():
            1 / 0
        asyncio.create_task(fail())
        asyncio.run(asyncio.sleep(100))
    """
    assert "ZeroDivisionError" in run(source, status=1)


def test_adafruits_animations_run_on_the_virtual_clock(run):
    source = """
        import board
        from adafruit_led_animation.animation.blink import Blink
        blink = Blink(MBI6020(BitBang(board.GP2, board.GP3), 2), 0.6, (0, 0, 255))
        while True:
            blink.animate()
            time.sleep(0.01)
    """
    assert re.findall(r"^  (..)$", run(source, "--seconds", 1.5), re.M) == ["BB", "..", "BB"]


@pytest.mark.parametrize(
    "options, answer",
    [
        ("", "micropython rp2 machine"),
        ("--board esp32c3", "micropython esp32 machine"),
        ("--board pico2 --firmware circuitpython", "circuitpython RP2350 board"),
        ("--board raspberry_pi", f"cpython {sys.platform} board"),
    ],
)
def test_a_programs_own_modules_see_the_board_it_poses_as(run, tmp_path, options, answer):
    (tmp_path / "extra").mkdir()
    (tmp_path / "extra" / "probe.py").write_text(
        "import sys\n"
        "try: import machine; port = 'machine'\n"
        "except ImportError: import board; port = 'board'\n"
        "print(sys.implementation.name, sys.platform, port)\n"
    )
    assert run("import probe", "--lib", tmp_path / "extra", *options.split()).startswith(answer)
    assert not list(tmp_path.rglob("*.pyc"))


def test_the_stand_ins_leave_nothing_behind(run):
    import mbi_drivers
    from mbi_drivers import MBI5025, PIOBus

    before = sys.modules.get("board"), sys.modules["time"], list(sys.path), __import__
    run("import board, digitalio\nMBI5025(PIOBus(board.GP2, board.GP3), board.GP4)")
    assert (sys.modules.get("board"), sys.modules["time"], sys.path, __import__) == before
    assert (mbi_drivers.MBI5025, mbi_drivers.PIOBus) == (MBI5025, PIOBus)
    with pytest.raises(ImportError):
        import machine  # noqa: F401


@pytest.mark.parametrize(
    "source, message",
    [
        ("MBI5025(BitBang(2, 3), 4, chips=0)", "ValueError: chips must be"),
        ("MBI6020(BitBang(2, 3), 5, order='XYZ')", "ValueError: order must be"),
        ("MBI6020('spi', 5)", "bus must be"),
        ("import machine; machine.Pin(99)", "has no pin 99; --board"),
        ("import board; board.IO4", "has no pin 'IO4'; --board"),
        ("import machine, board", "'board': micropython has none; --firmware"),
        ("import board, digitalio\n[digitalio.DigitalInOut(board.GP2) for _ in 'ab']", "in use"),
    ],
)
def test_a_programs_error_is_told_as_the_board_would_tell_it(run, source, message):
    output = run(source, status=1)
    assert message in output and 'main.py", line' in output and "_host" not in output


def test_bad_arguments(run, tmp_path, capsys):
    assert "not a Python program" in run("def", status=1)
    assert "folder that exists" in run("", "--gif", tmp_path / "no" / "a.gif", status=1)
    assert "is the script" in run("", "--vcd", tmp_path / "main.py", status=1)
    assert "not a folder" in run("", "--lib", tmp_path / "no", status=1)
    assert "raspberry_pi" in run("", "--firmware", "blinka", status=1)
    assert "was not written" in run("", "--gif", tmp_path / "a.gif", status=1)
    assert "exited with 3" in run("raise SystemExit(3)", status=1)
    assert main(["run", str(tmp_path / "missing.py")]) == 1
    for seconds in "0", "nan", "soon":
        with pytest.raises(SystemExit):
            run("", "--seconds", seconds)
        assert "from 0.1 up" in capsys.readouterr().err


def test_the_gif_has_the_colours_and_their_times(run, tmp_path):
    source = """
        strip = MBI6020(PIOBus(2, 3), 1)
        strip[0] = 0xFF0000
        time.sleep(0.5)
        strip[0] = 0x0000FF
        time.sleep(10)
    """
    run(source, "--gif", tmp_path / "a.gif", "--seconds", 2)
    seen = []
    with Image.open(tmp_path / "a.gif") as gif:
        for frame in range(gif.n_frames):
            gif.seek(frame)
            peaks = [high > 240 for _, high in gif.convert("RGB").getextrema()]
            seen.append((peaks, gif.info["duration"]))
    assert seen == [([True, False, False], 440), ([False, False, True], 1520)]


def test_the_vcd_has_the_bits_on_named_wires(run, tmp_path):
    source = "leds = MBI5167(PIOBus(2, 3, sdo=6), 4, 5)\nleds.value = 0xA7\nleds.value = 0x31"
    run(source, "--vcd", tmp_path / "a.vcd")
    names, levels, sdi, sdo, now, rose_at = {}, {}, "", "", 0, None
    with (tmp_path / "a.vcd").open("rb") as file:
        for token in tokenize(file):
            if token.kind is TokenKind.VAR:
                names[token.var.id_code] = token.var.reference
            elif token.kind is TokenKind.CHANGE_TIME:
                now = token.time_change
            elif token.kind is TokenKind.CHANGE_SCALAR:
                name, level = names[token.scalar_change.id_code], token.scalar_change.value
                levels[name] = level
                assert name != "SDO" or now != rose_at
                if (name, level) == ("CLK", "1"):
                    sdi, sdo, rose_at = sdi + levels["SDI"], sdo + levels["SDO"], now
    assert sorted(names.values()) == ["CLK", "LE", "OE", "SDI", "SDO"]
    assert (int(sdi[-16:], 2), int(sdo[-8:], 2)) == (0xA731, 0xA7)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_live_in_a_terminal_until_ctrl_c(tmp_path):
    script = tmp_path / "main.py"
    script.write_text(
        f"from mbi_drivers import *\n{SINKS}Dimmer(leds)[0] = 255\nprint('hello')\nwhile 1: pass"
    )
    ours, theirs = os.openpty()
    environment = {**os.environ, "TERM": "xterm", "COLORTERM": "truecolor", "NO_COLOR": ""}
    command = [sys.executable, "-X", "utf8", "-m", "mbi_drivers", "run", script]
    with subprocess.Popen(command, stdout=theirs, env=environment, cwd=ROOT) as process:
        os.close(theirs)
        try:
            screen = b""
            for goal in b"0.20 s", b"No violations":
                while goal not in screen:
                    screen += os.read(ours, 4096)
                if goal == b"0.20 s":
                    process.send_signal(signal.SIGINT)
            assert process.wait(30) == 0
        finally:
            process.kill()
            os.close(ours)
    text = screen.decode()
    red, green, _ = map(int, re.findall(r"  \x1b\[38;2;(\d+);(\d+);(\d+)m●", text)[-1])
    assert red > 2 * green
    assert "hello" in text and "\x1b[3A" in text and text.rindex("?25h") > text.rindex("?25l")


def test_the_readmes_picture_can_be_made_again(tmp_path, capsys):
    manual = (ROOT / "docs" / "testing.md").read_text()
    script, seconds = re.search(r"run (\S+) --seconds (\S+) --gif docs/first", manual).groups()
    made = tmp_path / "a.gif"
    assert main(["run", str(ROOT / script), "--seconds", seconds, "--gif", str(made)]) == 0
    with Image.open(made) as new, Image.open(ROOT / "docs" / "first-light.gif") as old:
        assert (new.size, new.n_frames) == (old.size, old.n_frames)


def test_the_manual_lists_every_violation():
    paths = [*ROOT.glob("mbi_drivers/sim/*.py"), *ROOT.glob("stubs/**/*.py")]
    source = "".join(path.read_text() for path in paths)
    reported = set(re.findall(r'(?:report|too_short)\(\s*"([a-z-]+)"', source))
    table = (ROOT / "docs" / "testing.md").read_text().partition("## Violations")[2]
    cells = re.findall(r"^\| (`.*?`) \|", table, re.M)
    assert set(itertools.chain(*(re.findall("`(.*?)`", cell) for cell in cells))) == reported
