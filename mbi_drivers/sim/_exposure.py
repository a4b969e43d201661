"""How long each LED has been lit: what an eye would see."""

if False:
    from ._timeline import Timeline

_MOST_PATTERNS = 512
_ONES_OF_BYTE = [[bit for bit in range(8) if byte >> bit & 1] for byte in range(256)]


def ones(pattern: int) -> "list[int]":
    """The positions of the set bits, lowest first."""
    found = []
    position = 0
    while pattern:
        for bit in _ONES_OF_BYTE[pattern & 0xFF]:
            found.append(position + bit)
        pattern >>= 8
        position += 8
    return found


class Exposure:
    """Adds up how long each pattern of LEDs was lit. It works out each LED's time when asked."""

    def __init__(self, timeline: "Timeline", size: int) -> None:
        self.timeline = timeline
        self.size = size
        self.pattern = 0
        self._film: "dict[int, float] | None" = None
        self.reset()

    def next_film(self) -> "dict[int, float]":
        """For a camera: how long each pattern was lit since the last call, whatever was reset."""
        self.show(self.pattern)
        film, self._film = self._film, {}
        return film or {}

    def reset(self) -> None:
        if self._film is not None:
            self.show(self.pattern)
        self._start_ns = self._since_ns = self.timeline.now_ns
        self._by_pattern: "dict[int, float]" = {}
        self._by_led = [0.0] * self.size

    def show(self, pattern: int) -> None:
        now = self.timeline.now_ns
        old = self.pattern
        if old:
            lit_ns = now - self._since_ns
            self._by_pattern[old] = self._by_pattern.get(old, 0) + lit_ns
            if self._film is not None:
                self._film[old] = self._film.get(old, 0) + lit_ns
            if len(self._by_pattern) > _MOST_PATTERNS:
                self._share_out()
        self.pattern = pattern
        self._since_ns = now

    def fractions(self) -> "list[float]":
        elapsed_ns = self.timeline.now_ns - self._start_ns
        if not elapsed_ns:
            return [float(self.pattern >> led & 1) for led in range(self.size)]
        self.show(self.pattern)
        self._share_out()
        return [min(1.0, lit_ns / elapsed_ns) for lit_ns in self._by_led]

    def _share_out(self) -> None:
        by_led = self._by_led
        for pattern, lit_ns in self._by_pattern.items():
            for led in ones(pattern):
                by_led[led] += lit_ns
        self._by_pattern.clear()
