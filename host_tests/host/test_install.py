"""Every way to install, with no firmware: real mpremote against MicroPython's unix port, and a
folder for a CIRCUITPY drive. No test looks at this computer's own ports or drives."""

import ast
import errno
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path, PurePosixPath
from types import SimpleNamespace

import pytest
import serial
from rigs.unix_board import run_on, unix_board

from mbi_drivers._host import install as command
from mbi_drivers._host.cli import main
from mbi_drivers._host.install import board, compiler, discovery, drive
from mbi_drivers._host.install.compiler import bare_source, compile_for
from mbi_drivers._host.install.files import CIRCUITPYTHON, MICROPYTHON, board_files
from mbi_drivers._host.install.selection import files_for

ROOT = Path(__file__).resolve().parents[2]
UID = "E6614103E7452D2F"
BOOT_OUT = (
    "Adafruit CircuitPython 9.2.9 on 2025-09-07; Raspberry Pi Pico with rp2040\r\n"
    f"Board ID:raspberry_pi_pico\r\nUID:{UID}\r\n"
)
SMALL_PACKAGE = {
    "mbi_drivers/__init__.py": b"from ._deep.chip import CHIP\n__all__ = []\nelectrical = 0",
    "mbi_drivers/_deep/__init__.py": b"",
    "mbi_drivers/_deep/chip.py": b"CHIP = 'new'\n" + b"PAD = 100\n" * 900,
}
USER_FILES = {
    "/main.py": b"print('mine')",
    "/lib/mine.py": b"x = 1",
    "/lib/mbi_drivers_extras.py": b"x = 2",
    "/lib/mbi_drivers/notes.txt": b"pin 4 is LE",
    "/lib/mbi_drivers/my_patch.py": b"x = 3",
}


# The package's files in its two releases, which both call themselves 0.1.0. Every route put some
# of these on a board, and circup all of them.
RELEASES = {
    "first": Path(__file__).with_name("release_0.1.0.txt").read_text().split(),
    "second": Path(__file__).with_name("release_0.1.0_second.txt").read_text().split(),
}
each_release = pytest.mark.parametrize("which", RELEASES)
DESKTOP_ONLY = ("_host/", "sim/", "__main__.py")
ON_UNIX = board_files(MICROPYTHON, "linux")


@pytest.fixture(autouse=True)
def attached(monkeypatch):
    """What discovery sees."""
    attached = SimpleNamespace(ports=[], volumes=[])
    monkeypatch.setattr(discovery, "comports", lambda: attached.ports)
    monkeypatch.setattr(discovery, "volumes", lambda: attached.volumes)
    return attached


@pytest.fixture
def small_package(monkeypatch):
    """Stands in for the real one where only the command is on trial, to keep the tests quick."""
    files = dict(SMALL_PACKAGE)
    monkeypatch.setattr(command, "board_files", lambda *board: dict(files))
    return files


@pytest.fixture
def port():
    with unix_board() as port:
        yield port


@pytest.fixture
def circuitpy(tmp_path):
    root = tmp_path / "CIRCUITPY"
    root.mkdir()
    (root / "boot_out.txt").write_text(BOOT_OUT)
    return root


@pytest.fixture
def install(capsys):
    def install(*arguments, fails=False):
        status = main(["install", *map(str, arguments)])
        output = capsys.readouterr()
        assert status == (1 if fails else 0), output
        return output.err if fails else output.out + output.err

    return install


def on_a_drive(processor=None):
    """What CircuitPython gets when there is no compiler."""
    return compile_for(board_files(CIRCUITPYTHON, processor), CIRCUITPYTHON, None)[0]


def usb_port(device, serial_number=None, vid=0x2E8A):
    return SimpleNamespace(device=device, vid=vid, serial_number=serial_number, description="Pico")


def put(port, files):
    script = f"""
import os
for path, data in {files!r}.items():
    parts = path.split("/")
    for end in range(2, len(parts)):
        try:
            os.mkdir("/".join(parts[:end]))
        except OSError:
            pass
    with open(path, "wb") as file:
        file.write(data)
"""
    run_on(port, script)


def files_on(port):
    script = """
import os
def walk(folder):
    for name, kind, *_ in os.ilistdir(folder or "/"):
        path = folder + "/" + name
        yield from walk(path) if kind == 0x4000 else [(path, open(path, "rb").read())]
print(dict(walk("")))
"""
    return ast.literal_eval(run_on(port, script))


