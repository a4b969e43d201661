"""NumPy, standing in for CircuitPython's ulab and bitops."""

import importlib
import sys
from contextlib import contextmanager
from types import SimpleNamespace

import numpy


def bit_transpose(strands, out):
    bits = numpy.unpackbits(numpy.frombuffer(strands, numpy.uint8).reshape(8, -1), axis=1)
    out[:] = numpy.packbits(bits[::-1], axis=0).tobytes()


@contextmanager
def on_numpy(name):
    """The module of that name, imported so. It is forgotten afterwards."""

    def vectorize(function, otypes):
        return numpy.vectorize(function, otypes=[otypes])

    ulab_numpy = SimpleNamespace(**vars(numpy) | {"vectorize": vectorize})
    sys.modules["ulab"] = SimpleNamespace(numpy=ulab_numpy)
    sys.modules["bitops"] = SimpleNamespace(bit_transpose=bit_transpose)
    try:
        yield importlib.import_module(name)
    finally:
        del sys.modules["ulab"], sys.modules["bitops"]
        for loaded in [each for each in sys.modules if ".ulab_" in each]:
            del sys.modules[loaded]
