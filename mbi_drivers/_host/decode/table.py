"""CSV from Saleae Logic and from sigrok, also once a spreadsheet has saved it again."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from itertools import chain, pairwise
from operator import itemgetter

from .capture import EXPORT, LATEST_TICK, Capture, Channel, Sample
from .sampling import stated_rate
from .text import LONGEST_WORD, Damage, Text, plain_name, quoted

_DELIMITERS = ",;\t|"
_FIRST_LINES = 200  # the layout is worked out from this many lines
_LEVELS = {"0": 0, "1": 1, "false": 0, "true": 1, "x": None, "": None}
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)
_DATE = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:[.,](\d+))? ?(?:Z|([-+]\d\d):?(\d\d))?")
_WORD = re.compile(r"(0x)?[\da-f]+|0b[01 ]+", re.IGNORECASE)  # of all channels, from Logic 1
_BASES = {"datahex": 16, "datadec": 10, "databin": 2}
_NS_PER_UNIT = {
    name: 10.0 ** (9 - 3 * power)
    for power, names in enumerate(
        [
            "seconds s sec",
            "milliseconds ms",
            "microseconds us µs μs",
            "nanoseconds ns",
            "picoseconds ps",
        ]
    )
    for name in names.split()
}
_COUNTS = ("sample", "samples", "samplenumber")


class TableCapture(Capture):
    def __init__(self, text: Text, name: str, sample_rate: float | None) -> None:
        super().__init__(name, sample_rate)
        self._text = text
        lines = chain.from_iterable(block[:-1].split("\n") for block in text.blocks)
        first: list[tuple[int, str]] = []
        size = 0
        for number, line in enumerate(lines, 1):
            if line:
                first.append((number, line))
            size += len(line) + 1
            if len(first) == _FIRST_LINES or size > LONGEST_WORD:
                break
        delimiter, rows, begins = _layout([line for _, line in first])
        self._lines_before = first[begins][0] - 1
        again = dict(first)
        kept = (again.get(each, "") for each in range(first[begins][0], number + 1))
        self._rows = csv.reader(chain(kept, lines), delimiter=delimiter, skipinitialspace=True)

        above = [row for row in rows[:begins] if any(row)]
        remarks = "\n".join(",".join(filter(None, row)) for row in above)
        self.stated_rate = stated_rate("Samplerate:", remarks) or text.stated_rate
        self.sample_rate = sample_rate or self.stated_rate
        data = [row for row in rows[begins:] if _values(row)]
        width = max(column for row in data for column, cell in enumerate(row) if cell) + 1
        columns = [[row[at] for row in data if row[at:] and row[at]] for at in range(width)]
        self._heading = above[-1] if above and _is_heading(above[-1], columns) else []
        headings = (self._heading + [""] * width)[:width]
        self._time_column = _time_column(headings, columns)
        self._to_ticks = self._read_unit(headings, columns)
        self._base = 0  # 2, 10 or 16 if one column holds all the channels as a number
        self._name_channels(headings, columns, remarks)

    def _read_unit(self, headings: list[str], columns: list[list[str]]) -> Callable[[str], int]:
        """Sets `tick_ns`, and returns what turns a cell of the time column into ticks."""
        if self._time_column is None:
            self.tick_ns = 1e9 / self._need_rate("has no column of times")
            return int
        heading, times = headings[self._time_column], columns[self._time_column]
        unit = _unit(heading)
        if _DATE.fullmatch(times[0]):
            self.tick_ns = 1
            return _since(times[0])
        whole = all(_number(time) % 1 == 0 for time in times if _NUMBER.fullmatch(time))
        if unit in _COUNTS or (whole and not heading and not self.stated_rate):
            self.tick_ns = 1e9 / self._need_rate("counts samples")
            return _whole
        if whole and self.stated_rate and unit != "s":
            first = _number(times[0]) if _NUMBER.fullmatch(times[0]) else 0
            self.tick_ns = _sigrok_tick_ns(self.stated_rate, _NS_PER_UNIT.get(unit), first)
            return _whole
        if unit not in _NS_PER_UNIT and (unit or whole):
            raise Damage(
                f"gives no unit for its times: head the column Time [s], Time [us], Time [ns] "
                f"or Sample, in place of {quoted(heading)}"
            )
        self.tick_ns = min(1, unit_ns := _NS_PER_UNIT.get(unit, 1e9))
        scale = unit_ns / self.tick_ns
        return lambda cell: round(_number(cell) * scale)

    def _name_channels(self, headings: list[str], columns: list[list[str]], remarks: str) -> None:
        others = [at for at, cells in enumerate(columns) if cells and at != self._time_column]
        if len(others) == 1 and plain_name(headings[others[0]]) in _BASES:
            self._base, self._word_column = _BASES[plain_name(headings[others[0]])], others[0]
            self.channels = [Channel(f"Channel {bit}", str(bit), str(bit)) for bit in range(16)]
            return
        # Unless told otherwise, sigrok heads each column "logic" and names them in a comment.
        listed = re.search(r"Channels \(\d+/\d+\):(.*)", remarks)
        names = [name.strip() for name in listed[1].split(",")] if listed else []
        for index, at in enumerate(others):
            name = headings[at]
            if name.lower() in ("", "logic"):
                name = names[index] if index < len(names) else f"Channel {index}"
            if 2 * sum(map(_is_level, columns[at])) > len(columns[at]):
                self.channels.append(Channel(name, f"{name}.{index}", str(at)))
        if not self.channels:
            raise Damage(f"has no column of 0 and 1, as if it were analogue or decoded: {EXPORT}")

    def _read(self, codes: Sequence[str], levels: int) -> Iterator[Sample]:
        places = [int(code) for code in codes]
        wanted = itemgetter(*([self._word_column] if self._base else places))
        time_column, to_ticks = self._time_column, self._to_ticks
        changes: dict[object, tuple[int, int]] = {}  # the bits to keep, and those to set
        now, count, before = -LATEST_TICK, -1, None
        try:
            for row in self._rows:
                try:
                    cells = wanted(row)
                    ticks = count + 1 if time_column is None else to_ticks(row[time_column])
                    if cells != before:
                        if cells not in changes:
                            if len(changes) > 1 << 14:
                                changes.clear()
                            changes[cells] = self._change(row, places)
                        keep, high = changes[cells]
                        if ticks == now and levels != levels & keep | high:
                            self._note_rounding(row)
                        levels = levels & keep | high
                except (IndexError, ValueError, OverflowError):
                    if self._is_filler(row):
                        continue
                    raise self._damage(self._fault_in(row, places))
                if not now <= ticks < LATEST_TICK:
                    way = "runs backwards" if ticks < now else "jumps too far"
                    raise self._damage(f"time {way}, to {quoted(row[time_column or 0])}")
                count, now = count + 1, ticks
                # The first rows show the sample rate, and a few of the rest the progress.
                if cells != before or count < _FIRST_LINES or not count % 4096:
                    before = cells
                    yield now, levels
        except csv.Error as error:
            raise self._damage(f"a quote is left open ({error})")
        if count >= 0:
            yield now, levels

    def _change(self, row: list[str], places: list[int]) -> tuple[int, int]:
        if self._base:
            word = int(row[self._word_column].replace(" ", ""), self._base)
            levels: list[int | None] = [word >> place & 1 for place in places]
        elif any(row):
            levels = [_level(row[place]) for place in places]
        else:
            raise ValueError
        keep = sum(1 << bit for bit, level in enumerate(levels) if level is None)
        self.has_unknown_levels |= bool(keep)
        return keep, sum(1 << bit for bit, level in enumerate(levels) if level)

    def _is_filler(self, row: list[str]) -> bool:
        """An empty row, a comment, or the heading again."""
        cells = [cell.strip() for cell in row]
        return not any(cells) or cells[0].startswith(("# ", ";")) or cells == self._heading

    def _fault_in(self, row: list[str], places: list[int]) -> str:
        if not self._base and max(places) < len(row):
            for place in places:
                if not _is_level(row[place]):
                    return f"{quoted(row[place])} is neither 0 nor 1"
        return f"{quoted(','.join(row))} is not a time and its levels"

    def _note_rounding(self, row: list[str]) -> None:
        self.rounded = self.rounded or (
            f"line {self._line} of {self.name} repeats the time "
            f"{row[self._time_column or 0].strip()}, as when a spreadsheet has rounded it"
        )

    @property
    def _line(self) -> int:
        return self._lines_before + self._rows.line_num

    def _damage(self, reason: str) -> Damage:
        # Reading ahead may already have reached the file's end, though this row is not there.
        if self._line < self._text.first_line:
            return Damage(f"is damaged at line {self._line}: {reason}")
        return self._text.damage(self._line, reason)


def _layout(lines: list[str]) -> tuple[str, list[list[str]], int]:
    """The delimiter that finds the most values; the lines as cells; the first that has values."""

    def cells(line: str, delimiter: str) -> list[str]:
        try:
            row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            return []
        return [cell.strip() for cell in row]

    tables = {each: [cells(line, each) for line in lines] for each in _DELIMITERS}
    delimiter = max(tables, key=lambda each: sum(map(_values, tables[each])))
    rows = tables[delimiter]
    begins = next((index for index, row in enumerate(rows) if _values(row)), None)
    if begins is None:
        for headings, line in pairwise(lines):
            if _names_time(re.split(f"[{_DELIMITERS}]", headings)[0]):
                raise Damage(
                    f"has {quoted(line)} under its headings: write each time as a plain number, "
                    "with no unit or thousands separator, and each level as 0 or 1"
                )
        raise Damage(f"holds no capture: {EXPORT}")
    # A first row of samples with a damaged time must not be taken for the heading.
    above = rows[begins - 1] if begins else []
    if any(above[1:]) and all(map(_is_level, above[1:])) and not _names_time(above[0]):
        begins -= 1
    return delimiter, rows, begins


def _values(row: list[str]) -> int:
    """How many cells a row of samples has; 0 for any other row."""
    cells = [cell for cell in row if cell]
    if len(cells) < 2 or not (_is_level(cells[0]) or _is_time(cells[0])):
        return 0
    known = (_is_level(cell) or _is_time(cell) or _WORD.fullmatch(cell) for cell in cells)
    return len(cells) if 2 * sum(map(bool, known)) > len(cells) else 0


def _is_heading(row: list[str], columns: list[list[str]]) -> bool:
    """Whether the row names the columns, rather than being a title or a comment."""
    if "Channels (" in "".join(row) or row[0].startswith(";"):
        return False
    return 2 * sum(bool(name and cells) for name, cells in zip(row, columns)) > sum(
        map(bool, columns)
    )


def _unit(heading: str) -> str:
    return re.sub("^time(stamp)?", "", plain_name(heading))


def _names_time(heading: str) -> bool:
    if plain_name(heading).startswith("time"):
        return _unit(heading) in ("", *_COUNTS, *_NS_PER_UNIT)
    return plain_name(heading) in _COUNTS or plain_name(heading).endswith("seconds")


def _time_column(headings: list[str], columns: list[list[str]]) -> int | None:
    named = [at for at, heading in enumerate(headings) if columns[at] and _names_time(heading)]
    if len(named) > 1:
        raise Damage("has several columns of times: export the digital channels alone")
    if named:
        return named[0]
    first = next(at for at, cells in enumerate(columns) if cells)
    is_time = not all(map(_is_level, columns[first])) and headings[first].lower() != "logic"
    return first if is_time and len(set(columns[first])) > 2 else None


def _sigrok_tick_ns(rate: float, unit_ns: float | None, first_time: float) -> float:
    """sigrok counts in the largest unit that is no longer than a sample."""
    period_ns = 1e9 / rate
    unit_ns = unit_ns or max(ns for ns in (*_NS_PER_UNIT.values(), 1e-9) if ns <= period_ns)
    # Up to libsigrok 0.5, time starts at one period, and each is cut to a whole number of units.
    return period_ns / first_time if first_time == period_ns // unit_ns > 0 else unit_ns


def _since(first: str) -> Callable[[str], int]:
    """Nanoseconds from `first`, for dates in ISO 8601. datetime alone would lose them."""
    seconds: dict[tuple[str, str], int] = {}

    def ns(cell: str) -> int:
        match = _DATE.fullmatch(cell.strip())
        if not match:
            raise ValueError(cell)
        second, fraction, hours, minutes = match.groups("")
        zone = f"{hours}:{minutes}" if hours else "+00:00"
        if (second, zone) not in seconds:
            seconds.clear()
            seconds[second, zone] = round(datetime.fromisoformat(second + zone).timestamp())
        return seconds[second, zone] * 10**9 + int(fraction[:9].ljust(9, "0"))

    try:
        start = ns(first)
    except ValueError:
        raise Damage(f"starts at {quoted(first)}, which is not a date")
    return lambda cell: ns(cell) - start


def _number(cell: str) -> float:
    return float(cell.replace(",", "."))


def _whole(cell: str) -> int:
    number = _number(cell)  # a spreadsheet writes 1.2E+11
    if number % 1:
        raise ValueError(cell)
    return int(number)


def _level(cell: str) -> int | None:
    plain = cell.strip().lower()
    return _LEVELS[plain] if plain in _LEVELS else (0, 1).index(_number(plain))


def _is_level(cell: str) -> bool:
    try:
        _level(cell)
    except ValueError:
        return False
    return True


def _is_time(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _DATE.fullmatch(cell))
