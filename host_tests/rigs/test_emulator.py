"""The emulator harness itself: plain firmware calls, judged on the pins. No driver runs here."""

import math

import adafruit_pioasm
import pytest

from mbi_drivers.sim import Bench
from rigs.emulator import CIRCUITPYTHON, ESP32, MICROPYTHON, PICO2, BoardError
from rigs.emulator.fixtures import boot_or_skip, on
from rigs.firmware import ESP32S, FIRST_PICOS, MICROPYTHONS, PICOS, PINS
from rigs.waveform_times import pulses

FRAME = bytes([0x80, 0x01, 0x12, 0x34, 0xA5, 0x5A, 0xF0, 0x0F])
SHIFTER = """
    .side_set 1
        pull ifempty side 0
        out pins, 1  side 0 [1]
        nop          side 1 [1]
"""
SHIFTER_CYCLES = 5 * 2  # of the system clock, which PIO divides by two


@pytest.fixture
def bare(target):
    return boot_or_skip(target, package=False)


def wire_chain(board):
    pins, bench = PINS[board.target.board], Bench()
    nets = {"clk": pins.clk, "sdi": pins.sdi, "le": "le", "sdo": pins.sdo}
    chain = bench.sinks("MBI5025", **nets, chips=4, power_up=0)
    board.wire(bench, [pins.clk, pins.sdi], inputs=[pins.sdo])
    return bench, chain


def latch(board, bench, chain):
    board.sleep(1e-6)
    bench.drive("le", 1)
    board.sleep(1e-6)
    bench.drive("le", 0)
    return chain.latched.to_bytes(8, "big")


def periods(changes):
    rises = [at for at, level in changes if level == 1]
    return {later - earlier for earlier, later in zip(rises, rises[1:])}


def in_cycles(board, times_ns):
    return {round(ns * board.system_hz / 1e9) for ns in times_ns}


@on()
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


@on(*MICROPYTHONS)
def test_the_host_reads_the_boards_memory(bare):
    address = bare.run(f"import uctypes; data = bytearray({FRAME}); print(uctypes.addressof(data))")
    assert bare.read_memory(int(address), len(FRAME)) == FRAME


@on(*MICROPYTHONS)
def test_floats_round_as_on_this_computer(bare):
    results = "[(round(x), int(x), floor(x), ceil(x)) for x in (0.5, 1.5, 2.5, -1.5, -2.7, 7.25)]"
    printed = bare.run(f"from math import ceil, floor; print({results})")
    assert printed == f"{eval(results, vars(math).copy())}\n"


@on(*ESP32S)
def test_an_esp32s_edges_keep_the_time_of_its_instructions(bare):
    gpio, register = (33, 0x3FF4_4014) if bare.target.kind == ESP32 else (1, 0x6000_4008)
    changes = bare.record(gpio)
    bare.run(f"""
        import machine, micropython
        machine.Pin({gpio}, machine.Pin.OUT, value=0)
        @micropython.viper
        def toggle(registers: ptr32):
            for _ in range(20):
                registers[0] = 2
                registers[1] = 2
        state = machine.disable_irq(); toggle({register}); machine.enable_irq(state)
    """)
    (period,) = periods(changes)
    assert len(pulses(changes, 1)) == 20 and period % 8 == 0 and period < 500


@on(ESP32)
@pytest.mark.parametrize(("between", "level"), [("pass", 0), ("registers[1] = 0", 1)])
def test_the_first_esp32_loses_a_second_store_to_one_register(bare, between, level):
    bare.run(f"""
        import machine, micropython
        for gpio in 18, 19:
            machine.Pin(gpio, machine.Pin.OUT, value=0)
        @micropython.viper
        def set_both(registers: ptr32):
            registers[0] = 1 << 18
            {between}
            registers[0] = 1 << 19
        state = machine.disable_irq(); set_both(0x3FF4_4008); machine.enable_irq(state)
    """)
    assert (bare.level(18), bare.level(19)) == (1, level)


@on(*FIRST_PICOS, ESP32)
def test_spi_moves_the_pins_and_reads_sdo(bare):
    pins = PINS[bare.target.board]
    bench, chain = wire_chain(bare)
    clock = bare.record(pins.clk)
    bare.run(
        {
            MICROPYTHON: f"""
                from machine import SPI
                spi = SPI({pins.spi}, 1_000_000, sck={pins.clk}, mosi={pins.sdi}, miso={pins.sdo})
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


@on(*PICOS)
def test_pio_and_dma_keep_exact_time_while_the_cpu_sleeps(bare):
    bench, chain = wire_chain(bare)
    clock, half_hz = bare.record(2), bare.system_hz // 2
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
                sm = rp2.StateMachine(0, shifter, {half_hz}, out_base=Pin(3), sideset_base=Pin(2))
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
                    array.array("H", {list(adafruit_pioasm.assemble(SHIFTER))}), {half_hz},
                    first_out_pin=board.GP3, first_sideset_pin=board.GP2, out_shift_right=False,
                )
                frame = array.array("I", bytearray({FRAME}))
                sm.background_write(loop=frame, swap=True)
            """,
        }[bare.firmware]
    )
    clock.clear()
    bare.sleep(0.001)
    assert min(in_cycles(bare, periods(clock))) == SHIFTER_CYCLES
    if bare.firmware == MICROPYTHON:  # CircuitPython restarts its loop from an interrupt
        assert in_cycles(bare, periods(clock)) == {SHIFTER_CYCLES}
        bare.run("pointer[0] = 0")  # a null trigger ends the loop
    else:
        bare.run("sm.background_write(once=frame, swap=True)")
    bare.sleep(0.0001)
    assert latch(bare, bench, chain) == FRAME
    assert bench.violations == []


@on(MICROPYTHON)
@pytest.mark.parametrize("refill", ["pull(ifempty)", "jmp(not_osre, 'bit'); pull()"])
def test_unmended_pio_misreads_pull_ifempty_alone(target, refill):
    board = boot_or_skip(target, package=False, mend_pio=False)
    bench, chain = wire_chain(board)
    board.run(f"""
        import rp2
        from machine import Pin
        @rp2.asm_pio(out_init=rp2.PIO.OUT_LOW, set_init=rp2.PIO.OUT_LOW)
        def shifter():
            {refill}
            label("bit")
            out(pins, 1)
            set(pins, 1)
            set(pins, 0)
        sm = rp2.StateMachine(0, shifter, 10_000_000, out_base=Pin(3), set_base=Pin(2))
        sm.active(1)
        frame, dma = bytearray({FRAME}), rp2.DMA()
        ctrl = dma.pack_ctrl(inc_write=0, treq_sel=0, bswap=1)
        dma.config(read=frame, write=sm, count=2, ctrl=ctrl, trigger=True)
        for _ in range(2000): pass
    """)
    assert (latch(board, bench, chain) == FRAME) == ("ifempty" not in refill)


@on(MICROPYTHON, PICO2)
def test_two_machines_hand_over_by_irq_flags(bare):
    changes = bare.record(2)
    bare.run("""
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
    assert in_cycles(bare, periods(changes)) == {1 + 1 + 30 * 2 + 1 + 2}
    assert in_cycles(bare, [width for _, width in pulses(changes, 1)]) == {30 * 2}


@on()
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
    widths = [width for _, width in pulses(changes, 1)]
    assert widths and all(width == pytest.approx(25_000, rel=0.001) for width in widths)
