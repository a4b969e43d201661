"""Reads quantities and part numbers as people type them: 20mA, 3V3, 12,5, 1k8, mbi5025gp."""

import argparse
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

_NUMBER = r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?"
_PART = re.compile(r"(?:MBI)?[ _-]?(\d{4})[ _-]?([A-Z]*)(?:-[A-Z])?")


@dataclass(eq=False)
class Quantity:
    """A `type` for argparse. `units` maps each unit, in lower case, to its multiplier."""

    examples: str
    units: Mapping[str, float]

    def __call__(self, text: str) -> float:
        plain = _plain(text)
        # Schematics put the unit in place of the decimal point: 3V3, 1k8.
        plain = re.sub(r"^(\d*)([vkr])(\d+)(ω|ohms?)?$", r"\1.\3\2", plain)
        match = re.fullmatch(rf"({_NUMBER}|inf|nan)(?:/([1-9]\d*))?(.*)", plain)
        if not match or (match[3] and match[3] not in self.units):
            raise argparse.ArgumentTypeError(f"write it as {self.examples}, not {text!r}")
        number, divisor, unit = match.groups()
        if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", number):
            whole, fraction = number.replace(",", ""), float(number.replace(",", "."))
            raise argparse.ArgumentTypeError(f"{number} has two readings: {whole} or {fraction:g}?")
        return float(number.replace(",", ".")) / float(divisor or 1) * self.units.get(unit, 1)

    def one_or_three(self, text: str) -> float | tuple[float, ...]:
        """One value, or a value for each of three colours: 20,15,10 or 2,1/3,1/3,2."""
        parts = _colours(text)
        return tuple(map(self, parts)) if len(parts) == 3 else self(text)

    def is_named_in(self, text: str) -> bool:
        """Whether `text` is a number, or three, that ends in one of these units."""
        match = re.fullmatch(rf"{_NUMBER}(\D+)\d*", _plain(_colours(text)[-1]))
        return bool(match and match[1] in self.units)


_OHM = ("", "r", "ω", "ohm", "ohms")
CURRENT = Quantity("20, 20mA or 12,5", {"ma": 1, "a": 1000, "ua": 0.001, "μa": 0.001})
VOLTAGE = Quantity("3.3, 3,3V or 3V3", {"v": 1, "volt": 1, "volts": 1, "mv": 0.001})
RESISTANCE = Quantity(
    "910, 1.8k, 1k8 or 8R2", dict.fromkeys(_OHM[1:], 1) | {f"k{ohm}": 1000 for ohm in _OHM}
)
SHARE = Quantity("0.25, 25% or 1/4", {"%": 0.01})
TEMPERATURE = Quantity("40 or 40C", {"c": 1, "°c": 1, "°": 1})
RATE = Quantity(
    "24M, 24 MHz or 500k",
    {
        prefix + unit: 1000.0**power
        for power, prefix in enumerate(("", "k", "m", "g"))
        for unit in ("", "hz", "s/s", "sa/s", "sps")
        if prefix + unit
    },
)
_QUANTITIES = CURRENT, VOLTAGE, RESISTANCE, SHARE, TEMPERATURE, RATE


def part_number(text: str) -> tuple[str, str | None]:
    """The chip and the package of a name such as MBI5124GP-B."""
    match = _PART.fullmatch(text.strip().upper())
    return (f"MBI{match[1]}", match[2] or None) if match else (text.upper(), None)


def rejoin(words: list[str]) -> list[str]:
    """Rewrite what argparse would misread: `20 mA`, `--ambient -5C` and `--mA`."""
    joined: list[str] = []
    for word in words:
        before = joined[-1] if joined else ""
        is_unit = any(_plain(word) in quantity.units for quantity in _QUANTITIES)
        if is_unit and re.fullmatch(rf"(--[\w-]+=)?({_NUMBER}[,/]){{0,2}}{_NUMBER}", before):
            joined[-1] += word
        elif re.match(r"-[.,]?\d", word) and re.fullmatch(r"--[\w-]+", before):
            joined[-1] += f"={word}"
        else:
            joined.append(re.sub(r"^--[\w-]+", lambda option: option[0].lower(), word))
    return joined


def _colours(text: str) -> list[str]:
    # Slashes come first, because a comma may also be a decimal comma.
    for separator in "/,":
        if text.count(separator) == 2:
            return text.split(separator)
    return [text]


def _plain(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).lower().replace("−", "-").split())
