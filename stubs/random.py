"""Random numbers that are the same in every run, so that a picture can be compared with another."""

import random
from typing import Any

from mbi_drivers._host.run.board import running_board

_generator = random.Random(0)
_ON_A_BOARD = ["choice", "getrandbits", "randint", "random", "randrange", "seed", "uniform"]

__all__ = _ON_A_BOARD if running_board().firmware != "blinka" else random.__all__


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"the firmware's random has only {', '.join(__all__)}")
    return getattr(_generator, name, None) or getattr(random, name)
