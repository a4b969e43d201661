"""Finds which of a capture's channels is on which of the chip's pins."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from .. import CommandError
from .capture import Capture, Channel

# Best first. Names are compared without case or punctuation, so "/OE" and "oe_" are "oe".
USUAL_NAMES = {
    "clk": ("clk", "cki", "sck", "sclk", "clock"),
    "sdi": ("sdi", "mosi", "copi", "din", "data"),
    "le": ("le", "lat", "latch", "stb", "strobe"),
    "oe": ("oe", "noe", "oen", "blank"),
}


def find_channels(
    capture: Capture, needed: Sequence[str], optional: Sequence[str], chosen: Mapping[str, Any]
) -> dict[str, Channel]:
    """The channel for each role: the one that the user chose, or the one with a usual name."""
    names = ", ".join(dict.fromkeys(channel.name for channel in capture.channels))
    listing = f"the channels are {names}" if names else "it has no one-bit channel"
    found: dict[str, Channel] = {}
    for role in sorted(USUAL_NAMES, key=lambda role: chosen[role] is None):
        if role not in (*needed, *optional):
            if chosen[role] is not None:
                raise CommandError(
                    f"{chosen['chip']} has no {role.upper()} pin: leave --{role} out"
                )
            continue
        taken = {channel.code: other for other, channel in found.items()}
        if chosen[role] is None:
            free = [channel for channel in capture.channels if channel.code not in taken]
            channel = _only(role, _named(free, USUAL_NAMES[role]))
        else:
            exact = [each for each in capture.channels if chosen[role] in (each.name, each.path)]
            channel = _only(role, exact or _named(capture.channels, [_plain(chosen[role])]))
            if not channel:
                raise CommandError(f"{capture.name} has no channel {chosen[role]!r}; {listing}")
            if channel.code in taken:
                raise CommandError(f"--{taken[channel.code]} and --{role} name the same channel")
        if channel:
            found[role] = channel
    missing = " ".join(f"--{role} NAME" for role in needed if role not in found)
    if missing:
        raise CommandError(
            f"say which channel of {capture.name} is which, with {missing}; {listing}"
        )
    return {role: found[role] for role in USUAL_NAMES if role in found}


def _named(channels: Sequence[Channel], names: Sequence[str]) -> list[Channel]:
    """The channels that have the first of these names that any has."""
    for name in names:
        matches = [channel for channel in channels if _plain(channel.name) == name]
        if matches:
            return matches
    return []


def _only(role: str, matches: Sequence[Channel]) -> Channel | None:
    if len({channel.code for channel in matches}) > 1:
        paths = ", ".join(channel.path for channel in matches)
        raise CommandError(
            f"several channels could be {role.upper()}: give --{role} one of {paths}"
        )
    return matches[0] if matches else None


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()
