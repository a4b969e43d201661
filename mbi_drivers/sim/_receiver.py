"""MBI6020's serial input: finds packets among the edges on CKI and SDI, and checks their timing."""

from ._packets import HEADERS
from ._timeline import LONG_AGO, NEVER

if False:
    from collections.abc import Hashable

    from ._strip import Strip
    from ._timeline import Timeline
    from ._violations import Reporter

_FASTEST_PERIOD_NS = 100
_SLOWEST_PERIOD_NS = 5000
_PULSE_NS = 15
_SETUP_NS = _HOLD_NS = 7.5
_PREFIX_PERIODS = 172
_TIME_OUT_PERIODS = 95
_HEADER_BITS = 6
# Between the prefix and the header: 31 zero bytes, and the padding of a 10-bit packet.
_MOST_LEADING_ZEROS = 31 * 8 + 7

_IDLE, _PREAMBLE, _DATA, _IGNORING = range(4)


class Receiver:
    """Hands a strip each preamble, and then one word of 30 or 48 bits for each chip."""

    def __init__(
        self,
        timeline: "Timeline",
        strip: "Strip",
        faults: "Reporter",
        clk: "Hashable",
        sdi: "Hashable",
    ) -> None:
        self._timeline = timeline
        self._strip = strip
        self._faults = faults
        self._clk, self._sdi = timeline._net(clk), timeline._net(sdi)
        self._clk.inputs.append(self._on_clk)
        self._sdi.inputs.append(self._on_sdi)
        self._clk_moved_at = self._sampled_at = LONG_AGO
        # A net that has never changed counts as low since the bench started.
        self._line_fell_at = max(0, self._clk.changed_at, self._sdi.changed_at)
        self._period_ns: float = _SLOWEST_PERIOD_NS
        self._after_time_out = False
        self.reset()

    def reset(self) -> None:
        self._state = _IDLE
        self._word = self._bits = 0
        self._rests_ns: "list[float]" = []  # how long both lines were low before each recent bit
        self._prefix_ns: float = 0
        self._timeline._set_alarm(self, NEVER)

    def _on_sdi(self, level: int) -> None:
        now = self._timeline.now_ns
        held = now - self._sampled_at
        if held + self._timeline._slack_ns < _HOLD_NS:
            self._faults.too_short("sdi-hold", "SDI's hold after CKI fell", held, _HOLD_NS)
        if not level:
            self._line_fell_at = now
            if self._state == _IDLE:
                self._rests_ns.clear()
        elif self._state != _DATA and not self._clk.logic:
            self._note_rest(now)

    def _on_clk(self, level: int) -> None:
        now = self._timeline.now_ns
        late = now + self._timeline._slack_ns
        if late - self._clk_moved_at < _PULSE_NS:
            took = now - self._clk_moved_at
            self._faults.too_short("clock-pulse", "a CKI pulse", took, _PULSE_NS)
        self._clk_moved_at = now
        if level:
            if self._state != _DATA and not self._sdi.logic:
                self._note_rest(now)
            return
        interval = now - self._sampled_at
        if late - self._sampled_at < _FASTEST_PERIOD_NS:
            self._faults.too_short("clock-too-fast", "a CKI period", interval, _FASTEST_PERIOD_NS)
        if late - self._sdi.changed_at < _SETUP_NS:
            took = now - self._sdi.changed_at
            self._faults.too_short("sdi-setup", "SDI's setup before CKI fell", took, _SETUP_NS)
        self._sampled_at = self._line_fell_at = now
        if self._state == _DATA:
            self._word = self._word << 1 | self._sdi.logic
            self._bits += 1
            if self._bits == self._word_bits:
                self._take_word()
        elif self._state == _PREAMBLE:
            self._take_preamble_bit(interval)
        elif self._state == _IDLE and self._sdi.logic:
            self._begin(self._rests_ns)

    def _room(self, half_ns: float, edge: int) -> int:
        """See `_bursts`. A packet's preamble and its last bit always go edge by edge."""
        if edge or self._state != _DATA or not _FASTEST_PERIOD_NS <= 2 * half_ns:
            return 0
        left = (self._chips - len(self._words)) * self._word_bits - self._bits
        return left - 1 if half_ns <= self._period_ns else 0

    def _take(self, word: int, count: int, sampled_ns: float) -> None:
        word |= self._word << count
        bits, size = self._bits + count, self._word_bits
        while bits >= size:
            bits -= size
            self._words.append(word >> bits)
            word &= (1 << bits) - 1
        self._word, self._bits, self._sampled_at = word, bits, sampled_ns

    def _note_rest(self, now: float) -> None:
        rests = self._rests_ns
        rests.append(now - self._line_fell_at)
        if len(rests) > _MOST_LEADING_ZEROS + 1:
            del rests[0]

    def _begin(self, rests_ns: "list[float]") -> None:
        """A 1 has come: it may be the first bit of a header."""
        self._prefix_ns = max([self._prefix_ns] + rests_ns)
        self._rests_ns = []
        self._state = _PREAMBLE
        self._word = self._bits = 1
        self._intervals_ns: "list[float]" = []
        self._period_ns = _SLOWEST_PERIOD_NS
        self._watch_for_time_out()

    def _take_preamble_bit(self, interval_ns: float) -> None:
        intervals = self._intervals_ns
        intervals.append(interval_ns)
        self._word = self._word << 1 | self._sdi.logic
        self._bits += 1
        if self._bits == 3 and intervals[0] > (_TIME_OUT_PERIODS + 1) * interval_ns:
            self._drop_stray_bit()
        elif self._bits == _HEADER_BITS:
            self._take_header()
        elif self._bits > _HEADER_BITS and self._bits == self._word_bits:
            self._take_preamble()
        if self._state == _PREAMBLE and 1 < self._bits < _HEADER_BITS:
            self._period_ns = min(intervals)
            self._watch_for_time_out()

    def _drop_stray_bit(self) -> None:
        """Forget a 1 that came too long before the next two bits to be part of their packet."""
        self._faults.report("time-out", "a lone 1 was clocked in, and then the clock stopped")
        self._after_time_out = True
        self._word &= 0b11
        self._prefix_ns = max([0.0] + self._rests_ns)
        del self._intervals_ns[: 1 if self._word & 0b10 else 2]
        self._bits = len(self._intervals_ns) + 1
        if not self._word:
            self._state = _IDLE

    def _take_header(self) -> None:
        self._period_ns = sorted(self._intervals_ns)[len(self._intervals_ns) // 2]
        self._watch_for_time_out()
        if self._word in HEADERS:
            self._header = self._word
            self._word_bits = 3 * HEADERS[self._word][1]
            return
        if not self._after_time_out:
            self._faults.report("bad-header", "{:06b} is not a header".format(self._word))
        self._rests_ns.clear()
        self._state = _IDLE

    def _take_preamble(self) -> None:
        # Average the periods to cancel jitter, and leave out pauses, which would stretch it.
        usual = sorted(self._intervals_ns)[len(self._intervals_ns) // 2]
        ordinary = [interval for interval in self._intervals_ns if interval <= 2 * usual]
        self._period_ns = period = sum(ordinary) / len(ordinary)
        shortest = period - self._timeline._slack_ns / len(ordinary)
        self._watch_for_time_out()
        if shortest > _SLOWEST_PERIOD_NS:
            detail = "CKI ran at %.4f MHz; it needs at least 0.2 MHz" % (1000 / period)
            self._faults.report("clock-too-slow", detail)
        self._state = _IGNORING
        if self._prefix_ns <= _PREFIX_PERIODS * shortest + 0.5:
            if not self._after_time_out:
                detail = "CKI and SDI rested low for %.1f periods; a packet needs more than %d"
                self._faults.report("prefix", detail % (self._prefix_ns / period, _PREFIX_PERIODS))
            return
        self._after_time_out = False
        self._chips = self._strip._take_preamble(self._header, self._word)
        if self._chips:
            self._state = _DATA
            self._words: "list[int]" = []
            self._word = self._bits = 0

    def _take_word(self) -> None:
        self._words.append(self._word)
        self._word = self._bits = 0
        if len(self._words) == self._chips:
            self.reset()
            self._watch_for_time_out()
            self._strip._take_data(self._header, self._words)

    def _deadline_ns(self) -> float:
        period_ns = self._period_ns + self._timeline._slack_ns / _HEADER_BITS
        return self._sampled_at + (_TIME_OUT_PERIODS + 1) * period_ns

    def _watch_for_time_out(self) -> None:
        self._timeline._set_alarm(self, self._deadline_ns())

    def _ring(self) -> None:
        if self._deadline_ns() > self._timeline.now_ns:
            self._watch_for_time_out()
            return
        timed_out = self._state in (_PREAMBLE, _DATA) and not self._after_time_out
        if timed_out:
            detail = "CKI stopped for more than %d periods inside a packet, which is dropped"
            self._faults.report("time-out", detail % _TIME_OUT_PERIODS)
        # The rest of a broken packet is junk, and not worth a violation of its own.
        self._after_time_out = timed_out
        self._faults.next_frame()
        self._prefix_ns = 0
        if self._state != _IDLE:
            self.reset()
