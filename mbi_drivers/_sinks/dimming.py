"""Hardware PWM on /OE."""

from .._ports import firmware_of

if False:
    from .._contracts import Line, Pwm

_HZ = 2000
_MARGIN_NS = 125  # the hardware rounds each pulse to its own counter's step
_HIGH = 65535


def dim(oe: "Line | None", pwm: "Pwm | None", lit: float, shortest_ns: int) -> "Pwm":
    """Hold /OE low for the fraction `lit` of the time, with no pulse under `shortest_ns`."""
    if oe is None:
        raise RuntimeError("enabled and brightness need /OE: wire it and pass oe=")
    if pwm is None:
        level = oe.get()
        oe.release()  # a pin has one owner
        try:
            pwm = firmware_of(oe.given).PWM(oe.given, freq=_HZ, duty_u16=_HIGH)
        except BaseException:
            oe.claim(level)
            raise
    high = round((1 - lit) * _HIGH)
    if 0 < lit < 1:
        shortest = int((shortest_ns + _MARGIN_NS) * 65536e-9 * (pwm.freq() or _HZ)) + 1
        high = min(max(high, shortest), _HIGH - shortest)
    pwm.duty_u16(high)
    return pwm
