"""A measured figure beside its target."""

from dataclasses import dataclass


@dataclass
class Figure:
    what: str
    value: float
    unit: str
    detail: str = ""
    at_least: float | None = None
    at_most: float | None = None

    @property
    def verdict(self):
        if self.at_least is None and self.at_most is None:
            return ""
        met = self.value >= self.at_least if self.at_most is None else self.value <= self.at_most
        return "met" if met else "MISSED"

    @property
    def target(self):
        if self.at_least is not None:
            return f">= {self.amount(self.at_least)}"
        return "" if self.at_most is None else f"<= {self.amount(self.at_most)}"

    def amount(self, value):
        return f"{rounded(value)} {self.unit}".strip()

    def __str__(self):
        numbers = f"{self.amount(self.value):>10}  {self.target:12}"
        return f"{self.what:62}{numbers}{self.verdict:8}{self.detail}"


def rounded(value):
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


def duration(microseconds):
    if microseconds >= 1000:
        return f"{rounded(microseconds / 1000)} ms"
    return f"{rounded(microseconds)} us"


def speed_up(what, ours, theirs, at_least, note=""):
    detail = f"{duration(ours)} against {duration(theirs)}{note}"
    return Figure(what, theirs / ours, "x", detail, at_least=at_least)
