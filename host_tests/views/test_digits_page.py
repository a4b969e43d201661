"""The table of docs/digits.md says what print() shows."""

import re
from pathlib import Path

from views.displays import Display
from views.test_digits import SHAPES, seen, spelled

from mbi_drivers import Digits

PAGE = (Path(__file__).parents[2] / "docs" / "digits.md").read_text(encoding="utf-8")


def test_the_table_of_values():
    table = PAGE.split("| `print()` of")[1].split("\n\n")[0]
    rows = re.findall(r"^\| `(.*?)` \| `(.*?)` \|", table, re.MULTILINE)
    assert len(rows) == 5
    with Display("sink") as rig:
        for expression, shown in rows:
            Digits(rig.display).print(eval(expression))
            assert seen(rig) == spelled(shown)


def test_the_list_of_characters():
    letters, signs = re.search(r"the digits, `(.*?)`, `(.*?)` and the space", PAGE).groups()
    assert set("0123456789 " + letters + signs) == set(SHAPES)