def files_in(root):
    paths = (path for path in root.rglob("*") if path.is_file())
    return {"/" + path.relative_to(root).as_posix(): path.read_bytes() for path in paths}


def write_into(root, files):
    for name, data in files.items():
        path = root / name.lstrip("/")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)


def in_lib(files):
    return {f"/lib/{path}": data for path, data in files.items()}


def as_mpy(files):
    return {f"/lib/{path[:-2]}mpy" for path in files}


def release(which, ending=".py", desktop_parts=False):
    """A release in a board's lib folder. Any of it that is still imported fails."""
    return {
        "/lib/mbi_drivers/" + re.sub(r"\.py$", ending, path): b"raise OSError('old')"
        for path in RELEASES[which]
        if desktop_parts or not path.startswith(DESKTOP_ONLY)
    }


def folders_on(port):
    script = """
import os
def walk(folder):
    for name, kind, *_ in os.ilistdir(folder or "/"):
        if kind == 0x4000:
            yield folder + "/" + name
            yield from walk(folder + "/" + name)
print(list(walk("")))
"""
    return set(ast.literal_eval(run_on(port, script)))


def folders_in(root):
    return {"/" + path.relative_to(root).as_posix() for path in root.rglob("*") if path.is_dir()}


def folders_of(files):
    return {str(folder) for path in files for folder in PurePosixPath(path).parents} - {"/"}


def test_the_package_goes_on_as_mpy_and_imports(install, port, attached):
    attached.ports += [usb_port(port), usb_port("a built-in UART", vid=None)]
    output = install()
    count = len(ON_UNIX)
    assert f"[{count}/{count}]" in output and "it imports on the board" in output
    assert set(files_on(port)) == as_mpy(ON_UNIX)
    assert run_on(port, "from mbi_drivers import MBI6020; print(MBI6020.__name__)") == "MBI6020"


def test_an_upgrade_clears_what_would_shadow_and_keeps_the_users_files(
    install, port, small_package
):
    earlier = {
        "/lib/mbi_drivers/__init__.py": b"CHIP = 'old'",
        "/lib/mbi_drivers/_deep/chip/gone.mpy": b"a folder where a module now is",
        "/lib/mbi_drivers/sim/__init__.py": b"# copied by hand",
        "/lib/mbi_drivers/__pycache__/electrical.cpython-311.pyc": b"",
    }
    put(port, earlier | USER_FILES)
    install("--port", port)
    files = files_on(port)
    assert set(files) == as_mpy(small_package) | set(USER_FILES)
    assert USER_FILES.items() <= files.items()
    assert run_on(port, "from mbi_drivers import CHIP; print(CHIP)") == "new"

    install("--port", port, "--source")
    assert files_on(port) == in_lib(small_package) | USER_FILES


@pytest.mark.parametrize(
    "old", [release("first", ".py", True), release("second", ".mpy")], ids=["first", "second"]
)
def test_a_release_on_a_board_is_replaced_whole(install, port, old):
    put(port, old | USER_FILES)
    output = install("MBI5025", "BitBang", "--port", port)
    assert "everything goes on" in output and "it imports on the board" in output
    files = files_on(port)
    assert set(files) == as_mpy(ON_UNIX) | set(USER_FILES)
    assert not files.items() & old.items()
    assert folders_on(port) == folders_of(files)


@each_release
@pytest.mark.parametrize("form", [(".mpy", False), (".py", True)], ids=["mpy", "source"])
@pytest.mark.parametrize("names", [(), ("MBI6020", "SPIBus")], ids=["everything", "named"])
def test_a_release_on_a_drive_is_replaced_whole(install, circuitpy, which, form, names):
    old = release(which, *form)
    litter = ("sim/.DS_Store", "._sim", "_host/._cli.py", "_scan/__pycache__/rows.cpython-311.pyc")
    write_into(circuitpy, old | USER_FILES | {f"/lib/mbi_drivers/{path}": b"" for path in litter})
    install(*names, "--drive", circuitpy)
    files = files_in(circuitpy)
    del files["/boot_out.txt"]
    assert files == in_lib(on_a_drive()) | USER_FILES
    assert folders_in(circuitpy) == folders_of(files)


