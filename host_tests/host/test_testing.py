"""`mbi_drivers.testing.Board`, as a user's tests call it."""

import builtins
import random
import sys
import textwrap
import threading
import traceback

import pytest

from mbi_drivers import MBI5167, BitBang, Matrix, PIOBus
from mbi_drivers.testing import Board

LEDS = "leds = MBI5167(BitBang(2, 3), 4, 5)\n"
CP_LEDS = "import board\nleds = MBI5167(BitBang(board.GP2, board.GP3), board.GP4, board.GP5)\n"


@pytest.fixture
def write(tmp_path):
    def write(*parts, name="main.py"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        source = "\n".join(map(textwrap.dedent, parts))
        path.write_text("import time; from mbi_drivers import *\n" + source)
        return path

    return write


@pytest.fixture
def board():
    with Board() as board:
        yield board
        assert not board.violations


def test_a_program_pauses_lit_and_goes_on(board, write):
    source = """
        with MBI5167(BitBang(2, 3), 4, 5) as leds:
            for step in range(8):
                leds.value = 1 << step
                time.sleep(0.1)
    """
    main = board.run(write(source), seconds=0.25)
    assert (board.chips[0].lit, main.step, board.now, board.running) == ([2], 2, 0.25, True)
    with pytest.raises(RuntimeError, match="still running"):
        board.run(write(source))
    board.sleep(0.3)
    assert board.chips[0].lit == [5]
    board.sleep(1)
    assert (board.chips[0].lit, board.now, board.running) == ([], 1.55, False)


@pytest.mark.parametrize(
    "endless",
    [
        "while True: pass",
        "for _ in iter(int, 1): pass",
        "sum(0 for _ in iter(int, 1))",
        "for _ in iter(int, 1):\n try: time.sleep(9)\n except BaseException: pass",
        "import machine\ndef stuck(_):\n while True: pass\nmachine.Timer(period=1, callback=stuck)",
        "import _thread\ndef spin():\n while True: pass\n_thread.start_new_thread(spin, ())",
        "import asyncio; asyncio.run(asyncio.sleep(99))",
        "import sys; sys.stdin.read(1)",
    ],
)
def test_an_endless_program_pauses_on_time_and_leaves_nothing_behind(write, endless):
    def state():
        ours = {name: module for name, module in sys.modules.items() if "stubs" in name}
        hooks = builtins.__import__, sys.meta_path[:], sys.path[:], sys.argv
        return ours, hooks, threading.enumerate(), random.getstate(), MBI5167, "own" in sys.modules

    write("import random; random.seed(5)", name="own.py")
    before = state()
    with Board() as board:
        board.run(write(LEDS, "import own; leds[3] = 1", endless), seconds=0.2)
        assert (board.now, board.chips[0].lit) == (0.2, [3])
    assert state() == before


def test_an_exception_reaches_the_test_with_the_programs_own_lines(board, write):
    script = write("def fail():\n    time.sleep(0.5)\n    1 / 0\nfail()")
    board.run(script, seconds=0.4)
    with pytest.raises(ZeroDivisionError) as caught:
        board.sleep(1)
    frames = traceback.extract_tb(caught.tb)[-2:]
    assert [(each.filename, each.lineno) for each in frames] == [(str(script), 5), (str(script), 4)]
    assert board.now == 0.5 and not board.running


def test_an_unfed_watchdog_fails_the_test(board, write):
    with pytest.raises(RuntimeError, match="watchdog"):
        board.run(write("import machine; machine.WDT(timeout=50)"))


def test_a_module_is_imported_and_its_functions_are_called(write, tmp_path, monkeypatch):
    source = """
        from machine import Pin
        def blink():
            leds.value = int(open("pattern.txt").read())
            time.sleep_ms(300)
        def wait_for_the_button():
            while not Pin(15, Pin.IN).value():
                pass
        def forever(channel):
            while True:
                leds[channel] = not leds[channel]
                time.sleep(1)
    """
    write(LEDS, source, name="lamp.py")
    (tmp_path / "pattern.txt").write_text("6")
    monkeypatch.syspath_prepend(tmp_path)
    for _ in range(2):
        with Board() as board:
            import lamp

            assert board.chips[0].lit == []
            lamp.blink()
            assert (board.chips[0].lit, round(board.now, 3)) == ([1, 2], 0.3)
            board.drive(15, 1, at=0.4)
            lamp.wait_for_the_button()
            assert round(board.now, 3) == 0.4
            board.start(lamp.forever, 7)
            board.sleep(2.5)
            assert board.chips[0].lit == [1, 2, 7]
    assert not list(tmp_path.rglob("*.pyc"))


def test_the_board_gets_its_own_copy_of_a_module_that_the_test_has(write, tmp_path, monkeypatch):
    write("clock = time", name="shared_logic.py")
    monkeypatch.syspath_prepend(tmp_path)
    import shared_logic

    with Board() as board:
        main = board.run(write("import shared_logic"))
        assert hasattr(main.shared_logic.clock, "sleep_ms")
    assert sys.modules.pop("shared_logic") is shared_logic


def test_the_test_itself_builds_drivers_on_the_boards_pins(board):
    from machine import Pin

    matrix = Matrix(MBI5167(PIOBus(Pin(2), 3), 4, 5), address=[6])
    dark = board.picture()
    matrix.pixel(2, 1, 1)
    matrix.show()
    assert board.picture() != dark
    chain, rows = board.chips
    rows.reset_exposure()
    board.sleep(0.2)
    assert [[round(share, 1) for share in row[1:3]] for row in rows.exposure] == [[0, 0], [0, 0.5]]


def test_the_chips_are_in_the_order_built(board, write):
    panel = "Panel(8, 4, rgb=range(10, 16), address=[16], clk=17, le=18, oe=19, bits=1)"
    board.run(write("MBI6020(BitBang(6, 7), 2)[1] = 0xFF0000", LEDS, panel), seconds=0.01)
    strip, chain, wall = board.chips
    assert (strip.levels[1], chain.name, wall.width) == ((65535, 0, 0), "MBI5167", 8)


@pytest.mark.parametrize("model", ["pico", "esp32"])
def test_a_handler_is_called_at_its_edges(write, model):
    source = """
        from machine import Pin
        seen = []
        def note(pin):
            seen.append((time.ticks_ms(), pin.value()))
        Pin(15, Pin.IN, Pin.PULL_UP).irq(note, Pin.IRQ_FALLING)
        Pin(14, Pin.IN).irq(handler=note)
    """
    with Board(model) as board:
        board.press(15, at=0.123)
        board.drive(14, 1, at=0.3)
        board.drive(14, None, at=0.4)
        main = board.run(write(source), seconds=0.5)
        assert main.seen == [(123, 0), (300, 1), (400, 0)]
        board.drive(15, 0)
        assert main.seen[3:] == [(500, 0)] and board.level(15) == 0


def test_a_handler_may_wait_for_the_release(board, write):
    source = """
        from machine import Pin
        def held(pin):
            leds[0] = 1
            while not pin.value():
                pass
            leds[0] = 0
        Pin(15, Pin.IN, Pin.PULL_UP).irq(held, Pin.IRQ_FALLING)
    """
    board.press(15, at=0.1, seconds=0.2)
    board.run(write(LEDS, source), seconds=0.2)
    assert board.chips[0].lit == [0]
    board.sleep(0.2)
    assert board.chips[0].lit == []


def test_a_button_held_at_power_up_follows_the_pull_that_comes_later(board, write):
    board.press(15, seconds=1)
    board.press(14, seconds=1)
    source = "up, down = Pin(15, Pin.IN, Pin.PULL_UP)(), Pin(14, Pin.IN, Pin.PULL_DOWN)()"
    main = board.run(write("from machine import Pin", source), seconds=2)
    assert (main.up, main.down, board.level(15), board.level(14)) == (0, 1, 1, 0)


def test_a_pulse_is_timed(board, write):
    board.press(15, at=0.01, seconds=0.0025)
    source = "from machine import *\nwidth = time_pulse_us(Pin(15, Pin.IN, Pin.PULL_DOWN), 1)"
    assert board.run(write(source)).width == 2500


KEY_READERS = {
    "digitalio": """
        import digitalio
        key = digitalio.DigitalInOut(board.GP15)
        key.pull = digitalio.Pull.UP
        while True:
            while key.value: pass
            leds.value += 1
            while not key.value: pass
    """,
    "keypad": """
        import keypad
        keys = keypad.Keys([board.GP14, board.GP15], value_when_pressed=False)
        while True:
            time.sleep(0.45)
            while event := keys.events.get():
                leds.value += event == keypad.Event(1, True)
    """,
    "countio": """
        import countio, digitalio
        counter = countio.Counter(board.GP15, pull=digitalio.Pull.UP)
        while True:
            leds.value = counter.count
            time.sleep(0.01)
    """,
}


@pytest.mark.parametrize("way", KEY_READERS)
def test_circuitpython_reads_a_key(board, write, way):
    for at in 0.1, 0.3, 0.5:
        board.press(15, at=at)
    board.run(write(CP_LEDS, KEY_READERS[way]))
    assert (board.chips[0].latched, board.notes) == (3, [])


def test_a_knob_turns_both_ways(board, write):
    source = "import board, rotaryio\nknob = rotaryio.IncrementalEncoder(board.GP8, board.GP9)"
    main = board.run(write(source, "time.sleep(9)"), seconds=0.1)
    positions = []
    for first, second in (8, 9), (8, 9), (9, 8):
        for pin, level in (first, 0), (second, 0), (first, 1), (second, 1):
            board.drive(pin, level)
        positions.append(main.knob.position)
    assert positions == [1, 2, 1]


@pytest.mark.parametrize(
    "reader",
    [
        "from machine import ADC; read = ADC(1).read_u16",
        "from machine import ADC, Pin; read = ADC(Pin(27)).read_u16",
        "import analogio, board; knob = analogio.AnalogIn(board.A1); read = lambda: knob.value",
    ],
)
def test_an_adc_reads_what_the_test_sets(board, write, reader):
    board.analog(27, 0.25)
    board.analog(27, 1, at=0.5)
    main = board.run(write(reader, "seen = [read(), time.sleep(0.6), read()]"))
    assert (main.seen, board.notes) == ([16384, None, 65535], [])


def test_a_program_reads_what_the_test_sends(board, write):
    source = """
        import select, sys
        poller = select.poll()
        poller.register(sys.stdin, select.POLLIN)
        seen = [len(poller.poll(100)), len(poller.poll()), time.ticks_ms()]
        seen += [sys.stdin.readline(), sys.stdin.buffer.read(3), sys.stdin.read(1), input()]
    """
    board.send("21°\n\1", at=0.25)
    board.send(b"\2\3\xc3\xa9yes\r\n", at=0.5)
    assert board.run(write(source)).seen == [0, 1, 250, "21°\n", b"\1\2\3", "é", "yes"]


def test_the_picture_is_the_same_on_every_run(write):
    source = """
        import random
        dimmer = Dimmer(MBI5167(PIOBus(2, 3), 4, 5))
        strip = MBI6020(PIOBus(6, 7), 4)
        while True:
            dimmer[:] = [random.getrandbits(8) for _ in range(8)]
            strip.fill(random.getrandbits(24))
            time.sleep(0.1)
    """
    pictures = []
    for seconds in 0.3, 0.3, 0.4:
        with Board() as board:
            board.run(write(source), seconds)
            pictures.append(board.picture().tobytes())
            assert board.picture().tobytes() == pictures[-1] and board.now == seconds
    assert pictures[0] == pictures[1] != pictures[2]


def centres(image, count):
    """The colours of the first row's LEDs."""
    return [image.getpixel((21 + 14 * at, 21)) for at in range(count)]


def test_the_picture_has_each_leds_share_of_the_light(board, write):
    main = board.run(write(LEDS, "leds[1] = 1"), seconds=0.001)
    assert [red for red, _, _ in centres(board.picture(), 2)] == [34, 255]
    main.leds.brightness = 0.25
    assert centres(board.picture(), 2)[1][0] == round(255 * 0.25 ** (1 / 2.2))


@pytest.mark.parametrize("bus", ["BitBang", "PIOBus"])
def test_pixels_are_in_colour(board, write, bus):
    source = f"""
        pixels = Pixels(Dimmer(MBI5025({bus}(2, 3), 4, 5)), order="GRB")
        pixels[0], pixels[1] = (255, 0, 0), (0, 0, 255)
    """
    board.run(write(source), seconds=0.1)
    red, blue, dark = centres(board.picture(), 3)
    assert (red[1:], blue[:2]) == (dark[1:], dark[:2]) and min(red[0], blue[2]) > 150


def test_digits_are_seven_segments_however_they_are_wired(write):
    pictures = []
    for digits in (
        "Digits(MBI5025(BitBang(2, 3), 4, 5))",
        "Digits(MBI5167(BitBang(2, 3), 4, chips=2), segments='.gfedcba', reverse=True)",
    ):
        with Board() as board:
            board.run(write(f"{digits}.print('7.1')"))
            pictures.append(board.picture())
    assert pictures[0] == pictures[1]
    # The middles of segments a, b and g and of the point, in each digit.
    places = [(14 + left + x, 14 + y) for left in (0, 56) for x, y in SEGMENT_MIDDLES]
    lit = [pictures[0].getpixel(place)[0] > 200 for place in places]
    assert lit == [True, True, False, True, False, True, False, False]


SEGMENT_MIDDLES = (22, 7), (36, 21), (22, 35), (48, 63)


def test_a_violation_is_listed(write):
    with Board() as board:
        board.run(write(LEDS, "from machine import Pin\nPin(4).on(); Pin(2).on()"))
        assert [violation.name for violation in board.violations] == ["clock-under-le"]


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda board: Board("uno"), "one of pico, pico2"),
        (lambda board: Board(firmware="arduino"), "one of micropython"),
        (lambda board: Board(firmware="blinka"), "raspberry_pi"),
        (lambda board: Board(lib="no such folder"), "not a folder"),
        (lambda board: Board().__enter__(), "another Board is in use"),
        (lambda board: Board().sleep(1), "inside its block"),
        (lambda board: board.run("missing.py"), "missing.py"),
        (lambda board: board.start("main.py"), "takes a function"),
        (lambda board: board.sleep(float("nan")), "0 or more"),
        (lambda board: board.sleep(float("inf")), "0 or more"),
        (lambda board: board.drive(99, 0), "0-29"),
        (lambda board: board.drive("GP15", 0), "GPIO number"),
        (lambda board: board.drive(15, 2), "0, 1 or None"),
        (lambda board: board.drive(15, 0, at=0.5), "has passed"),
        (lambda board: board.drive(4, 1), "is an output"),
        (lambda board: (board.press(4, at=2), board.sleep(5)), "is an output"),
        (lambda board: board.press(15, seconds=-1), "0 or more"),
        (lambda board: board.analog(15, 0.5), "26-29"),
        (lambda board: board.analog(26, 3.3), "from 0 to 1"),
        (lambda board: board.send(5), "bytes-like"),
    ],
)
def test_bad_input_is_refused_and_changes_no_led(board, write, call, words):
    board.run(write(LEDS, "leds[1] = 1"))
    with pytest.raises((ValueError, TypeError, RuntimeError, OSError), match=words):
        call(board)
    board.sleep(0.1)
    assert board.chips[0].lit == [1]


