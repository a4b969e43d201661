"""For pytest: a test marked `@on()` takes a `target`, and runs for every firmware file."""

import pytest

from .firmware import Unavailable, boot, targets


def on(*kinds):
    """Run the test for each file of those kinds, or of all."""
    return pytest.mark.parametrize("target", targets(*kinds), ids=str)


def boot_or_skip(target, **options):
    try:
        return boot(target, **options)
    except Unavailable as reason:
        pytest.skip(str(reason))
