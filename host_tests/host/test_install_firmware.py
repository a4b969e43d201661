"""Installing with real mpremote, over the loopback address, on real firmware."""

import subprocess
import sys
from pathlib import Path

from rigs.emulator import CIRCUITPYTHON, MICROPYTHON, library
from rigs.emulator.fixtures import boot_or_skip
from rigs.emulator.serial_port import serve

from mbi_drivers.sim import Bench

ROOT = Path(__file__).resolve().parents[2]
PINS = {MICROPYTHON: "2, 3, 4, 5", CIRCUITPYTHON: "board.GP2, board.GP3, board.GP4, board.GP5"}


def tool(*arguments):
    # In a process of its own, so that it does not share the interpreter's lock with the emulator.
    command = [sys.executable, "-m", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def install(pico, *options):
    with serve(pico) as port:
        return tool("mbi_drivers", "install", "--port", port, *options)


def assert_first_light(pico):
    bench = Bench()
    chain = bench.sinks("MBI5025", clk=2, sdi=3, le=4, oe=5)
    pico.wire(bench, [2, 3, 4, 5])
    pico.run(f"""
        {"import board" * (pico.firmware == CIRCUITPYTHON)}
        from mbi_drivers import MBI5025, BitBang
        clk, sdi, le, oe = {PINS[pico.firmware]}
        leds = MBI5025(BitBang(clk, sdi), le, oe)
        leds[9] = 1
    """)
    assert chain.lit == [9]


def test_install_over_an_old_copy_while_a_program_runs():
    pico = boot_or_skip(MICROPYTHON, package=False)
    pico.put({"/main.py": b"# mine", "/lib/mbi_drivers/__init__.py": b"raise OSError('old')"})
    pico.start("import time\nwhile True: time.sleep(1)")
    result = install(pico)
    assert result.returncode == 0, result.stderr
    assert "for armv6m" in result.stdout and "it imports on the board" in result.stdout
    assert pico.run("import mbi_drivers; print(mbi_drivers.__file__)").endswith("__init__.mpy\n")
    assert pico.run("print(open('/main.py').read())") == "# mine\n"
    assert_first_light(pico)


def test_a_full_pico_is_refused():
    pico = boot_or_skip(MICROPYTHON, package=False)
    free = int(pico.run("import os; s = os.statvfs('/'); print(s[1] * s[4])"))
    pico.put({"/log.bin": bytes(free - 40_000)})
    result = install(pico)
    assert result.returncode == 1 and "too full" in result.stderr
    assert pico.run("import os; print(os.listdir('/'))") == "['log.bin']\n"


def test_mip_install():
    pico = boot_or_skip(MICROPYTHON, package=False)
    with serve(pico) as port:
        result = tool("mpremote", "connect", port, "mip", "install", "./package.json")
    assert result.returncode == 0, result.stdout + result.stderr
    assert_first_light(pico)


def test_circuitpython_takes_an_upgrade_through_its_repl():
    pico = boot_or_skip(CIRCUITPYTHON, package=False)
    files = library(CIRCUITPYTHON, mpy=False)
    pico.put(files | {"/lib/mbi_drivers/__init__.py": b"raise OSError('old')"})
    result = install(pico, "--source")
    assert result.returncode == 0, result.stderr
    assert "[1/1] mbi_drivers/__init__.py" in result.stdout
    assert_first_light(pico)


def test_circuitpython_runs_what_goes_onto_its_drive(tmp_path):
    pico = boot_or_skip(CIRCUITPYTHON, package=False)
    (tmp_path / "boot_out.txt").write_text(pico.run("print(open('/boot_out.txt').read())"))
    result = tool("mbi_drivers", "install", "--drive", tmp_path)
    assert result.returncode == 0, result.stderr
    paths = (path for path in (tmp_path / "lib").rglob("*") if path.is_file())
    pico.put({f"/{path.relative_to(tmp_path).as_posix()}": path.read_bytes() for path in paths})
    assert_first_light(pico)
