"""Ends a test run with a few lines on what was skipped, and how to run it."""

import re
from collections import Counter

import pytest

# A pattern for the reason that a test gave when it skipped, and what to tell the reader.
# The first pattern that matches counts.
ADVICE = {
    r"MBI_HINCH": "need Peter Hinch's libraries: set MBI_HINCH as docs/fonts.md describes.",
    r"MBI_\w+ is not set": (
        "need real firmware for the emulators: set the MBI_* variables that docs/checked.md lists."
    ),
    r"needs (the )?micropython\b(?! \d)|unix port": (
        "need the `micropython` command, and without it no viper code has run. "
        "Put MicroPython's unix port 1.28 on PATH: conda-forge's package is `micropython`."
    ),
    r"pyright": "need the `pyright` command: run `npm install --global pyright`.",
    r"sigrok-cli": "need the `sigrok-cli` command: install your system's package of that name.",
}
OTHER = "skipped for other reasons: `python3 dev.py test -rs` lists them."


def advice_for(reason):
    return next((ADVICE[key] for key in ADVICE if re.search(key, reason, re.IGNORECASE)), OTHER)


@pytest.hookimpl(wrapper=True, tryfirst=True)  # so that this comes after pytest's own summary
def pytest_terminal_summary(terminalreporter):
    yield
    skipped = terminalreporter.stats.get("skipped", [])
    counts = Counter(advice_for(report.longrepr[2]) for report in skipped)
    if counts:
        terminalreporter.section("tests that did not run")
    for advice in (*ADVICE.values(), OTHER):
        if counts[advice]:
            terminalreporter.line(f"{counts[advice]:4} {advice}")
