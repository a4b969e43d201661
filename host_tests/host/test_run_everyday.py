"""Everyday board programs under `run`: threads, files, peripherals, and how a program ends."""

import io
import re
import socket
import threading
from types import SimpleNamespace

import pytest
from rigs.run_command import last_picture, pictures, run_fixture  # noqa: F401

from mbi_drivers._host.view import terminal
from mbi_drivers._host.view.picture import Picture

LEDS = "leds = MBI5167(BitBang(2, 3), 4, 5)\n"
CHASE = ["#.......", ".#......", "..#....."]
STEP = """
def step(_=None):
    leds.value = leds.value << 1 or 1
def chase():
    while True:
        step()
        time.sleep_ms(500)
"""


def notes(output):
    return re.findall(r"^note: (.*)", output, re.M)


@pytest.mark.parametrize("board", ["pico", "esp32"])
@pytest.mark.parametrize("main", ["", "while True: pass", "time.sleep(60)"])
def test_a_thread_steps_an_led_along(run, board, main):
    before = threading.active_count()
    source = f"import _thread\n{LEDS}{STEP}_thread.start_new_thread(chase, ())\n{main}"
    assert pictures(run(source, "--seconds", 1.3, "--board", board)) == CHASE
    assert threading.active_count() == before


def test_a_timer_steps_it_after_the_last_line(run):
    source = f"import machine\n{LEDS}{STEP}step()\nmachine.Timer(period=500, callback=step)"
    assert pictures(run(source, "--seconds", 1.3)) == CHASE


def test_a_timer_starts_a_thread_during_a_long_sleep(run):
    source = f"""import _thread, machine\n{LEDS}{STEP}
machine.Timer(mode=0, period=1, callback=lambda _: _thread.start_new_thread(chase, ()))
time.sleep(60)"""
    assert pictures(run(source, "--seconds", 1.4))[-1] == CHASE[-1]


def test_a_watchdog_bites_after_the_last_line(run):
    assert "watchdog" in run("import machine; machine.WDT(timeout=20)", status=1)


def test_busy_threads_share_a_lock_and_end(run):
    source = """
        import _thread
        lock, order = _thread.allocate_lock(), []
        def work(name):
            count = 0
            while count < 3:
                with lock:
                    order.append(name)
                    time.sleep_ms(1)
                    order.append(name)
                count += 1
        for name in "ab":
            _thread.start_new_thread(work, (name,))
        while len(order) < 12:
            pass
        print("".join(order))
    """
    assert run(source, "--board", "esp32").startswith("aabbaabbaabb\n")


def test_a_pico_has_one_other_core_and_a_threads_error_fails_the_run(run):
    start = "_thread.start_new_thread(lambda: time.sleep(0.1) or 1 / 0, ())\n"
    assert "core1 in use" in run("import _thread\n" + 2 * start, status=1)
    assert "ZeroDivisionError" in run(f"import _thread\n{start}time.sleep(9)", status=1)


def test_a_timer_wakes_a_task(run):
    source = """
        import uasyncio, machine
        flag = uasyncio.ThreadSafeFlag()
        machine.Timer(period=100, callback=lambda _: flag.set())
        async def wait():
            for _ in range(2):
                await flag.wait()
                print(time.ticks_ms() // 10)
        uasyncio.create_task(uasyncio.sleep(9))
        uasyncio.run(wait())
    """
    assert run(source, "--seconds", 0.3).startswith("10\n20\n")


def test_the_compilers_names_need_no_import(run):
    source = f"""
import urandom
LOW = const(3)
@micropython.viper
def spread(buffer: ptr8, count: int) -> int:
    for at in range(count):
        buffer[at] = 0x100 + LOW << at
    return ptr16(buffer)[0]
@micropython.native
def show(value: undefined):
    leds.value = value
{LEDS}show(spread(bytearray(2), 2) >> 8)
"""
    assert last_picture(run(source)) == [".##....."]


