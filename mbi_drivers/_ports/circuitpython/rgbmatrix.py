"""CircuitPython's own driver for HUB75 panels. Importing this raises ImportError without it."""

import rgbmatrix

if hasattr(rgbmatrix, "RGBMatrixOptions"):
    raise ImportError("this is the Raspberry Pi's library of the same name")

import displayio
import microcontroller

if False:
    from collections.abc import Sequence

    from ..._contracts import Native, Pin


def takes(pin: "Pin") -> bool:
    """It needs board pins, and cannot use a DigitalInOut."""
    return isinstance(pin, microcontroller.Pin)


class Scanner:
    """The firmware's RGBMatrix, from `open()` until `close()` or the program's end."""

    _matrix: "Native" = None

    def open(
        self,
        clocks: int,
        bits: int,
        rgb: "Sequence[Pin]",
        address: "Sequence[Pin]",
        control: "tuple[Pin, Pin, Pin]",
    ) -> None:
        # Its `framebuffer` argument does not work, so the pixels stay in the firmware's buffer.
        make = rgbmatrix.RGBMatrix
        try:
            self._matrix = make(
                width=clocks,
                bit_depth=bits,
                rgb_pins=rgb,
                addr_pins=address,
                clock_pin=control[0],
                latch_pin=control[1],
                output_enable_pin=control[2],
            )
        except MemoryError:
            displayio.release_displays()  # the half-built matrix can keep the one display slot
            raise

    def pixels(self) -> memoryview:
        """A fresh view each time, because `displayio.release_displays()` frees the memory."""
        try:
            return memoryview(self._matrix).cast("B")
        except TypeError:
            self._matrix = None
        raise RuntimeError("displayio.release_displays() has stopped this Panel: build a new one")

    def refresh(self) -> None:
        """Show the pixels. It returns when the next refresh starts."""
        self._matrix.refresh()

    def close(self) -> None:
        """The firmware raises /OE, latches black, and frees the pins."""
        deinit = getattr(self._matrix, "deinit", None)  # a released matrix has lost its methods
        if deinit:
            self._matrix = deinit()
