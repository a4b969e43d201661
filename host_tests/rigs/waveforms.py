"""Waveforms built from the datasheets, and written as a logic analyser would export them."""

import io
import math
import zipfile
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

    def play(self, bench):
        """Drive the bench's nets, from its present time."""
        began = bench.now_ns
        for net, level in self.start.items():
            bench.drive(net, level)
        for ns, net, level in self.edges:
            bench.drive(net, level, began + ns)
        bench.advance_to(began + self.now)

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

    def samples(self, rate):
        """Each sample's levels, in the order of the nets."""
        levels, count = dict(self.start), 0
        for ns, net, level in [*self.edges, (self.now + 1e9 / rate, None, 0)]:
            due = math.ceil(round(ns * rate / 1e9, 6))
            yield from [tuple(levels.values())] * (due - count)
            count = due
            levels[net] = int(level)

    def changes(self, rate):
        """(sample number, levels) at the start, at each change, and at the end."""
        count = 0
        for levels, same in groupby(self.samples(rate)):
            yield count, levels
            count += len(list(same))
        yield count, levels

    def csv(self, rate, time=lambda seconds: f"{seconds:.9f}", heading="Time [s]", comma=","):
        """A row for each change, as Saleae's Logic exports it."""
        rows = [[heading, *self.start]] if heading else []
        rows += [[time(count / rate), *map(str, levels)] for count, levels in self.changes(rate)]
        return "".join(comma.join(row) + "\n" for row in rows)

    def session(self, rate, bits=None, width=1, chunk=4096):
        """sigrok's .sr, with the nets on these bits of each sample."""
        bits = bits or range(len(self.start))
        data = b"".join(
            sum(level << bit for bit, level in zip(bits, levels)).to_bytes(width, "little")
            * len(list(same))
            for levels, same in groupby(self.samples(rate))
        )
        metadata = ["[global]", "sigrok version=0.5.2", "", "[device 1]", "capturefile=logic-1"]
        metadata += [f"total probes={8 * width}", f"samplerate={rate / 1e6:g} MHz"]
        metadata += [f"probe{bit + 1}={net}" for bit, net in zip(bits, self.start)]
        members = {"version": "2", "metadata": "\n".join([*metadata, f"unitsize={width}", ""])}
        for number, start in enumerate(range(0, len(data), chunk), 1):
            members[f"logic-1-{number}"] = data[start : start + chunk]
        return archive(members)


def archive(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return packed.getvalue()


def sink_wave():
    return Waveform(clk=0, sdi=0, le=0).wait(2000)


def strip_wave():
    return Waveform(clk=0, sdi=0)


RGB = ("R1", "G1", "B1", "R2", "G2", "B2")
ADDRESS = "ABCDE"


class PanelWave(Waveform):
    """A HUB75 controller. Its nets have the names that are printed on a panel."""

    def __init__(self, rows="binary", period=100, oe_dark=1, data_dark=0):
        super().__init__(
            **dict.fromkeys(RGB, data_dark), **dict.fromkeys(ADDRESS, 0), CLK=0, LAT=0, OE=oe_dark
        )
        self.rows, self.period, self.oe_dark, self.data_dark = rows, period, oe_dark, data_dark
        self.wait(1000)

    def shift(self, columns, under_le=0):
        """Clock in a set of lit lines for each place, and latch."""
        for place, lit in enumerate(columns):
            if place == len(columns) - under_le:
                self.set("LAT", 1)
            for line in RGB:
                self.set(line, (line in lit) ^ self.data_dark)
            self.wait(self.period / 2).set("CLK", 1, self.period / 2).set("CLK", 0)
        return self.wait(100).set("LAT", 1, 100).set("LAT", 0, 100)

    def word(self, clocks, under_le, **words):
        """Repeat a 16-bit word along each line, by the line's colour."""
        bits = [15 - place % 16 for place in range(clocks)]
        lit = [{line for line in RGB if words[line[0]] >> bit & 1} for bit in bits]
        return self.shift(lit, under_le)

    def select(self, row, scan):
        def clock(line, levels):
            for level in levels:
                self.set(line, int(level), 100).set("A", 1, 100).set("A", 0, 100)

        if self.rows == "binary":
            for bit, line in enumerate(ADDRESS):
                self.set(line, row >> bit & 1)
        elif self.rows == "direct":
            for index, line in enumerate(ADDRESS[:4]):
                self.set(line, int(index != row))
        elif self.rows == "SM5266P":
            self.set("C", 1)
            clock("B", [i == row % 8 for i in range(7, -1, -1)])
            self.set("C", 0).set("D", row >> 3 & 1).set("E", row >> 4)
        elif self.rows == "SM5368":
            self.set("B", 1)
            clock("C", [row == 0])
            self.set("B", 0)
        elif self.rows == "shift-AB":
            clock("B", [i != scan - 1 - row for i in range(scan)] + [True])
        else:
            clock("C", [i == scan - 1 - row for i in range(scan)])
        return self.wait(100)

    def light(self, ns):
        return self.set("OE", 1 - self.oe_dark, ns).set("OE", self.oe_dark, 100)

    def refresh(self, picture, locate=None, bits=1, unit=1000, halves=2, under_le=0):
        """Show `picture[y][x]`, levels of (R, G, B), in binary-weighted pulses of `unit` ns.

        `locate(x, y)` is a pixel's (half, address, place); by default two rows are lit.
        """
        rows = len(picture) // halves
        locate = locate or (lambda x, y: (y // rows, y % rows, x))
        pixels = {
            locate(x, y): pixel for y, line in enumerate(picture) for x, pixel in enumerate(line)
        }
        scan, clocks = (max(spot[axis] for spot in pixels) + 1 for axis in (1, 2))
        for address in range(scan):
            self.select(address, scan)
            for bit in range(bits):
                columns = [
                    {
                        RGB[3 * half + colour]
                        for half in range(halves)
                        for colour in range(3)
                        if pixels[half, address, place][colour] >> bit & 1
                    }
                    for place in range(clocks)
                ]
                self.shift(columns, under_le).light(unit << bit)
        return self


def four_rows(width, height, block, first, mirrored=False):
    """For refresh(): a panel that lights four rows."""
    quarter = height // 4

    def locate(x, y):
        band, offset = y // quarter % 2, x % block
        if mirrored and band == 0:
            offset = block - 1 - offset
        place = 2 * block * (x // block) + (0 if band == first else block) + offset
        return y // (height // 2), y % quarter, place

    return locate


def random_picture(rng, width, height, bits=1):
    return [
        [tuple(rng.getrandbits(bits) for _ in "RGB") for _ in range(width)] for _ in range(height)
    ]
