"""The ulab encoder against its portable twin, with NumPy standing in for ulab.

test_firmware_chips.py makes the same comparison on CircuitPython's own ulab.
"""

import importlib
import sys
from types import SimpleNamespace

import numpy
from rigs.twins import assert_encoders_agree

from mbi_drivers._strip.portable_encoder import PortableEncoder

MODULE = "mbi_drivers._strip.ulab_encoder"


def test_ulab_packs_as_the_portable_encoder_does(monkeypatch):
    def vectorize(function, otypes):
        return numpy.vectorize(function, otypes=[otypes])

    ulab_numpy = SimpleNamespace(**vars(numpy) | {"vectorize": vectorize})
    monkeypatch.setitem(sys.modules, "ulab", SimpleNamespace(numpy=ulab_numpy))
    try:
        assert_encoders_agree(importlib.import_module(MODULE).UlabEncoder, PortableEncoder, (8,))
    finally:
        del sys.modules[MODULE]
