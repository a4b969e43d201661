"""The flash chip: quick writes, and images of its filesystem."""

import struct
import subprocess
import tempfile
from pathlib import Path

# Both firmwares keep their files above this, and below the Pico's 2 MB.
FILES_START = {"micropython": 0xA_0000, "circuitpython": 0x10_0000}
FLASH_SIZE = 0x20_0000

_ROM_FUNCTION_TABLE = 0x14
_BREAKPOINT, _RETURN = 0xBE00, 0x4770

# CircuitPython lets only boot.py take the drive from USB.
_BOOT_PY = b"""import storage, supervisor
storage.remount("/", readonly=False)
supervisor.runtime.autoreload = False
supervisor.status_bar.console = False
"""


def speed_up_writes(mcu):
    """Do the boot ROM's erase and program calls here, not byte by byte through the emulated SSI."""

    def erase(offset, count, _):
        mcu.flash[offset : offset + count] = b"\xff" * count

    def program(offset, source, count):
        data = bytes(mcu.read_uint8(source + i) for i in range(count))
        old = mcu.flash[offset : offset + count]
        mcu.flash[offset : offset + count] = bytes(a & b for a, b in zip(old, data))

    calls = {b"RE": erase, b"RP": program}
    rom = mcu.bootrom.cast("B")
    (entry,) = struct.unpack_from("<H", rom, _ROM_FUNCTION_TABLE)
    by_number = {}
    while rom[entry]:
        name, address = struct.unpack_from("<2sH", rom, entry)
        if name in calls:
            number = len(by_number) + 1
            by_number[number] = calls[name]
            struct.pack_into("<HH", rom, address & ~1, _BREAKPOINT | number, _RETURN)
        entry += 4

    def on_break(number):
        if number not in by_number:
            raise RuntimeError(f"the firmware crashed at {mcu.core.pc:#x}")
        by_number[number](*(mcu.core.registers[i] for i in range(3)))

    mcu.on_break = on_break


def writable_circuitpy_drive():
    """The start of a 1 MB drive, whose boot.py lets Python write."""
    return fat_drive(_BOOT_PY, sector=512, sectors=2048)


def fat_drive(boot_py, sector, sectors):
    """The start of a FAT12 volume that holds one file, boot.py, of at most one sector."""
    fat_sectors, root_entries = -(-sectors * 3 // 2 // sector), 512
    root = (1 + fat_sectors) * sector
    data = root + root_entries * 32
    image = bytearray(data + sector)
    geometry = (sector, 1, 1, 1, root_entries, sectors, 0xF8, fat_sectors)
    struct.pack_into("<3s8sHBHBHHBH", image, 0, b"\xeb\xfe\x90", b"MSDOS5.0", *geometry)
    struct.pack_into("<B4x11s8s", image, 38, 0x29, b"CIRCUITPY  ", b"FAT     ")
    image[510:512] = b"\x55\xaa"
    image[sector : sector + 5] = b"\xf8\xff\xff\xff\x0f"  # cluster 2 is a whole file
    struct.pack_into("<11sB14xHI", image, root, b"BOOT    PY ", 0x20, 2, len(boot_py))
    image[data : data + len(boot_py)] = boot_py
    return bytes(image)


def filesystem_image(firmware, files, unix_micropython, size=None):
    """A filesystem that holds {path: bytes}, made on this computer. By default, for a Pico."""
    blank = writable_circuitpy_drive() if firmware == "circuitpython" else b""
    with tempfile.TemporaryDirectory() as scratch:
        image, folder = Path(scratch, "image"), Path(scratch, "files")
        image.write_bytes(blank.ljust(size or FLASH_SIZE - FILES_START[firmware], b"\xff"))
        folder.mkdir()
        for name, data in files.items():
            path = folder / name.lstrip("/")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
        script = Path(__file__).with_name("fill_image.py")
        subprocess.run([unix_micropython, script, firmware, image, folder], check=True)
        return image.read_bytes()
