"""Rewrites the lists of files that mip installs from. manifest.py reads package.json too."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from mbi_drivers import __version__  # noqa: E402
from mbi_drivers._host.install.files import MICROPYTHON, board_files  # noqa: E402
from mbi_drivers._host.install.selection import files_for, names_from  # noqa: E402

TRANSPORTS = ["BitBang", "SPIBus", "PIOBus"]
PACKAGE_JSON = """\
{{
  "version": "{version}",
  "urls": [
{files}
  ]
}}
"""


def package_json(paths: Iterable[str]) -> str:
    urls = ",\n".join(f"    {json.dumps([path, path])}" for path in paths)
    return PACKAGE_JSON.format(version=__version__, files=urls)


def package_lists() -> dict[str, str]:
    """The text of each list, by its file name."""
    packages = {
        "package.json": board_files(MICROPYTHON),
        "package-sinks.json": files_for(names_from("_sinks") + TRANSPORTS, MICROPYTHON),
        "package-strips.json": files_for(names_from("_strip") + TRANSPORTS, MICROPYTHON),
    }
    return {name: package_json(files) for name, files in packages.items()}


if __name__ == "__main__":
    for name, text in package_lists().items():
        (ROOT / name).write_text(text, newline="\n")
