"""Reads a VCD file as a stream of samples, in flat memory."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from urllib.parse import unquote

from vcd.reader import ScalarChange, Token, TokenKind, VCDParseError, VectorChange, tokenize

from .. import CommandError
from .sampling import rate, sample_ticks
from .vcd_text import VcdText

NS_PER_UNIT = {
    "s": 1e9,
    "ms": 1e6,
    "us": 1e3,
    "ns": 1,
    "ps": 1e-3,
    "fs": 1e-6,
    "as": 1e-9,
    "zs": 1e-12,
}
LEVELS = {"0": 0, "1": 1, "l": 0, "h": 1, "L": 0, "H": 1}  # x and z leave a line as it was
LOOK_AHEAD = 2000  # samples from which the sample rate is judged
EXPORT = "export the capture as Value Change Dump (VCD)"

Sample = tuple[int, list[tuple[str, int]]]  # ticks, and each (channel code, level) in file order


@dataclass(frozen=True)
class Channel:
    name: str
    path: str  # with its scopes: top.panel.clk
    code: str


class Capture:
    """`channels` and the timing are known at once; `samples` streams the rest."""

    def __init__(self, file: io.BufferedReader, name: str, sample_rate: float | None) -> None:
        self.name = name
        self.channels: list[Channel] = []
        self.tick_ns = 0.0
        self._remarks = ""
        if file.peek(2)[:2] == b"PK":
            raise CommandError(f"{name} is an archive, such as a .sr or .sal session: {EXPORT}")
        self._text = VcdText(file)
        self._tokens = tokenize(self._text)
        self._read_header()
        samples = self._read_samples()
        self.damage = ""  # why `samples` ended early, once it has
        first = list(islice(samples, LOOK_AHEAD))
        self.samples: Iterator[Sample] = chain(first, samples)
        # `mbi-drivers run` writes every edge in its true order, at its true time to one tick.
        self.exact = "mbi-drivers" in self._remarks and not sample_rate
        self.slack_ns = self.tick_ns * (1 if self.exact else self._slack_ticks(first, sample_rate))

    def _slack_ticks(self, first: list[Sample], sample_rate: float | None) -> float:
        """How wrong a measured interval can be: one sample, and the rounding to ticks."""
        stated = re.search(r"channels at ([1-9]\d{0,9}(\.\d+)? [kMG]?Hz)", self._remarks)
        if stated and not sample_rate:
            sample_rate = rate(stated[1])
        if sample_rate:
            period = 1e9 / sample_rate / self.tick_ns
        else:  # the capture's own start need not lie on the grid
            period = sample_ticks([ticks for ticks, changes in first[1:] if changes])
        return period if abs(period - round(period)) < 1e-6 < round(period) else period + 1

    def _read_header(self) -> None:
        scopes: list[str] = []
        try:
            for token in self._tokens:
                if token.kind is TokenKind.ENDDEFINITIONS:
                    break
                if token.kind.name.startswith("CHANGE"):
                    raise VCDParseError(token.span.start, "a value before $enddefinitions")
                self._declare(token, scopes)
            else:
                if self._text.began_with_keyword:
                    raise CommandError(f"{self.name} is cut off in its header: {EXPORT} again")
                raise CommandError(f"{self.name} holds no capture: {EXPORT}")
        except (VCDParseError, ValueError) as error:
            if not self._text.began_with_keyword:
                raise CommandError(f"{self.name} is not a VCD file: {EXPORT}")
            if self._text.ends_mid_line:
                raise CommandError(f"{self.name} is cut off in its header: {EXPORT} again")
            raise CommandError(f"{self.name} has a damaged header, at line {error}")
        if not self.tick_ns:
            raise CommandError(f"{self.name} has no $timescale, so its times have no unit")

    def _declare(self, token: Token, scopes: list[str]) -> None:
        match token.kind:
            case TokenKind.TIMESCALE:
                self.tick_ns = token.timescale.magnitude * NS_PER_UNIT[token.timescale.unit.value]
            case TokenKind.COMMENT | TokenKind.VERSION:
                self._remarks += f"{token.data}\n"
            case TokenKind.SCOPE:
                scopes.append(token.scope.ident)
            case TokenKind.UPSCOPE:
                del scopes[-1:]
            case TokenKind.VAR if token.var.size == 1:
                name = unquote(token.var.reference).removeprefix("\\")
                self.channels.append(Channel(name, ".".join([*scopes, name]), token.var.id_code))

    def _read_samples(self) -> Iterator[Sample]:
        now: int | None = None
        changes: list[tuple[str, int]] = []
        try:
            for token in self._tokens:
                data = token.data
                if isinstance(data, ScalarChange | VectorChange):
                    level = LEVELS.get(str(data.value))
                    if level is not None:
                        changes.append((data.id_code, level))
                elif token.kind is TokenKind.CHANGE_TIME and data != now:
                    if now is not None:
                        if token.time_change < now:
                            raise VCDParseError(token.span.start, "time runs backwards")
                        yield now, changes
                        changes = []
                    now = token.time_change
        except (VCDParseError, ValueError) as error:
            self.damage = f"{self.name} is damaged at line {error}"
            if self._text.ends_mid_line:
                self.damage = f"{self.name} is cut off in its last line"
        if now is not None:
            yield now, changes
