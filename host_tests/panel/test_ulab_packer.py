"""The ulab packer against its portable twin, with NumPy standing in for ulab.

test_firmware_panel.py makes the same comparison on CircuitPython's own ulab.
"""

import random

from panel.twins import assert_packers_agree, assert_same_frames
from rigs.fake_ulab import on_numpy

from mbi_drivers._panel.layout import MAPS, Layout
from mbi_drivers._panel.panel import Shape


def test_ulab_packs_as_the_portable_packer_does():
    with on_numpy("mbi_drivers._panel.ulab_packer"):
        assert_packers_agree("UlabPacker", 60)


def test_so_it_does_in_bands_and_through_every_map():
    random.seed(1)
    with on_numpy("mbi_drivers._panel.ulab_packer"):
        for mapping in None, "HUB12", *MAPS:
            layout = Layout(96, 32, 2, (3, 1), mapping)
            layout.orient(None, False, random.choice((0, 0, 90, 180)))
            sizes = layout.rows, layout.clocks, 3, layout.clocks, 1
            shape = Shape(layout.sources(), *sizes, range(6), False)
            assert_same_frames("UlabPacker", 96 * 32, shape, random.getrandbits(1))
