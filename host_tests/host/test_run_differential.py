"""The same lines give the same outcome under `run` and on each board's real firmware.

board_answers.txt keeps the boards' answers, so that `run` is checked with no firmware at hand. To
add a line, give it the answer `?`, and run this file with the firmware and MBI_RECORD_ANSWERS=1.
"""

import os
from pathlib import Path

import pytest
from rigs.emulator import CIRCUITPYTHON
from rigs.emulator.fixtures import boot_or_skip, on

from mbi_drivers._host.cli import main

ANSWERS = Path(__file__).with_name("board_answers.txt")
BOARDS = "pico", "esp32", "esp32c3", "pico-circuitpython"
# `run` poses as MicroPython 1.28 and CircuitPython 9.2. These agree with those on every line.
RECORDED_ON = ("pico-micropython-1.28", "esp32-1.26", "c3-1.27", "pico-circuitpython-9.2")
PRELUDE = """
import gc, io, micropython, os, sys, time
if sys.implementation.name == "micropython":
    import machine
    from machine import ADC, I2C, PWM, RTC, SPI, UART, WDT, Pin, Signal, SoftSPI, Timer
else:
    import board, busio, digitalio, microcontroller
def works(function, *arguments, **keywords):
    try:
        function(*arguments, **keywords)
    except Exception:
        return False
    return True
"""


def load():
    """The heading, and {line: {board: answer}}."""
    heading, body = ANSWERS.read_text().split("\n\n")
    table = {}
    for row in body.splitlines():
        if row.startswith(" "):
            boards, answer = row.strip().split(": ", 1)
            table[next(reversed(table))] |= dict.fromkeys(boards.split(), answer)
        else:
            table[row] = {}
    return heading, table


def record(board, answers):
    heading, table = load()
    rows = [heading, ""]
    for line, known in table.items():
        known |= {board: answers[line]} if line in answers else {}
        rows.append(line)
        for answer in dict.fromkeys(known.values()):
            rows.append(
                f"    {' '.join(name for name in known if known[name] == answer)}: {answer}"
            )
    ANSWERS.write_text("\n".join(rows) + "\n")


def answers_of(board):
    return {line: known[board] for line, known in load()[1].items() if board in known}


def program(line):
    """Prints the value of what follows the last semicolon, or the error."""
    statements, _, expression = line.rpartition("; ")
    return (
        f"try:\n {statements or 'pass'}\n print('=>', repr(({expression})))\n"
        "except Exception as error:\n print('=>', type(error).__name__ + ':', error)\n"
    )


def printed(output):
    return [row[3:].strip() for row in output.splitlines() if row.startswith("=> ")]


def agrees(ours, theirs):
    """A refusal starts in the board's words, and may go on. Python words its own errors."""
    kind = theirs.partition(":")[0]
    if kind in ("AttributeError", "TypeError"):
        return ours.startswith(kind)
    if kind.endswith("Error"):
        return ours.replace("ModuleNotFoundError", "ImportError").startswith(theirs)
    return ours == theirs


@pytest.mark.parametrize("board", BOARDS)
def test_run_answers_as_the_board_did(board, tmp_path, capsys):
    theirs = answers_of(board)
    script = tmp_path / "main.py"
    script.write_text(PRELUDE + "".join(map(program, theirs)))
    model, _, firmware = board.partition("-")
    status = main(["run", str(script), "--board", model, "--firmware", firmware or "micropython"])
    output = capsys.readouterr()
    assert (status, output.err) == (0, "")
    ours = dict(zip(theirs, printed(output.out), strict=True))
    assert [
        (line, ours[line], theirs[line]) for line in ours if not agrees(ours[line], theirs[line])
    ] == []


@on()
def test_the_board_still_answers_so(target):
    if target.path and not str(target).startswith(RECORDED_ON):
        pytest.skip(f"the answers are those of {', '.join(RECORDED_ON)}")
    name = target.board + "-circuitpython" * (target.kind == CIRCUITPYTHON)
    board = boot_or_skip(target)
    board.run(PRELUDE)
    answers = {line: printed(board.run(program(line)))[0] for line in answers_of(name)}
    if os.environ.get("MBI_RECORD_ANSWERS"):
        record(name, answers)
    assert answers == answers_of(name)
