"""Waveforms built from the datasheets, and written as a logic analyser would export them."""

import math
from itertools import groupby

TICK_NS = {"1 us": 1000, "10 ns": 10, "1 ns": 1, "100 ps": 0.1, "1 ps": 1e-3, "1 fs": 1e-6}


class Waveform:
    def __init__(self, **levels):
        self.start = levels
        self.edges = []  # (ns, net, level)
        self.now = 0

    def set(self, net, level, then_ns=0):
        self.edges.append((self.now, net, level))
        return self.wait(then_ns)

    def wait(self, ns):
        self.now += ns
        return self

    def frame(self, value, bits=16, period=1000, under_le=0):
        """Shift a sink chain's bits in and pulse LE, over the last `under_le` of them."""
        for bit in reversed(range(bits)):
            if bit == under_le - 1:
                self.set("le", 1)
            self.set("sdi", value >> bit & 1, period / 2)
            self.set("clk", 1, period / 2).set("clk", 0)
        return self.wait(500).set("le", 1, 500).set("le", 0, 5000)

    def packet(self, words, bits=16, period=1000, prefix=200):
        """An MBI6020 packet from words in hex, behind a prefix of so many periods."""
        self.wait(prefix * period)
        for word in words.split():
            for bit in reversed(range(bits)):
                self.set("clk", 1).set("sdi", int(word, 16) >> bit & 1, period / 2)
                self.set("clk", 0, period / 2)
        return self.set("sdi", 0)

    def vcd(self, timescale="1 ns", rate=None, names=None, since=0, until=None):
        """The window from `since` to `until`, sampled at `rate` if there is one."""
        until = self.now if until is None else until
        codes = {net: chr(33 + index) for index, net in enumerate(self.start)}

        def ticks(ns):
            ns -= since
            if rate:
                ns = math.ceil(ns * rate / 1e9) * 1e9 / rate
            return round(ns / TICK_NS[timescale])

        lines = [f"$timescale {timescale} $end", "$scope module top $end"]
        for net, code in codes.items():
            lines.append(f"$var wire 1 {code} {(names or {}).get(net, net)} $end")
        lines += ["$upscope $end", "$enddefinitions $end"]
        edges = [(0, net, level) for net, level in self.start.items()]
        edges += [(ticks(max(ns, since)), *edge) for ns, *edge in self.edges if ns <= until]
        levels = {}
        for time, sample in groupby(edges, key=lambda edge: edge[0]):
            now = levels | {net: level for _, net, level in sample}
            moved = [f"{now[net]}{codes[net]}" for net in now if now[net] != levels.get(net)]
            lines += [f"#{time}", *moved] if moved else []
            levels = now
        return "\n".join([*lines, f"#{ticks(until)}", ""])


def sink_wave():
    return Waveform(clk=0, sdi=0, le=0).wait(2000)


def strip_wave():
    return Waveform(clk=0, sdi=0)
