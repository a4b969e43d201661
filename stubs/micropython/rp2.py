"""The RP2's own module. A program's own PIO and DMA are not simulated."""

from mbi_drivers._host.run.absent import Absent

from .network import country as country


def bootsel_button() -> int:
    return 0


__getattr__ = Absent("rp2").__getattr__
