"""The twin of `power.total`."""

if False:
    from .._viper import micropython, ptr8, ptr16


@micropython.viper
def total(colors: ptr8, table: ptr16, at: int, end: int) -> int:
    result = 0
    while at < end:
        result += table[colors[at]]
        at += 3
    return result
