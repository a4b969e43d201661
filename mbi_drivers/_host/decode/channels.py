"""Finds which of a capture's channels is on which of the chip's pins."""

import re
from collections.abc import Callable, Mapping, Sequence

from .. import CommandError
from .capture import Capture, Channel
from .text import plain_name

# Best first: Macroblock's names, then those of HUB75, the 74HC595 and SPI. They are compared
# without case or punctuation, so "/OE" and "SH_CP" are "oe" and "shcp".
USUAL_NAMES = {
    "clk": "clk cki sck sclk clock dclk srclk shcp srck scl".split(),
    "sdi": "sdi mosi copi din data ser ds serin sin si di pico dat sda".split(),
    "le": "le lat latch stb strobe rclk stcp rck xlat load cs ncs csn ss nss ce0 enable".split(),
    "oe": "oe noe oen oeb blank outputenable en g".split(),
}
_ONLY_ALONE = ("en", "g")  # these count only as whole names: MOTOR_EN is not /OE
_MOST_LISTED = 40


def find_channels(
    capture: Capture,
    usual: Mapping[str, Sequence[str]],
    chosen: Mapping[str, str | None],
    needed: Sequence[str],
) -> dict[str, Channel]:
    """For each role of `usual`, the channel that the user chose, or the one with a usual name."""
    found: dict[str, Channel] = {}
    for role in usual:
        if name := chosen.get(role):
            channel = _chosen(capture, role, name)
            for other in found:
                if found[other].code == channel.code:
                    raise CommandError(f"{other.upper()} and {role.upper()} name the same channel")
            found[role] = channel
    for spellings in _whole, _parts:
        for role in usual:
            taken = {channel.code for channel in found.values()}
            free = [channel for channel in capture.channels if channel.code not in taken]
            if role not in found and (matches := _named(free, usual[role], spellings)):
                found[role] = _only(role, matches)
    missing = " ".join(f"--{role} NAME" for role in needed if role not in found)
    if missing:
        raise CommandError(
            f"say which channel of {capture.name} is which, with {missing}; {listing(capture)}"
        )
    return {role: found[role] for role in usual if role in found}


def has_channel(capture: Capture, names: Sequence[str]) -> bool:
    return any(_named(capture.channels, names, spellings) for spellings in (_whole, _parts))


def listing(capture: Capture) -> str:
    names = list(dict.fromkeys(channel.name for channel in capture.channels))
    return f"the channels are {_some(names)}" if names else "it has no one-bit channel"


def _chosen(capture: Capture, role: str, name: str) -> Channel:
    matches = (
        [each for each in capture.channels if name in (each.name, each.path)]
        or _named(capture.channels, _whole(name), _whole)
        or _named(capture.channels, [*_whole(name), f"d{name}"], _parts)
    )
    if not matches:
        raise CommandError(f"{capture.name} has no channel {name!r}; {listing(capture)}")
    return _only(role, matches)


def _named(
    channels: Sequence[Channel], names: Sequence[str], spellings: Callable[[str], list[str]]
) -> list[Channel]:
    """Try each name in turn, and return the channels that match the first one found."""
    spelt = [(channel, spellings(channel.name)) for channel in channels]
    for name in names:
        if matches := [channel for channel, has in spelt if name in has]:
            return matches
    return []


def _only(role: str, matches: Sequence[Channel]) -> Channel:
    if len({channel.code for channel in matches}) > 1:
        unique = len({channel.name for channel in matches}) == len(matches)
        choices = _some([channel.name if unique else channel.path for channel in matches])
        option = role if role in USUAL_NAMES else "address" if len(role) == 1 else "rgb"
        raise CommandError(
            f"several channels could be {role.upper()}: give --{option} one of {choices}"
        )
    return matches[0]


def _whole(name: str) -> list[str]:
    return [plain_name(name)]


def _parts(name: str) -> list[str]:
    """The words of a name such as "SPI0_SCK" or "ST_CP (GP4)", alone and in pairs."""
    words = re.findall(r"[^\W_]+", name.lower())
    pairs = [first + second for first, second in zip(words, words[1:])]
    return [word for word in words if word not in _ONLY_ALONE] + pairs


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more
