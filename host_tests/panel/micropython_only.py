"""Tests of Panel and Matrix for a real MicroPython interpreter; see ports/test_micropython.py."""

from array import array

import micropython
from framebuf import GS8, FrameBuffer
from panel.twins import assert_packers_agree
from rigs.bench import Rig
from rigs.panels import PanelRig

from mbi_drivers import Matrix


def test_viper_packs_as_the_portable_packer_does():
    assert_packers_agree("ViperPacker", 200)


def test_the_firmwares_framebuf_draws_on_a_loaded_frame():
    with PanelRig(4, 2, bits=2, gamma=1, data_active_high=False) as rig:
        rig.panel.load(bytes([85, 170, 0] * 8))
        rig.panel.hline(1, 1, 9, rig.panel.rgb(255, 0, 255))
        assert rig.shown(3) == [[(1, 2, 0)] * 4, [(1, 2, 0)] + [(3, 0, 3)] * 3]


def test_with_viper_show_allocates_nothing():
    with PanelRig(4, 2, bits=10, timer=False) as rig:
        panel = rig.panel
        panel.text("x", 0, 0)
        for change in lambda: panel.load(bytes(range(24))), lambda: panel.fill(0xFFFF):
            change()
            panel.pixel(1, 1, 0x1234)
            micropython.heap_lock()
            try:
                panel.show()
            finally:
                micropython.heap_unlock()


def test_drawing_on_a_matrix_allocates_nothing():
    triangle, sprite = array("h", [0, 0, 5, 1, 2, 2]), FrameBuffer(bytearray(b"\1"), 1, 1, GS8)
    with Rig() as rig:
        matrix = Matrix(rig.sinks()[0], address=[rig.pin(10), rig.pin(11)], bits=2, timer=False)
        micropython.heap_lock()
        try:
            matrix.fill(0)
            matrix.text("", 0, 0)
            matrix.ellipse(3, 3, 2, 2, 0, fill=True)
            matrix.poly(0, 0, triangle, 0)
            matrix.rect(0, 0, 2, 2, 0, fill=True)
            matrix.fill_rect(0, 0, 2, 2, 0)
            matrix.line(0, 0, 1, 0, level=99)
            matrix.hline(2, 0, 1, 1)
            matrix.vline(3, 0, 1, 2)
            matrix.pixel(4, 0, 99)
            matrix.blit(sprite, 5, 0)
            matrix.scroll(1, 0)
        finally:
            micropython.heap_unlock()
        assert matrix[:8] == [3, 3, 3, 1, 2, 3, 1, 0]
