"""The ulab encoder against its portable twin, with NumPy standing in for ulab."""

import sys
from pathlib import Path

from rigs import twins
from rigs.emulator import CIRCUITPYTHON
from rigs.emulator.fixtures import boot_or_skip
from rigs.fake_ulab import on_numpy
from rigs.twins import assert_encoders_agree

from mbi_drivers._strip.portable_encoder import PortableEncoder


def test_ulab_packs_as_the_portable_encoder_does():
    with on_numpy("mbi_drivers._strip.ulab_encoder") as module:
        assert_encoders_agree(module.UlabEncoder, PortableEncoder, (8,))


def test_so_it_does_through_bitmapfilter_in_several_chunks():
    with on_numpy("mbi_drivers._strip.ulab_encoder") as module:
        module._LONG, module._CHUNK = 1, 7
        assert_encoders_agree(module.UlabEncoder, PortableEncoder, (8,))
        assert "mbi_drivers._ulab_lookup" in sys.modules


def test_a_board_with_no_bitmapfilter_packs_the_same():
    with on_numpy("mbi_drivers._strip.ulab_encoder", without=["bitmapfilter"]) as module:
        module._LONG = 1
        assert_encoders_agree(module.UlabEncoder, PortableEncoder, (8,))


def test_circuitpythons_own_bitmapfilter_packs_the_same():
    pico = boot_or_skip(CIRCUITPYTHON)
    pico.run(Path(twins.__file__).read_text())
    pico.run("""
        from mbi_drivers._strip import portable_encoder, ulab_encoder
        ulab_encoder._LONG, ulab_encoder._CHUNK = 1, 7
        assert_encoders_agree(ulab_encoder.UlabEncoder, portable_encoder.PortableEncoder, (8,), 6)
        import sys
        assert "mbi_drivers._ulab_lookup" in sys.modules
    """)