def test_advice_names_the_boards_arguments_and_can_be_followed(write, tmp_path):
    write(name="extra/helper.py")
    for source, words, cure in [
        ("import esp32", r"Board\(model\) chooses", {"model": "esp32"}),
        ("import helper", "with lib=", {"lib": tmp_path / "extra"}),
        ("exec('import board')", "firmware= chooses", {"firmware": "circuitpython"}),
    ]:
        with Board() as board, pytest.raises(ImportError, match=words):
            board.run(write(source))
        with Board(**cure) as board:
            board.run(write(source))


def test_a_sink_with_no_virtual_chips_is_not_ignored(write, monkeypatch):
    monkeypatch.delitem(sys.modules["mbi_drivers.sim._sinks"].DATASHEETS, "MBI5167")
    with Board() as board:
        board.run(write(LEDS))
        assert "MBI5167 of main.py, line 2 is not shown or checked" in board.notes[0]


def test_outside_a_board_the_drivers_are_the_desktops_again():
    with Board():
        MBI5167(BitBang(2, 3), 4, 5)
    with pytest.raises((ImportError, TypeError, ValueError)):
        MBI5167(BitBang(2, 3), 4, 5)


@pytest.mark.parametrize("chip", [MBI5167, type("Mine", (MBI5167,), {})])
def test_a_class_from_before_the_board_is_refused_with_the_way_out(board, chip):
    with pytest.raises(RuntimeError, match="inside the test"):
        chip(BitBang(2, 3), 4, 5)