def test_empty_folders_go_unless_they_are_the_users(install, port, circuitpy, small_package):
    """An upgrade that was cut short leaves them, and one here hides a module."""
    empty = ["mbi_drivers", "mbi_drivers/_deep", "mbi_drivers/_deep/chip", "mbi_drivers/fonts"]
    empty = ["/lib", *(f"/lib/{path}" for path in empty)]
    run_on(port, f"import os\nfor path in {empty}: os.mkdir(path)")
    assert "it imports on the board" in install("--port", port)
    assert folders_on(port) == set(empty) - {"/lib/mbi_drivers/_deep/chip"}
    for path in empty:
        (circuitpy / path[1:]).mkdir()
    install("--drive", circuitpy)
    assert folders_in(circuitpy) == folders_on(port)


def test_a_users_file_in_a_folder_that_would_hide_a_module(install, circuitpy, small_package):
    write_into(circuitpy, {"/lib/mbi_drivers/_deep/chip/notes.txt": b"mine"} | release("first"))
    before = files_in(circuitpy)
    assert "_deep/chip/notes.txt out of it" in install("--drive", circuitpy, fails=True)
    assert files_in(circuitpy) == before


def test_what_macos_keeps_beside_a_current_file_is_no_earlier_install(install, circuitpy):
    install("--drive", circuitpy)
    write_into(circuitpy, {"/lib/mbi_drivers/.___init__.py": b"", "/lib/mbi_drivers/.__scan": b""})
    assert "Removing" not in install("--drive", circuitpy)


@pytest.mark.parametrize(
    ("identity", "message"),
    [
        ('"micropython", (1, 22, 2)', "needs MicroPython 1.23 or later, and this board has 1.22.2"),
        ('"micropython", (1, 9, 4)', "needs MicroPython 1.23 or later, and this board has 1.9.4"),
        ('"circuitpython", (8, 2, 10)', "needs CircuitPython 9.0 or later"),
        ('"pycopy", (3, 6, 1)', "runs pycopy, not MicroPython or CircuitPython"),
        ('"micropython", (1, 23, 0)', None),
    ],
)
def test_old_firmware_is_refused(install, port, small_package, monkeypatch, identity, message):
    posing = board._IDENTIFY.replace("_it.name, tuple(_it.version)[:3]", identity)
    monkeypatch.setattr(board, "_IDENTIFY", posing)
    output = install("--port", port, fails=bool(message))
    assert (message or "Found MicroPython 1.23.0") in output
    assert bool(files_on(port)) != bool(message)


@pytest.mark.parametrize("version", ["8.2.10", "9.0.0-rc.1", "10.2.1"])
def test_a_drive_tells_its_firmware(install, circuitpy, small_package, version):
    (circuitpy / "boot_out.txt").write_text(BOOT_OUT.replace("9.2.9", version))
    too_old = version == "8.2.10"
    output = install("--drive", circuitpy, fails=too_old)
    assert ("needs CircuitPython 9.0 or later, and this board has 8.2.10" in output) == too_old
    assert (circuitpy / "lib").exists() != too_old


def test_a_second_install_sends_only_what_differs(install, port, small_package):
    install("--port", port, "--source")
    assert "up to date" in install("--port", port, "--source")
    path = "mbi_drivers/_deep/chip.py"
    small_package[path] = small_package[path].replace(b"new", b"wen")  # the same size
    assert f"[1/2] {path}\n[2/2] mbi_drivers/__init__.py" in install("--port", port, "--source")
    assert files_on(port) == in_lib(small_package)


def test_a_full_disk_is_refused_and_left_as_it_was(install, small_package):
    small_package["mbi_drivers/_large.py"] = b"#" * 40_000
    with unix_board(blocks=16) as port:
        put(port, {"/lib/mbi_drivers/__init__.mpy": b"old", "/data.bin": b"x" * 20_000})
        before = files_on(port)
        assert "too full" in install("--port", port, "--source", fails=True)
        assert files_on(port) == before


def test_a_disk_that_fills_up_on_the_way(install, small_package, monkeypatch):
    small_package["mbi_drivers/_large.py"] = b"#" * 40_000
    monkeypatch.setattr(board.Board, "space", lambda self: (1 << 20, 4096))
    with unix_board(blocks=12) as port:
        assert "filled up" in install("--port", port, "--source", fails=True)


