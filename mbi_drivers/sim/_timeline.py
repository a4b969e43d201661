"""Virtual time, and the nets that change in it."""

from ._violations import Violation

if False:
    from collections.abc import Callable, Hashable
    from typing import Any

NEVER = float("inf")
LONG_AGO = -NEVER
# Edge times may be floats: their rounding error must not break a limit that is met exactly.
_ROUNDING_NS = 0.01


class Net:
    """One wire."""

    def __init__(self, timeline: "Timeline", name: "Hashable") -> None:
        self._timeline = timeline
        self.name = name
        self.level: "int | None" = None  # None while it floats
        self.logic = 0  # what an input sees: a floating net keeps its last level
        self.changed_at = LONG_AGO  # in the future while a chip's output is still settling
        self.driven = False
        self.pull: "int | None" = None
        self.inputs: "list[Callable[[int], None]]" = []
        # Chips move their outputs only after every input has seen the edge.
        self.afterwards: "list[Callable[[], None]]" = []
        # The state of the GPIO that drives this net. All its mock pins share it.
        self.is_output = False
        self.output_level = 0
        self.write_ns = timeline._pin_ns
        self.pwm: "Any" = None

    def drive(self, level: int, delay_ns: float = 0) -> None:
        self.driven = True
        if level == self.level:
            return
        timeline = self._timeline
        self.level = level
        edge = level != self.logic
        if edge:
            self.logic = level
            self.changed_at = timeline.now_ns + delay_ns
            for react in self.inputs:
                react(level)
        for watcher in timeline._watchers:
            watcher(self.name, level, timeline.now_ns)
        if edge:
            for follow in self.afterwards:
                follow()

    def release(self) -> None:
        if self.pull is not None:
            self.drive(self.pull)
        elif self.level is not None:
            self.level = None
            for watcher in self._timeline._watchers:
                watcher(self.name, None, self._timeline.now_ns)
        self.driven = False

    def pull_to(self, level: int) -> None:
        self.pull = level
        if not self.driven:
            self.release()

    def sample(self) -> int:
        """The level that the board reads. It is a violation if SDO has not settled yet."""
        timeline = self._timeline
        early_ns = self.changed_at - timeline.now_ns
        if early_ns > timeline._slack_ns:
            detail = "net %s was read %.1f ns before SDO had settled" % (self.name, early_ns)
            timeline._report("clock-to-sdo", detail)
        return self.level or 0


class Timeline:
    """The clock and the nets of a Bench."""

    def __init__(self, pin_ns: float, slack_ns: float) -> None:
        if pin_ns < 0 or slack_ns < 0:
            raise ValueError("pin_ns and slack_ns must be 0 or more")
        self.now_ns: float = 0
        self.violations: "list[Violation]" = []
        # When set, it gets each violation in place of the list.
        self.on_violation: "Callable[[Violation], None] | None" = None
        self._pin_ns = pin_ns
        self._slack_ns = slack_ns + _ROUNDING_NS
        self._nets: "dict[Hashable, Net]" = {}
        self._watchers: "list[Callable[[Any, int | None, float], None]]" = []
        # An alarm stands for hardware, so it rings whenever time passes. A timer runs the
        # program's code, so it fires only in sleep().
        self._alarms: "dict[Any, float]" = {}
        self._next_alarm_ns = NEVER
        self._timers: "list[Any]" = []
        self._in_timer = False

    def sleep(self, seconds: float) -> None:
        """Let time pass, with PWM running and timers firing."""
        if not 0 <= seconds < NEVER:
            raise ValueError("sleep takes 0 or more seconds, not %r" % seconds)
        self._run_until(self.now_ns + round(seconds * 1e9))

    def _run_until(self, end_ns: float) -> None:
        while self._timers and not self._in_timer:
            timer = min(self._timers, key=lambda timer: timer._due_ns)
            if timer._due_ns > end_ns:
                break
            self._advance(max(timer._due_ns, self.now_ns))
            self._in_timer = True
            try:
                timer._fire()
            finally:
                self._in_timer = False
        self._advance(max(end_ns, self.now_ns))

    def advance_to(self, ns: float) -> None:
        """Move the clock on to `ns`. PWM runs; timers do not fire."""
        if not self.now_ns <= ns < NEVER:
            raise ValueError("time only moves forward: it is %s ns, not %s" % (self.now_ns, ns))
        self._advance(ns)

    def drive(self, net: "Hashable", level: "int | None", at_ns: "float | None" = None) -> None:
        """Set a net from outside, now or at `at_ns`. A level of None lets it float."""
        if at_ns is not None:
            self.advance_to(at_ns)
        wire = self._nets.get(net) or self._net(net)
        if level is None:
            wire.release()
        else:
            wire.drive(1 if level else 0)

    def level(self, net: "Hashable") -> "int | None":
        """0 or 1, or None while the net floats."""
        return self._net(net).level

    def watch(self, callback: "Callable[[Any, int | None, float], None]") -> None:
        """Call `callback(net, level, time_ns)` at each change, once the chips have seen it."""
        self._watchers.append(callback)

    def _net(self, name: "Hashable") -> Net:
        if name not in self._nets:
            self._nets[name] = Net(self, name)
        return self._nets[name]

    def _report(self, name: str, detail: str) -> None:
        (self.on_violation or self.violations.append)(Violation(name, self.now_ns, detail))

    def _spend(self, ns: float) -> None:
        self._advance(self.now_ns + ns)

    def _advance(self, ns: float) -> None:
        while self._next_alarm_ns <= ns:
            self.now_ns = self._next_alarm_ns
            for owner in self._alarms:
                if self._alarms[owner] == self.now_ns:
                    break
            self._set_alarm(owner, NEVER)
            owner._ring()
        self.now_ns = ns

    def _set_alarm(self, owner: "Any", at_ns: float) -> None:
        """Call `owner._ring()` at `at_ns`, in place of its earlier alarm."""
        if at_ns == NEVER:
            self._alarms.pop(owner, None)
        else:
            self._alarms[owner] = max(at_ns, self.now_ns)
        self._next_alarm_ns = min(self._alarms.values()) if self._alarms else NEVER
