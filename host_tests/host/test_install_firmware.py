"""Installing with real mpremote, over the loopback address, on real firmware."""

from rigs.emulator import CIRCUITPYTHON, MICROPYTHON, library
from rigs.emulator.fixtures import boot_or_skip, on
from rigs.emulator.serial_port import serve, tool
from rigs.firmware import MICROPYTHONS, PINS

from mbi_drivers.sim import Bench


def install(board, *options):
    with serve(board) as port:
        return tool("mbi_drivers", "install", "--port", port, *options)


def assert_first_light(board):
    pins, bench = PINS[board.target.board], Bench()
    gpios = [pins.clk, pins.sdi, pins.le, pins.oe]
    chain = bench.sinks("MBI5025", clk=pins.clk, sdi=pins.sdi, le=pins.le, oe=pins.oe)
    board.wire(bench, gpios)
    prefix = "board.GP" * (board.firmware == CIRCUITPYTHON)
    board.run(f"""
        {"import board" * bool(prefix)}
        from mbi_drivers import MBI5025, BitBang
        clk, sdi, le, oe = {", ".join(f"{prefix}{gpio}" for gpio in gpios)}
        leds = MBI5025(BitBang(clk, sdi), le, oe)
        leds[9] = 1
    """)
    assert chain.lit == [9]


@on(*MICROPYTHONS)
def test_install_over_an_old_copy_while_a_program_runs(target):
    board = boot_or_skip(target, package=False)
    board.put({"/main.py": b"# mine", "/lib/mbi_drivers/__init__.py": b"raise OSError('old')"})
    board.start("import time\nwhile True: time.sleep(1)")
    result = install(board)
    assert result.returncode == 0, result.stderr
    assert f"for {target.architecture}" in result.stdout
    assert "it imports on the board" in result.stdout
    assert board.run("import mbi_drivers; print(mbi_drivers.__file__)").endswith("__init__.mpy\n")
    assert board.run("print(open('/main.py').read())") == "# mine\n"
    assert_first_light(board)


FREE_BYTES = "import os; s = os.statvfs('/'); print(s[1] * s[4])"


@on(MICROPYTHON)
def test_one_sink_takes_little_flash_and_a_strip_can_be_added(target):
    board = boot_or_skip(target, package=False)
    free = int(board.run(FREE_BYTES))
    result = install(board, "MBI5025", "BitBang")
    assert result.returncode == 0, result.stderr
    reported_kb = (free - int(board.run(FREE_BYTES))) // 1024
    # statvfs counts each folder's two blocks twice. The folders are lib and one for each __init__.
    folders = 1 + result.stdout.count("/__init__.mpy")
    assert reported_kb - 8 * folders <= 120

    result = install(board, "MBI6020", "PIOBus")
    assert result.returncode == 0, result.stderr
    bench = Bench()
    strip = bench.strip(2, clk=10, sdi=11)
    board.wire(bench, [10, 11])
    board.run("""
        import time
        from mbi_drivers import MBI5025, MBI6020, BitBang, PIOBus
        strip = MBI6020(PIOBus(10, 11), 2)
        strip[1] = 255, 0, 0
        time.sleep_ms(5)
    """)
    assert strip.levels == [(0, 0, 0), (65535, 0, 0)]


@on(MICROPYTHON)
def test_a_full_board_is_refused(target):
    board = boot_or_skip(target, package=False)
    free = int(board.run(FREE_BYTES))
    board.put({"/log.bin": bytes(free - 40_000)})
    result = install(board)
    assert result.returncode == 1 and "too full" in result.stderr
    assert board.run("import os; print(os.listdir('/'))") == "['log.bin']\n"


@on(MICROPYTHON)
def test_mip_install(target):
    board = boot_or_skip(target, package=False)
    with serve(board) as port:
        result = tool("mpremote", "connect", port, "mip", "install", "./package.json")
    assert result.returncode == 0, result.stdout + result.stderr
    assert_first_light(board)


@on(CIRCUITPYTHON)
def test_circuitpython_takes_an_upgrade_through_its_repl(target):
    board = boot_or_skip(target, package=False)
    files = library(CIRCUITPYTHON, mpy=False)
    board.put(files | {"/lib/mbi_drivers/__init__.py": b"raise OSError('old')"})
    result = install(board, "--source")
    assert result.returncode == 0, result.stderr
    assert "[1/1] mbi_drivers/__init__.py" in result.stdout
    assert_first_light(board)


@on(CIRCUITPYTHON)
def test_circuitpython_runs_what_goes_onto_its_drive(target, tmp_path):
    board = boot_or_skip(target, package=False)
    (tmp_path / "boot_out.txt").write_text(board.run("print(open('/boot_out.txt').read())"))
    result = tool("mbi_drivers", "install", "--drive", tmp_path)
    assert result.returncode == 0, result.stderr
    paths = (path for path in (tmp_path / "lib").rglob("*") if path.is_file())
    board.put({f"/{path.relative_to(tmp_path).as_posix()}": path.read_bytes() for path in paths})
    assert_first_light(board)