def test_a_failing_import_is_reported(install, port, small_package):
    small_package["mbi_drivers/_deep/chip.py"] = b"import missing"
    assert "no module named 'missing'" in install("--port", port, fails=True)


def test_a_traceback_names_the_file_and_the_line(install, port, small_package):
    small_package["mbi_drivers/_deep/chip.py"] = b"CHIP = 0\n\ndef fail():\n    1 / 0"
    assert "as .mpy" in install("--port", port)
    script = "import sys, mbi_drivers._deep.chip as chip\ntry: chip.fail()\n"
    script += "except Exception as error: sys.print_exception(error)"
    assert 'File "mbi_drivers/_deep/chip.py", line 4, in fail' in run_on(port, script)


def test_a_copy_that_shadows_the_install_is_named_and_kept(install, port, small_package):
    put(port, {"/mbi_drivers/__init__.py": b"# by hand"})
    assert "another copy in its place (mbi_drivers/__init__.py)" in install(
        "--port", port, fails=True
    )
    assert files_on(port)["/mbi_drivers/__init__.py"] == b"# by hand"


def test_a_later_install_adds_to_the_names_that_are_there(install, port):
    output = install("mbi5025", "BitBang", "--port", port)
    assert "it imports on the board" in output and "needs a transport" not in output
    assert set(files_on(port)) == as_mpy(files_for(["MBI5025", "BitBang"], MICROPYTHON, "linux"))
    assert "up to date" in install("BitBang", "--port", port)
    output = install("MBI6020", "electrical", "--port", port)
    assert re.search("can now import MBI5025, .*MBI6020, .*BitBang, electrical", output)
    both = files_for(["MBI5025", "BitBang", "MBI6020", "electrical"], MICROPYTHON, "linux")
    assert set(files_on(port)) == as_mpy(both)


def package_on(drive):
    return {path: data for path, data in files_in(drive).items() if path.startswith("/lib/")}


def test_a_name_added_to_everything_takes_nothing_away(install, circuitpy):
    install("--drive", circuitpy)
    assert "up to date" in install("MBI5025", "--drive", circuitpy)
    assert package_on(circuitpy) == in_lib(on_a_drive())


@pytest.mark.parametrize("ending", [".py", ".mpy"])
def test_adding_a_name_upgrades_the_names_that_are_there(install, circuitpy, ending):
    """The older version has the same version number and the same files, with other contents."""
    older = {path[:-3] + ending: b"old" for path in files_for(["MBI6020"], CIRCUITPYTHON)}
    write_into(circuitpy, in_lib(older))
    install("SPIBus", "--drive", circuitpy)
    wanted = files_for(["MBI6020", "SPIBus"], CIRCUITPYTHON)
    assert package_on(circuitpy) == in_lib({path: on_a_drive()[path] for path in wanted})


@pytest.mark.parametrize("old", ["first", "second", "subset"])
@pytest.mark.parametrize("steps", [1, 9, 150])
def test_an_upgrade_that_stops_leaves_no_mixture_to_import(
    install, circuitpy, monkeypatch, old, steps
):
    subset = in_lib(dict.fromkeys(files_for(["Panel", "Matrix"], CIRCUITPYTHON), b"old"))
    write_into(circuitpy, release(old) if old in RELEASES else subset)
    done = []

    def failing(method):
        def step(self, path, *data):
            if len(done) == steps or data and path == "mbi_drivers/__init__.py":
                raise OSError(errno.EIO, "unplugged")
            done.append(method(self, path, *data))

        return step

    with monkeypatch.context() as patch:
        patch.setattr(drive.Drive, "write", failing(drive.Drive.write))
        patch.setattr(drive.Drive, "remove", failing(drive.Drive.remove))
        assert "run again" in install("MBI5025", "--drive", circuitpy, fails=True)
    assert not list(circuitpy.glob("lib/mbi_drivers/__init__.*py"))
    install("MBI5025", "--drive", circuitpy)
    assert package_on(circuitpy) == in_lib(on_a_drive())


def test_a_chip_with_no_transport_goes_on_with_advice(install, circuitpy):
    assert "needs a transport: one of BitBang, " in install("MBI5025", "--drive", circuitpy)
    assert "needs a transport" not in install("SPIBus", "--drive", circuitpy)
    assert "needs a transport" not in install("MBI6020", "--drive", circuitpy)


