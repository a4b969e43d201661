"""Saves frames as an animation: a GIF, a PNG or a WebP."""

from pathlib import Path

from PIL import Image

from .camera import FRAME_MS
from .drawing import draw, measure
from .picture import Frame

_PALETTE_SAMPLES = 12


class GifRecorder:
    """Keeps each distinct frame, and draws them all in save()."""

    def __init__(self) -> None:
        self._frames: list[Frame] = []
        self._durations_ms: list[int] = []

    def show(self, frame: Frame, seconds: float) -> None:
        if seconds < 1.5 * FRAME_MS / 1000:
            return  # the program's start-up, which would blink each time the GIF loops
        # A GIF's delay field holds 655 s.
        if self._frames and frame == self._frames[-1] and self._durations_ms[-1] < 600_000:
            self._durations_ms[-1] += FRAME_MS
        elif frame:
            self._frames.append(frame)
            self._durations_ms.append(FRAME_MS)

    def save(self, path: Path, format: str = "GIF") -> bool:
        """False if there was nothing to save."""
        if not self._frames:
            return False
        widths, heights = zip(*(measure(frame, labels=True) for frame in self._frames))
        size = max(widths), max(heights)
        # One palette for all frames: what stands still then costs nothing and does not shimmer.
        samples = self._frames[:: -(-len(self._frames) // _PALETTE_SAMPLES)]
        sheet = Image.new("RGB", (size[0], size[1] * len(samples)))
        for index, frame in enumerate(samples):
            sheet.paste(draw(frame, size, labels=True), (0, index * size[1]))
        palette = sheet.quantize(255, Image.Quantize.MAXCOVERAGE)
        images = (
            draw(frame, size, labels=True).quantize(palette=palette, dither=Image.Dither.NONE)
            for frame in self._frames
        )
        durations = self._durations_ms if len(self._frames) > 1 else self._durations_ms[0]
        first = next(images)
        rest = images if format == "GIF" else list(images)  # only the GIF writer reads them once
        first.save(path, format, save_all=True, append_images=rest, duration=durations, loop=0)
        return True
