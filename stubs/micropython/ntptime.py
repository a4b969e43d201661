"""A time server that agrees with the virtual clock."""

from mbi_drivers._host.run.board import running_board

from .. import clock

host, timeout = "", 1


def time() -> int:
    running_board().tell("there is no network: ntptime leaves the clock as it is.")
    return clock.seconds()


def settime() -> None:
    time()
