"""What only MicroPython allows: a buffer that moves, arrays that it confuses, no import lock."""

import _thread
import gc
import sys
import time
from array import array

from rigs.bench import Rig, raises

from mbi_drivers import Panel


def test_a_resized_buf_never_leads_to_a_write_outside_it():
    for options in {}, {"pwm_bits": 10}:
        with Rig("machine spi") as rig:
            strip, chips = rig.strip(20, auto_write=False, **options)
            strip.buf[:] = bytes(512)
            gc.collect()
            neighbours = [bytearray(60) for _ in range(200)]
            strip.buf[:] = bytes(60)
            strip.load(b"\xff" * 60)
            strip.fill(0xFFFFFF)
            strip.show()
            assert all(all(color) for color in chips.levels)

            strip.buf[:] = bytes(3)
            for action, values in (strip.show, ()), (strip.fill, (1,)), (strip.load, (bytes(60),)):
                with raises(ValueError, "must keep its 60 components"):
                    action(*values)
            strip.deinit()
            assert not any(map(any, neighbours)) and not any(map(any, chips.levels))


def test_a_signed_array_is_checked_and_not_copied():
    with Rig("machine spi") as rig:
        pins = list(map(rig.pin, range(10, 20)))
        control = dict(zip(("clk", "le", "oe"), pins[7:]))
        panel = Panel(2, 2, rgb=pins[:6], address=pins[6:7], bits=1, timer=False, **control)
        strip, chips = rig.strip(4)
        for device in strip, panel:
            for buffer in array("b", [-1] * 12), memoryview(array("b", [-1] * 12)):
                with raises(ValueError, "from 0 to 255"):
                    device.load(buffer)
        assert not any(map(any, chips.levels)) and panel.pixel(0, 0) == 0
        strip.load(array("b", [1] * 12))
        assert chips.levels == [(257, 257, 257)] * 4


def test_two_threads_build_drivers_from_a_cold_start():
    class Quiet:
        init = value = write = lambda *_, **__: None

    def build(outcomes):
        try:
            import mbi_drivers as mbi

            for _ in range(3):
                sink = mbi.MBI5025(mbi.BitBang(Quiet(), Quiet()), Quiet(), Quiet())
                mbi.Matrix(sink, [Quiet()], timer=False).deinit()
                mbi.MBI6020(Quiet(), 3).deinit()
            outcomes.append(None)
        except Exception as error:
            sys.print_exception(error)
            outcomes.append(error)

    for _ in range(4):
        for name in [name for name in sys.modules if name.startswith("mbi_drivers")]:
            del sys.modules[name]
        __import__("mbi_drivers")
        first, second = [], []
        _thread.start_new_thread(build, (first,))
        build(second)
        while not first:
            time.sleep_ms(5)
        assert first == second == [None]
