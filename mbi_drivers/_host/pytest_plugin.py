"""Gives pytest the `mbi_board` fixture. Every pytest run loads this, so it imports nothing else."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from ..testing import Board

_MOST_SHOWN = 5


def pytest_configure(config: pytest.Config) -> None:
    marker = "mbi_board(model, firmware=None, lib=()): the arguments of the fixture's Board"
    config.addinivalue_line("markers", marker)


@pytest.fixture
def mbi_board(request: pytest.FixtureRequest) -> "Iterator[Board]":
    """A virtual board, by default a Pico. The test fails if it ends with a violation."""
    from ..testing import Board

    marker = request.node.get_closest_marker("mbi_board")
    with Board(*marker.args, **marker.kwargs) if marker else Board() as board:
        yield board


# It runs after a test that passed. In the fixture's teardown, this would count as an error.
@pytest.hookimpl(trylast=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    violations = getattr(getattr(item, "funcargs", {}).get("mbi_board"), "violations", None)
    if violations:
        names = ", ".join(dict.fromkeys(violation.name for violation in violations))
        lines = [f"{names}: the chips saw {len(violations)} violation(s) of their datasheets"]
        pytest.fail("\n".join(lines + list(map(str, violations[:_MOST_SHOWN]))), pytrace=False)
