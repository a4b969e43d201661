"""Writes dist/FIRMWARE/mbi_drivers: only what a board needs, for circup or to copy by hand."""

import argparse
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from mbi_drivers._host.install.files import CIRCUITPYTHON, MICROPYTHON, board_files  # noqa: E402

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("firmware", choices=(MICROPYTHON, CIRCUITPYTHON))
    firmware = parser.parse_args().firmware
    lib = Path("dist", firmware)
    shutil.rmtree(lib / "mbi_drivers", ignore_errors=True)
    files = board_files(firmware)
    for name, data in files.items():
        (lib / name).parent.mkdir(parents=True, exist_ok=True)
        (lib / name).write_bytes(data)
    print(f"{lib / 'mbi_drivers'}: {len(files)} files, {sum(map(len, files.values())) // 1024} KB")
