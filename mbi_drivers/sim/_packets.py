"""The fields of MBI6020's packets, and the checks that the datasheet puts on them."""

if False:
    from ._violations import Reporter

HEADERS = {
    0b111111: ("gray", 16),
    0b101011: ("gray", 10),
    0b110011: ("dot", 16),
    0b100111: ("dot", 10),
    0b100011: ("config", 16),
    0b110111: ("config", 10),
}
_TEN_BITS = 0x3FF
# These bits of CF1 must be 1: bit 6, because the other GCLK choices are reserved, and bits 2 and 1.
_CF1_ONES = 0b0001000110
_CF2 = 0b111


def _odd(value: int) -> int:
    return bin(value).count("1") & 1


def read_preamble(header: int, preamble: int, faults: "Reporter") -> "tuple[int, bool]":
    """The number of chips, or 0 if a double check fails; and whether the parity is right."""
    if HEADERS[header][1] == 16:
        address, length = preamble >> 32 & _TEN_BITS, preamble >> 16 & _TEN_BITS
        parity = preamble >> 12 & 0xF
        if preamble >> 26 & 0x3F != header or preamble & _TEN_BITS != length:
            detail = "the preamble %012X does not repeat its header and length" % preamble
            faults.report("double-check", detail)
            return 0, False
    else:
        address, length = preamble >> 10 & _TEN_BITS, preamble & _TEN_BITS
        parity = preamble >> 20 & 0xF
    if address:
        faults.report("reserved-bits", "the address is %d; it must be 0" % address)
    right = _odd(header) << 2 | _odd(address) << 1 | _odd(length)
    right |= _odd(right) << 3
    if parity != right:
        faults.report("parity", "P is {:04b}; it must be {:04b}".format(parity, right))
    return length + 1, parity == right


def split(word: int, bits: int) -> "tuple[int, int, int]":
    """One chip's three words, the last on the wire first: A, B, C."""
    mask = (1 << bits) - 1
    return word & mask, word >> bits & mask, word >> 2 * bits


def read_config(words: "tuple[int, int, int]", faults: "Reporter") -> "int | None":
    """CF1, or None if the chip would not take it."""
    cf2, copy, cf1 = words
    if (cf1 ^ copy) & _TEN_BITS:
        faults.report("double-check", "CF1 came as %03X and then as %03X" % (cf1, copy))
        return None
    if cf1 & _CF1_ONES != _CF1_ONES or (cf1 | copy) > _TEN_BITS or cf2 != _CF2:
        detail = "CF1 is %03X and CF2 is %X; CF1 needs bits 6, 2 and 1, and CF2 must be 7"
        faults.report("reserved-bits", detail % (cf1, cf2))
    return cf1 & _TEN_BITS


def read_dot_correction(
    words: "tuple[int, int, int]", bits: int, faults: "Reporter"
) -> "tuple[int, int, int] | None":
    """The trim of A, B and C, or None if the chip would not take it."""
    for word in words:
        if bits == 16 and word >> 8 != word & 0xFF:
            faults.report("double-check", "dot correction %04X does not repeat its byte" % word)
            return None
        if bits == 10 and word >> 6:
            faults.report("reserved-bits", "dot correction %03X needs 0 in bits 9-6" % word)
            return None
    return words[0] & 0xFF, words[1] & 0xFF, words[2] & 0xFF
