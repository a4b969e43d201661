"""How long the scan's PIO program takes, in cycles of the system clock."""

WORD_CYCLES = 16  # each word on the row pins


class Timing:
    unit = 0  # the lowest bit's light

    def __init__(self, shift: int, latch: int, words: int, shortest: int, dead: int) -> None:
        """`words` go to the row pins before a row's first slot."""
        self._shift, self._latch, self._words = shift, latch, words
        self.shortest, self._dead = shortest, dead

    def slots(self, unit: int, bits: int, brightness: float = 1) -> "list[tuple[int, int]]":
        """(dark, lit) for each bit. What brightness takes from the light is spent dark."""
        slots = []
        for bit in range(bits):
            lit = int((unit << bit) * brightness)
            lit = lit if lit >= self.shortest else 0
            slots.append(((0 if bit else self._dead) + (unit << bit) - lit, lit))
        return slots

    def row_cycles(self, slots: "list[tuple[int, int]]") -> int:
        """How long a row of such slots takes, once the two machines are in step."""
        parked = ready = 0
        for _ in range(3):
            start, words = ready, self._words
            for dark, lit in slots:
                go = max(ready + 1, parked) + 2 + words * WORD_CYCLES
                latched = go + self._latch
                parked, words = latched + self._shift, 1
                ready = max(go + dark + 3, latched) + (lit + 3 if lit else 2)
        return ready - start
