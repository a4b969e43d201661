"""What is wired to the board's inputs: levels, buttons and voltages, set now or at a time."""

import heapq
import itertools
from collections.abc import Callable, Hashable
from math import inf
from typing import Any

from ...sim import Bench

PRESSED = "pressed"  # in place of a level: the opposite of the pin's pull


class Inputs:
    def __init__(
        self, bench: Bench, tell: Callable[[str], None], fail: Callable[[Exception], None]
    ) -> None:
        self.next_ns = inf  # when the next planned change is due
        self.analog: dict[Hashable, float] = {}  # each as a fraction of full scale
        self.with_handlers: set[Hashable] = set()
        self._bench, self._tell, self._fail = bench, tell, fail
        self._held: dict[Hashable, int | str | None] = {}
        self._pulls: dict[Hashable, int | None] = {}  # of each pin that was made an input
        self._planned: list[tuple[float, int, Callable[[], None]]] = []
        self._order = itertools.count()

    @property
    def never_driven(self) -> set[Hashable]:
        """The pins that have a handler, and were left alone."""
        return self.with_handlers - self._held.keys()

    def plan(self, at_ns: float, change: Callable[[], None]) -> None:
        heapq.heappush(self._planned, (at_ns, next(self._order), change))
        self._ring()

    def hold(self, gpio: Hashable, level: int | str | None) -> None:
        """Hold a pin at 0, 1 or PRESSED from outside. None lets it go."""
        if self._held.get(gpio) == PRESSED and self._pulls.get(gpio) is None:
            if gpio in self._pulls:
                self._tell(f"GPIO {gpio} has no pull, so the press took it high and then low.")
            else:
                self._tell(f"GPIO {gpio} was pressed, but the program has not made it an input.")
        net = self._bench._net(gpio)
        if level is not None and (net.is_output or net.pwm):
            self._fail(ValueError(f"GPIO {gpio} is an output of the program: drive an input"))
            return
        self._held[gpio] = level
        self._settle(net)

    def set_up(self, gpio: Hashable, pull: int | None) -> None:
        """The program has made the pin an input, pulled to 0 or 1, or not pulled."""
        net = self._bench._net(gpio)
        if net.pull == self._pulls.get(gpio):  # or else a chip pulls it, and wins
            net.pull = pull
        self._pulls[gpio] = pull
        if gpio in self._held or not net.driven:
            self._settle(net)

    def listen(self, gpio: Hashable, react: Callable[[int], None]) -> Callable[[], None]:
        """Call `react(level)` at each edge. Returns the function that stops it."""
        listeners = self._bench._net(gpio).inputs
        listeners.append(react)
        return lambda: listeners.remove(react) if react in listeners else None

    def read_analog(self, gpio: Hashable) -> int:
        """From 0 to 65535."""
        if gpio not in self.analog:
            self._tell("nothing is wired to the ADC, which reads half scale.")
        return min(65535, round(65536 * self.analog.get(gpio, 0.5)))

    def _settle(self, net: Any) -> None:
        level = self._held.get(net.name)
        if net.is_output or net.pwm:
            return
        if level is not None:
            net.drive(int(net.pull != 1) if level == PRESSED else level)
            return
        if net.pull is None and net.logic:
            net.drive(0)  # a floating input reads 0, and its handler must see that edge
        net.release()

    def _ring(self) -> None:
        planned = self._planned
        while planned and planned[0][0] <= self._bench.now_ns:
            heapq.heappop(planned)[2]()
        self.next_ns = planned[0][0] if planned else inf
        self._bench._set_alarm(self, self.next_ns)
