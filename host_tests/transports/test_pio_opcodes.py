"""The hand-written machine words, against Adafruit's assembler."""

from adafruit_pioasm import assemble

from mbi_drivers._scan.pio_program import LIGHTER_SET_UP, scan_program, shifter_set_up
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
            pull block        side 0
        bit:
            pull ifempty block side 0
            out pins, 1       side 0 [5]
            jmp x-- bit       side 1 [5]
            mov pins, null    side 0 [15]
            set pins, 1       side 0 [15]
            set pins, 0       side 0 [15]
    """)
    assert set_up == words(loading_isr(1, 31, 31, 31) + "mov y, isr")


def test_the_packets_program():
    program, set_up = packet_program(96, 6, 7)
    assert list(program) == words("""
        .side_set 1
            mov x, isr        side 0
        rest:
            jmp x-- rest      side 0
            mov x, y          side 0
            pull block        side 0
        bit:
            pull ifempty block side 0
            out pins, 1       side 1 [5]
            jmp x-- bit       side 0 [5]
            mov pins, null    side 0
    """)
    assert set_up == words(loading_isr(0, 0, 2, 31) + "mov y, isr\n" + loading_isr(0, 2, 9, 4))


def test_the_scans_program():
    source = """
        .side_set 1 opt
            jmp !y lighter
        shifter:
            mov x, y
        bit:
            out pins, 1       side 0 [6]
            jmp x-- bit       side 1 [5]
            {padding}         side 0 [7]
            wait 1 irq 6
            set pins, 1       [7]
            set pins, 0       [7]
            irq 7
            jmp shifter
        lighter:
            out y, 24
            out x, 8
        settle:
            jmp x-- settle
            irq 6
            out {rows}, 32
            out x, 32
        dead:
            jmp x-- dead
            wait 1 irq 7
            jmp !y lighter
        lit:
            jmp y-- lit       side 0
            jmp lighter       side 1
    """
    padded = source.format(padding="out null, 24", rows="pins")
    assert list(scan_program(40, 6, 7, True)) == words(padded)
    assert list(scan_program(64, 6, 7, False)) == words(source.format(padding="nop", rows="null"))
    set_up = loading_isr(0, 0, 1, 7) + "mov y, isr\nirq clear 6\nirq clear 7"
    assert shifter_set_up(40) == words(set_up)
    assert LIGHTER_SET_UP == words("set y, 0")
