"""Both firmwares' names for a pin's direction, for a channel that poses as a pin of either."""

try:
    from machine import Pin

    IN, OUT = Pin.IN, Pin.OUT
except (ImportError, AttributeError):
    IN, OUT = 0, 1


def output_direction() -> object:
    try:
        from digitalio import Direction
    except (ImportError, NotImplementedError):  # MicroPython, or Blinka with no board
        return "digitalio.Direction.OUTPUT"
    return Direction.OUTPUT