@pytest.mark.parametrize(
    ("name", "advice"),
    [("BitBnag", "Did you mean BitBang?"), ("sim", "The names are MBI5025, "), ("", "names are")],
)
def test_an_unknown_name_changes_nothing(install, circuitpy, name, advice):
    assert advice in install("MBI5025", name, "--drive", circuitpy, fails=True)
    assert not (circuitpy / "lib").exists()


@pytest.mark.parametrize(
    ("platform", "machine", "processor"),
    [
        ("rp2", "A clone with no usual name", "RP2040"),
        ("esp32", "Generic ESP32 module with SPIRAM with ESP32", "ESP32"),
        ("esp32", "ESP32 compatible with ESP32-S3", "ESP32S3"),
    ],
)
def test_a_board_tells_its_processor(install, port, monkeypatch, platform, machine, processor):
    posing = board._IDENTIFY.replace("sys.platform, _machine", f"{platform!r}, {machine!r}")
    monkeypatch.setattr(board, "_IDENTIFY", posing)
    install("PIOBus", "I2SBus", "--port", port, "--source")
    assert files_on(port) == in_lib(files_for(["PIOBus", "I2SBus"], MICROPYTHON, processor))


def test_a_drive_tells_its_processor(install, circuitpy):
    (circuitpy / "boot_out.txt").write_text(BOOT_OUT.replace("rp2040", "nRF52840"))
    install("--drive", circuitpy)
    assert package_on(circuitpy) == in_lib(on_a_drive("nRF52840"))
    assert not list(circuitpy.glob("lib/mbi_drivers/_scan/pio*"))


def test_a_folder_gets_what_a_board_would(install, port, tmp_path):
    options = "--to", tmp_path / "new" / "lib", "--firmware", "MicroPython"
    install("MBI5025", *options)
    assert "with viper as source" in install("BitBang", *options)
    files = files_in(tmp_path / "new")
    wanted = files_for(["MBI5025", "BitBang"], MICROPYTHON)
    assert set(files) == {f"/lib/{p}" if "viper" in p else f"/lib/{p[:-2]}mpy" for p in wanted}
    put(port, files)
    assert run_on(port, "from mbi_drivers import MBI5025, BitBang; print('yes')") == "yes"


def test_wrong_options_for_a_folder_change_nothing(install, tmp_path):
    firmware = "--firmware", CIRCUITPYTHON
    assert "--to needs --firmware" in install("--to", tmp_path, fails=True)
    assert "--firmware goes with --to" in install(*firmware, fails=True)
    assert "leave out --port" in install("--to", tmp_path, *firmware, "--drive", "x", fails=True)
    assert not files_in(tmp_path)
    files = {"/checkout/mbi_drivers/_host/cli.py": b"", "/file": b""}
    write_into(tmp_path, files)
    assert "a computer's copy" in install("--to", tmp_path / "checkout", *firmware, fails=True)
    assert "cannot write to" in install("--to", tmp_path / "file", *firmware, fails=True)
    assert files_in(tmp_path) == files


def test_no_board(install):
    assert "no board found" in install(fails=True)


def test_several_boards_are_listed(install, attached, circuitpy):
    attached.ports += [usb_port("first"), usb_port("second")]
    attached.volumes.append(circuitpy)
    message = install(fails=True)
    for choice in ("--port first", "--port second", f"--drive {circuitpy}"):
        assert choice in message
    assert set(files_in(circuitpy)) == {"/boot_out.txt"}


def test_a_busy_port(install, port):
    with serial.Serial(port, exclusive=True):
        assert f"{port} is busy" in install("--port", port, fails=True)


@pytest.mark.skipif(os.name != "posix", reason="needs ports that are files")
def test_a_missing_port_and_a_silent_one(install, tmp_path, monkeypatch):
    assert "there is no port" in install("--port", tmp_path / "ttyACM9", fails=True)
    monkeypatch.setattr(board, "ANSWER_SECONDS", 0.05)
    ends = os.openpty()
    assert "no REPL answers" in install("--port", os.ttyname(ends[1]), fails=True)
    for end in ends:
        os.close(end)


