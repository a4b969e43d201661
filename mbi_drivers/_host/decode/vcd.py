"""Value Change Dump, as analysers, simulators and `mbi-drivers run` write it."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from operator import length_hint

from .capture import EXPORT, LATEST_TICK, Capture, Channel, Sample
from .sampling import stated_rate
from .text import Damage, Text, quoted

LONGEST_HEADER = 1 << 22
_NS_PER_UNIT = {
    f"{prefix}s": 10.0 ** (9 - 3 * power) for power, prefix in enumerate(["", *"munpfaz"])
}
_LOW, _HIGH, _UNKNOWN = "0lL", "1hH", "xXzZuUwW-"  # an unknown level leaves a line as it was
_AROUND_CHANGES = ("$dumpvars", "$dumpall", "$dumpon", "$dumpoff", "$end")


class VcdCapture(Capture):
    def __init__(self, text: Text, name: str, sample_rate: float | None) -> None:
        super().__init__(name, sample_rate)
        self._text = text
        self._words = chain.from_iterable(map(self._split, text.blocks))
        self._header_left = LONGEST_HEADER
        remarks = self._read_header()
        if not self.tick_ns:
            raise Damage("has no $timescale, so its times have no unit")
        self.exact = "mbi-drivers" in remarks and not sample_rate
        self.stated_rate = stated_rate("channels at", remarks)
        self.sample_rate = sample_rate or self.stated_rate

    def _split(self, block: str) -> Iterator[str]:
        self._block = block
        self._rest_of_block = iter(block.split())
        return self._rest_of_block

    def _damage(self, reason: str) -> Damage:
        """An error that names the line of the last word read."""
        words_behind = length_hint(self._rest_of_block)
        before = self._block.rsplit(None, words_behind)[0].rstrip()
        return self._text.damage(self._text.first_line + before.count("\n"), reason)

    def _read_header(self) -> str:
        scopes: list[str] = []
        remarks: list[str] = []
        while True:
            keyword, *words = self._declaration()
            if keyword == "$enddefinitions":
                return " ".join(remarks)
            if keyword == "$timescale":
                self._set_timescale(" ".join(words))
            elif keyword in ("$comment", "$version"):
                remarks += words
            elif keyword == "$scope":
                scopes.append(" ".join(words[1:]))
            elif keyword == "$upscope":
                del scopes[-1:]
            elif keyword == "$var":
                if len(words) < 4 or not words[1].isdecimal():
                    raise self._damage("a $var needs a type, a size, a code and a name")
                if words[1] == "1":
                    # The standard allows one word, but users name channels freely: "Channel 0".
                    name = " ".join(words[3:]).removeprefix("\\")
                    path = ".".join([*scopes, name])
                    self._count(len(path))
                    self.channels.append(Channel(name, path, words[2]))

    def _declaration(self) -> list[str]:
        words: list[str] = []
        for word in self._words:
            self._count(len(word) + 1)
            if words and word == "$end":
                return words
            if not words and word[0] != "$" and not self._text.ends_mid_line:
                raise self._damage(f"{quoted(word)} comes before $enddefinitions")
            words.append(word)
        raise Damage(f"is cut off in its header: {EXPORT} again")

    def _count(self, characters: int) -> None:
        self._header_left -= characters
        if self._header_left < 0:
            raise Damage(f"has a header of more than {LONGEST_HEADER:,} characters")

    def _set_timescale(self, text: str) -> None:
        match = re.fullmatch(r"([1-9]\d{0,11}) ?([a-z]+)", text)
        if not match or match[2] not in _NS_PER_UNIT:
            raise self._damage(f"{quoted(text)} is not a timescale, such as 1 ns")
        self.tick_ns = int(match[1]) * _NS_PER_UNIT[match[2]]

    def _read(self, codes: Sequence[str], levels: int) -> Iterator[Sample]:
        # For each word that changes a wanted channel: the bits to keep, and the bit to set.
        changes = {
            value + code: (~(1 << bit), (value in _HIGH) << bit)
            for bit, code in enumerate(codes)
            for value in _LOW + _HIGH
        }
        find, one_by_one = changes.get, False
        now, sent = -1, levels
        try:
            for word in self._words:
                change = find(word)
                if not change:
                    if word[0] == "#":
                        try:
                            time = int(word[1:])
                        except ValueError:
                            time = self._odd_time(word)
                        if now < time < LATEST_TICK:
                            if now >= 0:
                                yield now, levels
                                sent, one_by_one = levels, self.exact
                            now = time
                        elif time != now:
                            way = "runs backwards" if time < now else "jumps too far"
                            raise self._damage(f"time {way}")
                        continue
                    word = self._other(word)
                    change = find(word)
                    if not change:
                        # A simulator starts every line as unknown, which is not worth a note.
                        self.has_unknown_levels |= now > 0 and word[1:] in codes
                        continue
                if one_by_one and levels != sent:
                    yield now, levels
                    sent = levels
                levels = levels & change[0] | change[1]
        except Damage:
            if now >= 0:
                yield now, levels
            raise
        if now >= 0:
            yield now, levels

    def _odd_time(self, word: str) -> int:
        match = re.fullmatch(r"#(\d{1,30})\.0*", word)  # as Migen writes it
        if not match:
            raise self._damage(f"{quoted(word)} is not a time")
        return int(match[1])

    def _other(self, word: str) -> str:
        """A word as a change of one bit, such as "1!", or "" if it is something to skip."""
        if word[0] in _LOW + _HIGH + _UNKNOWN and len(word) > 1:
            return word
        if word in _AROUND_CHANGES:
            return ""
        if word[0] in "bB":
            return (word[1:] or "x")[-1] + next(self._words, "")
        if word[0] in "rRsS":
            next(self._words, "")
        elif word in ("$comment", "$attrbegin", "$attrend"):
            any(each == "$end" for each in self._words)
        else:
            raise self._damage(f"{quoted(word)} is neither a time nor a change")
        return ""
