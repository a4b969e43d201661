"""The light of whole refreshes of a scan, read off an emulated board's pins."""

_SLOWEST_REFRESH_SECONDS = 0.025
_STEP_SECONDS = 0.002


def whole_refreshes(board, bench, leds, oe, marker, count=2):
    """(seconds a refresh, the exposure of `leds`), over `count` refreshes.

    `marker` is an LED at level 1, so lit once in each. Some other LED must be lit without it.
    """
    starts = []
    marker_is_due = False

    def on_change(net, _level, at_ns):
        nonlocal marker_is_due
        if net != oe or len(starts) > count or not (lit := leds.lit):
            return
        if marker in lit and marker_is_due:
            starts.append((at_ns, leds.exposure))
            if len(starts) == 1:
                leds.reset_exposure()
        marker_is_due = marker not in lit

    bench.watch(on_change)
    for _ in range(round((count + 2) * _SLOWEST_REFRESH_SECONDS / _STEP_SECONDS)):
        board.sleep(_STEP_SECONDS)
        if len(starts) > count:
            (first_ns, _), (last_ns, exposure) = starts[0], starts[-1]
            return (last_ns - first_ns) / count / 1e9, exposure
    raise TimeoutError("nothing refreshes the LEDs")