def test_a_board_unplugged_on_the_way(install, port, small_package, monkeypatch):
    write = board.Board.write

    def unplug_and_write(self, path, data):
        self._transport.serial.close()
        write(self, path, data)

    monkeypatch.setattr(board.Board, "write", unplug_and_write)
    assert "lost the board" in install("--port", port, fails=True)


VIPER = {
    "plain.py": b"x = 1",
    "viper_loop.py": b"import micropython\n@micropython.viper\ndef f(): pass",
}


@pytest.mark.parametrize(
    ("mpy", "names", "architecture"),
    [
        (0x1306, {"plain.mpy", "viper_loop.mpy"}, 4),  # Pico
        (0x1F06, {"plain.mpy", "viper_loop.mpy"}, 7),  # Pico 2
        (0x2B06, {"plain.mpy", "viper_loop.mpy"}, 10),  # ESP32
        (0x2F06, {"plain.mpy", "viper_loop.mpy"}, 11),  # ESP32-C3
        (0x1_2F06, {"plain.mpy", "viper_loop.mpy"}, 11),  # with flags for RISC-V's extensions
        (0x0306, {"plain.mpy", "viper_loop.py"}, None),  # no native code
        (0x1206, {"plain.mpy", "viper_loop.py"}, None),  # the same bytecode, other native code
        (0x1307, set(VIPER), None),  # a later format
        (0, set(VIPER), None),
    ],
)
def test_the_form_follows_the_board(mpy, names, architecture):
    files, _ = compiler.compile_for(VIPER, MICROPYTHON, mpy)
    assert set(files) == names
    if architecture:
        assert files["viper_loop.mpy"][2] >> 2 == architecture


@pytest.mark.parametrize("chosen", [False, True], ids=["installed", "--mpy-cross"])
@pytest.mark.parametrize(
    ("release", "mpy", "viper"),
    [
        ("v1.23.0", 0x2F06, "viper_loop.py"),
        ("v1.24.1", 0x2F06, "viper_loop.py"),
        ("v1.25.0", 0x2F06, "viper_loop.py"),
        ("f498a16", 0x2F06, "viper_loop.py"),
        ("v1.26.0", 0x2F06, "viper_loop.mpy"),
        ("v1.25.0", 0x1306, "viper_loop.mpy"),
    ],
)
def test_riscv_gets_no_viper_from_an_early_mpy_cross(release, mpy, viper, chosen, monkeypatch):
    run = compiler._run
    posing = f"MicroPython {release}"
    monkeypatch.setattr(
        compiler, "_run", lambda call: re.sub(r"MicroPython \S+", posing, run(call))
    )
    program = compiler.mpy_cross() if chosen else None
    files, form = compiler.compile_for(VIPER, MICROPYTHON, mpy, program)
    assert set(files) == {"plain.mpy", viper}
    assert ("needs mpy-cross 1.26 or later" in form) == (viper in VIPER)


def test_without_mpy_cross_it_goes_on_as_source(install, port, small_package, monkeypatch):
    monkeypatch.setitem(sys.modules, "mpy_cross", None)
    assert "as source (mpy-cross is not installed)" in install("--port", port)
    assert files_on(port) == in_lib(small_package)


def test_a_drive_gets_the_package(install, attached, circuitpy):
    attached.volumes += [circuitpy, circuitpy.parent]
    stale = {"/lib/mbi_drivers/__init__.mpy": b"old", "/lib/mbi_drivers/_host/cli.py": b""}
    write_into(circuitpy, USER_FILES | stale)
    assert "the import is unchecked" in install()
    files = files_in(circuitpy)
    del files["/boot_out.txt"]
    assert files == in_lib(on_a_drive()) | USER_FILES
    assert not (circuitpy / "lib/mbi_drivers/_host").exists()


@pytest.mark.parametrize("own", [{}, {"/lib/adafruit_bus_device/__init__.py": b"# theirs"}])
def test_the_library_for_spi_goes_on_only_if_missing(
    install, port, small_package, monkeypatch, own
):
    posing = board._IDENTIFY.replace("_it.name, tuple(_it.version)[:3]", '"circuitpython", (9, 2)')
    monkeypatch.setattr(board, "_IDENTIFY", posing)
    install("--port", port)
    assert files_on(port) == in_lib(small_package)  # which has no use for the library
    small_package["mbi_drivers/_spi.py"] = b"import adafruit_bus_device"
    put(port, own)
    install("--port", port)
    library = {path: data for path, data in files_on(port).items() if "adafruit" in path}
    if own:
        assert library == own
    else:
        assert b"class SPIDevice" in library["/lib/adafruit_bus_device/spi_device.py"]


