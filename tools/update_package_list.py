"""Rewrites package.json, which mip and manifest.py read, from the files in mbi_drivers/."""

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


def package_json() -> str:
    urls = ",\n".join(f"    {json.dumps([path, path])}" for path in board_files(MICROPYTHON))
    return PACKAGE_JSON.format(version=__version__, files=urls)


if __name__ == "__main__":
    (ROOT / "package.json").write_text(package_json(), newline="\n")
