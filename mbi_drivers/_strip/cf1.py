"""The fields of the MBI6020's configuration register CF1."""

from .._checks import refusal, whole

_PWM_CLOCKS = (156_250, 312_500, 625_000, 1_250_000, 2_500_000, 5_000_000, 10_000_000, 20_000_000)


def changed(
    cf1: int,
    pwm_clock: "int | None",
    dot_correction: "bool | None",
    counter_reset: "bool | None",
    auto_sync: "bool | None",
    parity_check: "bool | None",
) -> int:
    """`cf1` with the fields that are not None replaced. Bits 6, 2 and 1 stay set, as they must."""
    if pwm_clock is not None:
        if pwm_clock not in _PWM_CLOCKS:
            raise refusal("pwm_clock", pwm_clock, (int, float), "one of %r Hz" % (_PWM_CLOCKS,))
        step = _PWM_CLOCKS.index(pwm_clock)
        cf1 = cf1 & ~0x320 | (step & 3) << 8 | (step >> 2) << 5
    for name, on, bit, inverted in (
        ("dot_correction", dot_correction, 7, 1),
        ("counter_reset", counter_reset, 4, 0),
        ("auto_sync", auto_sync, 3, 0),
        ("parity_check", parity_check, 0, 0),
    ):
        if on is not None:
            cf1 = cf1 & ~(1 << bit) | (whole(name, on, 0, 1) ^ inverted) << bit
    return cf1
