"""NumPy, standing in for ulab."""

import importlib
import sys
from contextlib import contextmanager
from types import SimpleNamespace

import numpy


@contextmanager
def on_numpy(name):
    """The module of that name, imported so. It is forgotten afterwards."""

    def vectorize(function, otypes):
        return numpy.vectorize(function, otypes=[otypes])

    ulab_numpy = SimpleNamespace(**vars(numpy) | {"vectorize": vectorize})
    sys.modules["ulab"] = SimpleNamespace(numpy=ulab_numpy)
    try:
        yield importlib.import_module(name)
    finally:
        del sys.modules["ulab"]
        sys.modules.pop(name, None)
