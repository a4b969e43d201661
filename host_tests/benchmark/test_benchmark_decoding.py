"""The decode row's machinery. Its figures are not judged here."""

import shutil
import sys

import pytest

from benchmark import decoding


@pytest.mark.skipif(sys.platform == "win32", reason="needs getrusage()")
def test_both_decoders_read_what_was_sent_in_every_format():
    """figures() raises if either misreads."""
    figures = list(decoding.figures(frames=100, turns=1))
    assert len(figures) == (9 if shutil.which("sigrok-cli") else 6)
    assert all(figure.value > 0 for figure in figures)
