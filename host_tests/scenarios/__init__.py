"""Tests that run under pytest and, through test_micropython.py, on MicroPython too.

So they import no pytest, and loop where other tests would be parametrised.
"""
