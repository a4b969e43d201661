"""Stopping a program while a timer scans: MicroPython drops a Ctrl-C that lands in a callback."""

import pytest
from rigs.emulator.fixtures import on
from rigs.emulator.serial_port import serve, tool
from rigs.firmware import MICROPYTHONS, Rig

SCAN = "display = mbi.Dimmer(mbi.MBI5167(mbi.BitBang(CLK, SDI), LE, OE), bits=4); display.fill(9)"
PROGRAMS = {
    "busy": "while True: pass",
    "asleep": "time.sleep(1000)",
    "drawing": "while True: display.fill(9); time.sleep_ms(1)",
}
DELAYS = [0.0003, 0.0024, 0.0045, 0.0066]  # over one refresh


def start_after_the_next_refresh(rig, program, delay):
    """Run `program` until `delay` after a refresh has begun, or failing that for about one."""
    rig.board.start(f"print('running')\n{program}")
    rig.board.wait_for("running")
    latches = rig.board.record(rig.pins.le)
    for wanted in False, True:  # a millisecond with no latch, then one with
        for _ in range(10):
            latches.clear()
            rig.board.sleep(0.001)
            if bool(latches) == wanted:
                break
    rig.board.sleep(delay)


@on(*MICROPYTHONS)
@pytest.mark.parametrize("program", PROGRAMS)
def test_one_ctrl_c_stops_the_program_and_not_the_scan(target, program):
    rig = Rig(target)
    chain = rig.sinks("MBI5167")
    rig.run(SCAN)
    for delay in DELAYS:
        start_after_the_next_refresh(rig, PROGRAMS[program], delay)
        rig.board.interrupt(timeout=0.1)
    assert min(rig.exposure(chain, 0.02)) > 0.1 and rig.bench.violations == []


@on(*MICROPYTHONS)
def test_mpremote_connects_every_time(target):
    rig = Rig(target)
    for delay in DELAYS:
        rig.run(SCAN)
        start_after_the_next_refresh(rig, PROGRAMS["busy"], delay)
        with serve(rig.board) as port:
            result = tool("mpremote", "connect", port, "soft-reset", "eval", "6 * 7")
            assert result.stdout.split() == ["42"], result.stdout + result.stderr
        rig.prepare()
