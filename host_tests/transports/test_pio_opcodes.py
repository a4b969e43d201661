"""The hand-written machine words, against Adafruit's assembler."""

from adafruit_pioasm import assemble

from mbi_drivers._scan.pio_plan import scan_program
from mbi_drivers._transports.pio_programs import latched_program, packet_program


def words(source):
    return list(assemble(source))


def loading_isr(*fives):
    return "mov isr, null\n" + "".join(f"set x, {five}\nin x, 5\n" for five in fives)


def test_the_sinks_program():
    program, set_up = latched_program(65536, 6, 7)
    assert list(program) == words("""
        .side_set 1
            mov x, y          side 0
            nop               side 0
        bit:
            out pins, 1       side 0
            nop               side 0 [5]
            jmp x-- bit       side 1 [5]
            mov pins, null    side 0 [15]
            set pins, 1       side 0 [15]
            set pins, 0       side 0 [15]
    """)
    assert set_up == words(loading_isr(1, 31, 31, 31) + "mov y, isr")


def test_the_packets_program():
    program, set_up = packet_program(120, 6, 7, 180)
    assert list(program) == words("""
        .side_set 1
            mov x, isr        side 0
        rest:
            jmp x-- rest      side 0
            mov x, y          side 0
            out null, 8       side 0
        bit:
            out pins, 1       side 0
            nop               side 1 [5]
            jmp x-- bit       side 0 [5]
            mov pins, null    side 0
    """)
    assert set_up == words(loading_isr(0, 0, 3, 23) + "mov y, isr\n" + loading_isr(0, 2, 9, 4))


def test_the_scans_program():
    source = """
        .side_set 1 opt
            jmp !y lighter
        shifter:
            mov x, y
        bit:
            {data}
            jmp x-- bit       side 1 [5]
            {padding}         side 0
            irq 5
            wait 1 irq 6
            set pins, 1       [7]
            set pins, 0       [7]
            irq 7
            jmp shifter
        lighter:
            out x, 32
            wait 1 irq 5
        word:
            out {rows}, 32    [7]
            jmp x-- word      [7]
            irq 6
            out x, 32
        dead:
            jmp x-- dead
            out x, 32
            wait 1 irq 7
            jmp !x lighter
        lit:
            jmp x-- lit       side {lit}
            jmp lighter       side {dark}
    """
    one_lane = source.format(
        data="out pins, 1 side 0 [6]", padding="out null, 24", rows="pins", lit=0, dark=1
    )
    assert list(scan_program(40, 1, 6, 7, True, 1)) == words(one_lane)
    lanes = source.format(
        data="out isr, 8 side 0\nmov pins, isr [5]", padding="nop", rows="null", lit=1, dark=0
    )
    assert list(scan_program(64, 8, 6, 7, False, 0)) == words(lanes)
