"""Espressif's logging and raw flash."""

from mbi_drivers._host.run.absent import Absent

LOG_NONE, LOG_ERROR, LOG_WARNING, LOG_INFO, LOG_DEBUG, LOG_VERBOSE = range(6)


def osdebug(uart: int | None, level: int = LOG_INFO) -> None:
    """There is no log."""


def flash_size() -> int:
    return 4 << 20


def flash_user_start() -> int:
    return 2 << 20


__getattr__ = Absent("esp").__getattr__
