"""The ulab encoder against its portable twin, with NumPy standing in for ulab.

test_firmware_chips.py makes the same comparison on CircuitPython's own ulab.
"""

from rigs.fake_ulab import on_numpy
from rigs.twins import assert_encoders_agree

from mbi_drivers._strip.portable_encoder import PortableEncoder


def test_ulab_packs_as_the_portable_encoder_does():
    with on_numpy("mbi_drivers._strip.ulab_encoder") as module:
        assert_encoders_agree(module.UlabEncoder, PortableEncoder, (8,))