def test_a_drive_and_its_ports_are_one_board(install, attached, circuitpy, port):
    attached.volumes.append(circuitpy)
    attached.ports += [usb_port(port, UID.lower()), usb_port(port + "-data", UID)]
    with serial.Serial(port, exclusive=True):  # as an editor holds it
        output = install()
    assert f"{port} is busy" in output and "the import is unchecked" in output
    assert "/lib/mbi_drivers/__init__.py" in files_in(circuitpy)


def test_wrong_drives_and_compilers_change_nothing(install, circuitpy, port, monkeypatch):
    assert "not a CIRCUITPY drive" in install("--drive", circuitpy.parent, fails=True)
    assert "another board's" in install("--drive", circuitpy, "--port", port, fails=True)
    wrong = compiler.mpy_cross()
    assert "not circuitpython's" in install("--drive", circuitpy, "--mpy-cross", wrong, fails=True)
    missing = circuitpy / "mpy-cross"
    assert "does not run" in install("--drive", circuitpy, "--mpy-cross", missing, fails=True)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=2048))
    assert "too full" in install("--drive", circuitpy, fails=True)
    assert set(files_in(circuitpy.parent)) == {"/CIRCUITPY/boot_out.txt"}


def test_a_read_only_drive(install, circuitpy, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(drive.Drive, "make_folder", refuse)
    assert "is read-only" in install("--drive", circuitpy, fails=True)


def test_a_copy_at_the_top_of_the_drive_is_named(install, circuitpy):
    (circuitpy / "mbi_drivers").mkdir()
    assert f"imports {circuitpy / 'mbi_drivers'}" in install("--drive", circuitpy, fails=True)


def test_drives_are_found_in_the_mount_table():
    table = "/dev/sda2 / ext4 rw 0 0\n/dev/sdb1 /media/a\\040b/CIRCUITPY vfat rw 0 0\n"
    assert discovery.fat_mounts(table) == [Path("/media/a b/CIRCUITPY")]


def run_module(*arguments, **options):
    result = subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, text=True, **options
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


IMPORT_ALL = "import mbi_drivers as m; print(all([getattr(m, n) for n in m.__all__]))"


def manual(start):
    """The arguments of the one command in docs/install.md that starts so."""
    page = (ROOT / "docs" / "install.md").read_text(encoding="utf-8")
    (command,) = re.findall(rf"(?m)^\$ ({start}.*)", page)
    return command.split()[1:]


def mpremote(port, start):
    run_module("-m", "mpremote", "connect", port, *manual(f"mpremote {start}"), cwd=ROOT)


def test_the_manuals_upgrade_by_mip_leaves_only_what_a_board_needs(port):
    put(port, release("second", ".mpy"))
    mpremote(port, "rm")
    mpremote(port, "mip install ./package.json")
    files = files_on(port)
    assert files == in_lib(board_files(MICROPYTHON))
    assert folders_on(port) == folders_of(files)
    assert run_on(port, IMPORT_ALL) == "True"


@pytest.mark.parametrize(
    ("package", "names", "left_out"),
    [
        ("sinks", "MBI5025, MBI5035, MBI5124, MBI5167", "MBI6020"),
        ("strips", "MBI6020", "MBI5025"),
    ],
)
def test_mips_small_packages(install, port, package, names, left_out):
    mpremote(port, f"mip install ./package-{package}.json")
    assert run_on(port, f"from mbi_drivers import {names}, BitBang, SPIBus, PIOBus") == ""
    script = f"try: from mbi_drivers import {left_out}\nexcept ImportError as error: print(error)"
    assert f"mbi-drivers install {left_out}" in run_on(port, script)
    assert "everything goes on" not in install(left_out, "--port", port, "--source")
    assert run_on(port, f"from mbi_drivers import {names}, {left_out}, PIOBus") == ""


@each_release
@pytest.mark.parametrize("firmware", [MICROPYTHON, CIRCUITPYTHON])
def test_no_folder_of_a_release_hides_a_module(firmware, which):
    """mip and a copy by hand remove nothing, and not everyone reads how to upgrade."""
    modules = {path.removesuffix(".py") for path in in_lib(board_files(firmware))}
    assert not modules & folders_of(release(which, desktop_parts=True))


@each_release
def test_source_copied_by_hand_over_a_release_imports(install, port, tmp_path, which):
    write_into(tmp_path, {"lib/mbi_drivers/_gone.py": b"from an earlier run"})
    install("--to", tmp_path / "lib", "--firmware", MICROPYTHON, "--source")
    assert files_in(tmp_path) == in_lib(board_files(MICROPYTHON))
    put(port, release(which) | files_in(tmp_path))
    assert run_on(port, IMPORT_ALL) == "True"


def test_the_manuals_folder_needs_no_checkout(tmp_path):
    run_module("-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    where = run_module("-c", "import mbi_drivers; print(mbi_drivers.__file__)", **options)
    assert where.startswith(str(tmp_path))
    arguments = manual("mbi-drivers install MBI5025 BitBang --to")
    run_module("-m", "mbi_drivers", *arguments, "--source", **options)
    wanted = files_for(["MBI5025", "BitBang"], MICROPYTHON)
    assert files_in(tmp_path / "lib") == {f"/{path}": data for path, data in wanted.items()}


@pytest.mark.skipif(sys.platform != "linux", reason="only here can circup's data be moved aside")
@pytest.mark.parametrize("old", [{}, release("first", ".py", True)], ids=["afresh", "upgrade"])
def test_circup_as_the_manual_runs_it(circuitpy, tmp_path, old):
    data = tmp_path / "data"
    write_into(data, {"circup/bundle_config.json": b"{}"})  # no bundle, so nothing to download
    aside = {"XDG_DATA_HOME": str(data), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    circup = ["-c", "from circup.commands import main; main()", "--offline", "--path", circuitpy]
    options = {"cwd": tmp_path, "env": os.environ | aside}
    write_into(circuitpy, old)
    run_module("-m", "mbi_drivers", *manual("mbi-drivers install --to"), **options)
    run_module(*circup, *manual("circup install --upgrade"), **options)
    files = files_in(circuitpy)
    del files["/boot_out.txt"]
    assert files == in_lib(on_a_drive())
    assert folders_in(circuitpy) == folders_of(files)
    seen = "import circup.shared as s, logging, sys\n"
    seen += "print(s._get_modules_file(sys.argv[1], logging)['mbi_drivers']['__version__'])"
    assert run_module("-c", seen, circuitpy / "lib", **options).strip() == command.__version__


def test_the_source_fits_a_pico_w_with_room_for_a_program():
    drive_kb, room_kb = 490, 100
    assert sum(-(-len(data) // 1024) for data in on_a_drive().values()) <= drive_kb - room_kb


def test_source_without_its_comments_is_the_same_code_on_the_same_lines():
    def statements(source):
        tree, skipped = ast.parse(source), set()
        for node in ast.walk(tree):
            if isinstance(node, ast.If) and ast.unparse(node.test) == "False":
                skipped.update(ast.walk(node))
        return [
            (node.lineno, ast.unparse(node))
            for node in ast.walk(tree)
            if isinstance(node, ast.stmt) and node not in skipped and not hasattr(node, "body")
            if not isinstance(getattr(node, "value", None), ast.Constant)
            or type(node) is not ast.Expr
            if not isinstance(node, ast.Pass)
        ]

    for name, source in board_files(CIRCUITPYTHON).items():
        assert statements(bare_source(source)) == statements(source), name


def test_the_raspberry_pi_extra_is_what_blinka_asks_for():
    blinka = pytest.importorskip("adafruit_blinka.platform_dependencies")
    pi = SimpleNamespace(any_raspberry_pi=True, any_raspberry_pi_5_board=False)
    asked = blinka.get_platform_dependencies(SimpleNamespace(board=pi))
    extra = re.search(r"(?m)^raspberry-pi = (.*)", (ROOT / "pyproject.toml").read_text())[1]

    def names(requirements):
        return {re.match(r"[\w-]+", requirement)[0] for requirement in requirements}

    neopixels = {"rpi_ws281x"}
    assert names(ast.literal_eval(extra)) == names(dict(asked).values()) - neopixels
    assert manual('pip install "') == ["install", '".[raspberry-pi]"']