def test_a_star_brings_the_boards_names_and_no_others(run):
    assert run("pins = 7\nfrom machine import *\nprint(pins, Pin(2))").startswith("7 Pin(2)")
    assert run("from board import *\nprint(GP2)").startswith("board.GP2")


def test_a_clock_gets_past_its_wlan_and_its_secrets(run, tmp_path):
    (tmp_path / "secrets.py").write_text("SSID = 'home'")
    source = f"""
import network, ntptime, secrets
from machine import ADC, RTC
wlan = network.WLAN(network.STA_IF)
wlan.active(True)
wlan.connect(secrets.SSID, "")
while not wlan.isconnected():
    pass
ntptime.settime()
{LEDS}leds.value = RTC().datetime()[4] | ADC(26).read_u16() >> 8
"""
    output = run(source)
    assert last_picture(output) == ["..##...#"]
    assert [note.split()[3] for note in notes(output)] == ["radio:", "network:", "to"]
    import secrets

    assert not hasattr(secrets, "SSID")


@pytest.mark.parametrize(
    "source, what",
    [
        ("import socket; socket.socket().connect(ADDRESS)", "socket.socket"),
        ("from usocket import getaddrinfo; getaddrinfo(*ADDRESS)", "usocket.getaddrinfo"),
        ("import urequests; urequests.get('http://%s:%d' % ADDRESS)", "requests.get"),
        ("from umqtt.simple import MQTTClient; MQTTClient('', *ADDRESS)", "simple.MQTTClient"),
        ("import asyncio; asyncio.run(asyncio.open_connection(*ADDRESS))", "the network"),
        ("import asyncio; asyncio.run(asyncio.start_server(print, *ADDRESS))", "the network"),
        ("import bluetooth; bluetooth.BLE()", "bluetooth.BLE"),
        ("import rp2; rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)", "rp2.asm_pio"),
        ("import machine; machine.mem32[0x40014000] = 1", "machine.mem32"),
        ("import machine; machine.I2C(0).readfrom(0x68, 1)", "I2C address 0x68"),
        ("import board, wifi; wifi.radio.connect('home')", "wifi.radio.connect"),
    ],
)
def test_what_cannot_be_simulated_gets_one_sentence_and_reaches_nothing(run, source, what):
    with socket.create_server(("127.0.0.1", 0)) as server:
        output = run(f"ADDRESS = {server.getsockname()}\n{source}", status=1)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert output.startswith("note: main.py, line 3 needs ") and output.count("\n") == 1
    assert f"{what}, which run does not simulate." in output


def test_a_program_that_copes_with_a_dead_network_goes_on(run):
    source = f"import requests\ntry: requests.get('')\nexcept OSError: pass\n{LEDS}leds[0] = 1"
    output = run(source)
    assert last_picture(output) == ["#......."] and len(notes(output)) == 1


def test_a_missing_module_says_what_to_do(run):
    assert "name its folder with --lib" in run("import ssd1306", status=1)
    assert "--board chooses" in run("import esp32", status=1)
    assert notes(run("import colorsys")) == [
        "the firmware has no `colorsys`: a board needs its own copy of it, in lib."
    ]


def test_files_are_read_from_the_folder_and_written_to_a_scratch_flash(run, tmp_path):
    (tmp_path / "count.txt").write_text("4")
    (tmp_path / "old.txt").write_text("")
    elsewhere = tmp_path.with_name(tmp_path.name + "-beside")
    elsewhere.mkdir()
    source = f"""
        import io, os
        with open("count.txt", "a") as file:
            file.write("2")
        for path in "../up.txt", __file__ + ".new", {str(elsewhere / "far.txt")!r}:
            try:
                io.open(path, "wb").close()
            except OSError as error:
                print(error.args[0])
        os.remove("old.txt")
        print(open("/count.txt").read(), os.listdir())
    """
    assert run(source).startswith("2\n42 ['count.txt', 'main.py', 'main.py.new', 'up.txt']\n")
    assert {path.name for path in tmp_path.iterdir()} == {"count.txt", "main.py", "old.txt"}
    assert (tmp_path / "count.txt").read_text() == "4"
    assert not any(elsewhere.iterdir()) and not (tmp_path.parent / "up.txt").exists()
    assert "EROFS" in run("import board; open('a.txt', 'w')", status=1)


