"""The emulator harness itself: plain firmware calls, judged on the pins. No driver runs here."""

import adafruit_pioasm
import pytest

from mbi_drivers.sim import Bench
from rigs.emulator import CIRCUITPYTHON, MICROPYTHON, BoardError
from rigs.emulator.fixtures import boot_or_skip

CLK, SDI, LE, SDO = 2, 3, 5, 4
FRAME = bytes([0x80, 0x01, 0x12, 0x34, 0xA5, 0x5A, 0xF0, 0x0F])
SHIFTER = """
    .side_set 1
        pull ifempty side 0
        out pins, 1  side 0 [1]
        nop          side 1 [1]
"""
SHIFTER_PERIOD_NS = 5 * 2 * 8  # five cycles, at half of 125 MHz


@pytest.fixture(params=[MICROPYTHON, CIRCUITPYTHON])
def bare(request):
    return boot_or_skip(request.param, package=False)


@pytest.fixture
def micropython():
    return boot_or_skip(MICROPYTHON, package=False)


def wire_chain(pico):
    bench = Bench()
    chain = bench.sinks("MBI5025", clk=CLK, sdi=SDI, le=LE, sdo=SDO, chips=4, power_up=0)
    pico.wire(bench, [CLK, SDI], inputs=[SDO])
    return bench, chain


def latch(pico, bench, chain):
    pico.sleep(1e-6)
    bench.drive(LE, 1)
    pico.sleep(1e-6)
    bench.drive(LE, 0)
    return chain.latched.to_bytes(8, "big")


def periods(changes):
    rises = [at for at, level in changes if level == 1]
    return {later - earlier for earlier, later in zip(rises, rises[1:])}


def test_repl_files_interrupt_and_reset(bare):
    bare.put({"/lib/deep/long_file_name.py": b"#" * 20_000 + b"\nx = 42\n"})
    assert bare.run("from deep.long_file_name import x\nprint(x)") == "42\n"
    with pytest.raises(BoardError, match="ZeroDivisionError") as raised:
        bare.run("print('before')\n1 / 0")
    assert raised.value.printed == "before\n"

    bare.start("print('spinning')\nwhile True: pass")
    bare.wait_for("spinning")
    bare.interrupt()
    before = bare.now_ns
    bare.sleep(0.25)
    assert bare.now_ns - before == pytest.approx(0.25e9, abs=100)
    bare.soft_reset()
    assert bare.run("print('x' in globals())") == "False\n"


def test_spi_moves_the_pins_and_reads_sdo(bare):
    bench, chain = wire_chain(bare)
    clock = bare.record(CLK)
    bare.run(
        {
            MICROPYTHON: """
                from machine import SPI, Pin
                spi = SPI(0, 1_000_000, sck=Pin(2), mosi=Pin(3), miso=Pin(4))
            """,
            CIRCUITPYTHON: """
                import board, busio
                spi = busio.SPI(board.GP2, board.GP3, board.GP4)
                spi.try_lock()
                spi.configure(baudrate=1_000_000)
            """,
        }[bare.firmware]
    )
    # 40 bytes go by DMA.
    echo = bare.run(f"r = bytearray(40); spi.write_readinto({FRAME * 5}, r); print(bytes(r))")
    assert echo.strip() == repr(bytes(8) + FRAME * 4)
    assert latch(bare, bench, chain) == FRAME
    assert min(periods(clock)) == pytest.approx(1000, rel=0.01)
    assert bench.violations == []


def test_pio_and_dma_keep_exact_time_while_the_cpu_sleeps(bare):
    bench, chain = wire_chain(bare)
    clock = bare.record(CLK)
    bare.run(
        {
            MICROPYTHON: f"""
                import rp2, uctypes, array
                from machine import Pin
                @rp2.asm_pio(out_init=rp2.PIO.OUT_LOW, sideset_init=rp2.PIO.OUT_LOW, fifo_join=1)
                def shifter():
                    pull(ifempty).side(0)
                    out(pins, 1).side(0)[1]
                    nop().side(1)[1]
                sm = rp2.StateMachine(0, shifter, 62_500_000, out_base=Pin(3), sideset_base=Pin(2))
                sm.active(1)
                frame = bytearray({FRAME})
                pointer = array.array("I", [uctypes.addressof(frame)])
                data, control = rp2.DMA(), rp2.DMA()
                chain = control.channel
                ctrl = data.pack_ctrl(inc_write=0, treq_sel=0, bswap=1, chain_to=chain)
                data.config(write=sm, count=2, ctrl=ctrl)
                ctrl = control.pack_ctrl(inc_read=0, inc_write=0)
                control.config(read=pointer, write=data.registers[15:16], count=1, ctrl=ctrl)
                control.active(1)
            """,
            CIRCUITPYTHON: f"""
                import array, board, rp2pio
                sm = rp2pio.StateMachine(
                    array.array("H", {list(adafruit_pioasm.assemble(SHIFTER))}), 62_500_000,
                    first_out_pin=board.GP3, first_sideset_pin=board.GP2, out_shift_right=False,
                )
                frame = array.array("I", bytearray({FRAME}))
                sm.background_write(loop=frame, swap=True)
            """,
        }[bare.firmware]
    )
    clock.clear()
    bare.sleep(0.001)
    assert min(periods(clock)) == SHIFTER_PERIOD_NS
    if bare.firmware == MICROPYTHON:  # CircuitPython restarts its loop from an interrupt
        assert periods(clock) == {SHIFTER_PERIOD_NS}
        bare.run("pointer[0] = 0")  # a null trigger ends the loop
    else:
        bare.run("sm.background_write(once=frame, swap=True)")
    bare.sleep(0.0001)
    assert latch(bare, bench, chain) == FRAME
    assert bench.violations == []


def test_two_machines_hand_over_by_irq_flags(micropython):
    pulses = micropython.record(2)
    micropython.run("""
        import rp2
        from machine import Pin
        @rp2.asm_pio()
        def leader():
            irq(4)
            wait(1, irq, 5)
        @rp2.asm_pio(sideset_init=rp2.PIO.OUT_LOW)
        def follower():
            wait(1, irq, 4).side(0)
            set(x, 29).side(0)
            label("lit")
            jmp(x_dec, "lit").side(1)[1]
            irq(5).side(0)
        rp2.StateMachine(1, follower, sideset_base=Pin(2)).active(1)
        rp2.StateMachine(0, leader).active(1)
    """)
    assert periods(pulses) == {(1 + 1 + 30 * 2 + 1 + 2) * 8}
    widths = {end - start for (start, level), (end, _) in zip(pulses, pulses[1:]) if level}
    assert widths == {30 * 2 * 8}


def test_pwm_reaches_the_pin(bare):
    changes = bare.record(5)
    bare.run(
        {
            MICROPYTHON: "import machine as m; p = m.PWM(m.Pin(5), freq=10_000, duty_u16=16384)",
            CIRCUITPYTHON: "import board, pwmio\n"
            "p = pwmio.PWMOut(board.GP5, frequency=10_000, duty_cycle=16384)",
        }[bare.firmware]
    )
    bare.sleep(0.002)
    changes.clear()
    bare.sleep(0.001)
    assert all(period == pytest.approx(100_000, rel=0.001) for period in periods(changes))
    widths = [end - start for (start, level), (end, _) in zip(changes, changes[1:]) if level]
    assert widths and all(width == pytest.approx(25_000, rel=0.001) for width in widths)
