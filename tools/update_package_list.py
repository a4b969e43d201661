"""Rewrites package.json and manifest.py from the files in mbi_drivers/."""

import json
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from mbi_drivers import __version__  # noqa: E402
from mbi_drivers._host.install.files import MICROPYTHON, board_files  # noqa: E402

PACKAGE_JSON = """\
{{
  "version": "{version}",
  "urls": [
{files}
  ]
}}
"""

MANIFEST = """\
# Freezes the package into MicroPython firmware. Written by tools/update_package_list.py.
# ruff: noqa: F821

metadata(description="Drivers for Macroblock's LED chips", version="{version}")

package(
    "mbi_drivers",
    files=[
{files}
    ],
)
"""


def lists() -> dict[str, str]:
    """What each of the two files should hold."""
    paths = list(board_files(MICROPYTHON))
    urls = ",\n".join(f"    {json.dumps([path, path])}" for path in paths)
    modules = "\n".join(f'        "{path.partition("/")[2]}",' for path in paths)
    return {
        "package.json": PACKAGE_JSON.format(version=__version__, files=urls),
        "manifest.py": MANIFEST.format(version=__version__, files=modules),
    }


if __name__ == "__main__":
    for name, text in lists().items():
        (ROOT / name).write_text(text, newline="\n")
