"""Run `pytest` in this folder, on your computer. No board is needed."""

from mbi_drivers.testing import Board


def test_a_press_moves_the_light(mbi_board: Board) -> None:
    mbi_board.press(15, at=0.5)
    mbi_board.run("main.py", seconds=0.4)
    assert mbi_board.chips[0].lit == [0]
    mbi_board.sleep(0.6)
    assert mbi_board.chips[0].lit == [1]


def test_a_long_press_counts_once(mbi_board: Board) -> None:
    mbi_board.press(15, at=0.1, seconds=2)
    main = mbi_board.run("main.py", seconds=3)
    assert main.presses == 1
