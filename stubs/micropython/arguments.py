"""Arguments, taken as the firmware's C functions take them."""

from typing import Any

from mbi_drivers._host.run.flash import buffer_of


def whole(number: object) -> int:
    if not isinstance(number, int):
        raise TypeError(f"can't convert {type(number).__name__} to int")
    return number


def as_bytes(buffer: Any) -> bytes:
    """A str is a buffer too."""
    if isinstance(buffer, str):
        return buffer.encode()
    try:
        return bytes(memoryview(buffer_of(buffer)))
    except TypeError:
        raise TypeError("object with buffer protocol required") from None


def only(given: dict[str, Any], names: str) -> None:
    if extra := given.keys() - names.split():
        raise TypeError(f"extra keyword arguments given: {', '.join(sorted(extra))}")