@pytest.mark.parametrize(
    "driver",
    [
        "MBI5167(BitBang(GP2, GP3), GP4, GP5)",
        "leds = MBI5167(PIOBus(GP2, GP3), GP4, GP5); leds.brightness = 0.9; leds",
    ],
)
def test_sinks_go_dark_when_code_py_ends(run, driver):
    start, _, last = f"pass; {driver}".rpartition("; ")
    source = f"from board import GP2, GP3, GP4, GP5\n{start}\n{last}.fill(1)\ntime.sleep(0.6)"
    output = run(source)
    assert "." not in pictures(output)[0] and last_picture(output) == ["........"]
    assert ["sinks go dark" in note for note in notes(output)] == [True]


def test_what_holds_its_own_light_keeps_it_when_code_py_ends(run):
    output = run("""
        from board import GP2, GP3, GP4, GP6, GP7
        MBI5167(BitBang(GP2, GP3), GP4)[0] = 1
        MBI6020(PIOBus(GP6, GP7), 2)[1] = 0x00FF00
    """)
    assert last_picture(output) == ["#.......", ".G"] and notes(output) == []


@pytest.mark.parametrize(
    "ending, status, word",
    [
        ("machine.reset()", 0, "reset"),
        ("machine.deepsleep(100)", 0, "deep sleep"),
        ("machine.WDT(timeout=100)", 1, "watchdog"),
    ],
)
def test_a_reset_ends_the_run_dark(run, ending, status, word):
    source = f"""import machine\n{LEDS}leds[0] = 1\ntime.sleep(0.1)
try: {ending}; time.sleep(1)
except: pass
while True: pass"""
    output = run(source, status=status)
    assert pictures(output)[0] == "#......." and last_picture(output) == ["........"]
    assert word in notes(output)[0]


def test_a_dark_picture_is_not_left_without_a_word(run):
    source = f"""{LEDS}from machine import Pin
Pin(9, Pin.IN, Pin.PULL_UP).irq(lambda _: leds.fill(1), Pin.IRQ_FALLING)"""
    output = run(source)
    assert "handler" in notes(output)[0] and "No LED was seen lit." in output


def test_a_sink_on_an_input_only_pin_is_refused(run):
    source = "MBI5025(BitBang(34, 35), 4)"
    assert "pin can only be input" in run(source, "--board", "esp32", status=1)
    source = "import board; MBI5025(BitBang(board.IO34, board.IO35), board.IO4)"
    assert "pin can only be input" in run(source, "--board", "esp32", status=1)


@pytest.mark.parametrize("cost, words", [(0.03, "8.00 s\x1b"), (0.12, "8.00 s, 3.0 times slower")])
def test_the_live_view_keeps_real_time_or_says_how_much_slower_it_is(monkeypatch, cost, words):
    waits = []
    clock = SimpleNamespace(monotonic=lambda: sum(waits), sleep=waits.append)
    monkeypatch.setattr(terminal, "time", clock)
    screen = io.StringIO()
    view = terminal.LiveView(screen)
    for frame in range(1, 201):
        waits.append(cost)
        view.show((Picture("", (((0, 0, 0),),)),), frame * 0.04)
    assert words in screen.getvalue()
    assert sum(waits) == pytest.approx(200 * max(cost, 0.04), abs=0.05)


def test_a_chain_is_counted_through_softspi(run):
    output = run("""
        from machine import Pin, SoftSPI
        from mbi_drivers import MBI5025
        spi = SoftSPI(sck=Pin(2), mosi=Pin(3), miso=Pin(6))
        print("counted", MBI5025(spi, 4, 5, chips=3).count_chips())
    """)
    assert "counted 3" in output and "iolation" not in output
