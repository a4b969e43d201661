"""The virtual board's row runs. Its figures are not judged here."""

from benchmark import virtual_board


def test_every_program_runs_and_lights():
    """figures() raises if one does not."""
    figures = list(virtual_board.figures(seconds=0.1, turns=1))
    assert len(figures) == 8 and all(figure.value > 0 for figure in figures)
