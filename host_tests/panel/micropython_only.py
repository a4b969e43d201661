"""Panel's tests for a real MicroPython interpreter; see ports/test_micropython.py."""

import micropython
from panel.twins import assert_packers_agree
from rigs.panels import PanelRig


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
