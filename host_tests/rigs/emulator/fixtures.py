"""For pytest: `from emulator.fixtures import pico`, and a test runs on both firmwares."""

import pytest

from .firmware import CIRCUITPYTHON, MICROPYTHON, Unavailable, boot


def boot_or_skip(firmware, **options):
    try:
        return boot(firmware, **options)
    except Unavailable as reason:
        pytest.skip(str(reason))


@pytest.fixture(params=[MICROPYTHON, CIRCUITPYTHON])
def pico(request):
    """A fresh Pico with the package on it."""
    return boot_or_skip(request.param)
