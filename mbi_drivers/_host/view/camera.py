"""Takes pictures of the virtual chips, with the exposure of an eye."""

from collections.abc import Callable

from ...sim import Bench
from .picture import Frame
from .subjects import Subject

# A whole number of the scan timer's periods, or scanned LEDs would shimmer.
FRAME_MS = 40
FRAME_NS = FRAME_MS * 1_000_000


class Camera:
    """Hands a frame of all its subjects to each screen, every FRAME_MS of virtual time."""

    def __init__(self, bench: Bench) -> None:
        self.subjects: dict[object, Subject] = {}
        self.screens: list[Callable[[Frame, float], None]] = []
        self._bench = bench
        self._from_the_start: list[Subject] = []  # of the exposure that is under way
        self._seen_whole: list[Subject] = []  # in the last exposure
        self._running = True
        self._wind()

    @property
    def has_scans(self) -> bool:
        return any(subject.is_scanned for subject in self.subjects.values())

    @property
    def has_seen_all(self) -> bool:
        """Whether every subject was there for the whole of the last exposure."""
        return all(subject in self._seen_whole for subject in self.subjects.values())

    def look(self, at_once: bool = True) -> Frame:
        """Scanned displays as they were in the last exposure, and the others as they are now."""
        return tuple(each for one in self.subjects.values() for each in one.pictures(at_once))

    def stop(self) -> None:
        self._running = False

    def _wind(self) -> None:
        self._bench._set_alarm(self, self._bench.now_ns + FRAME_NS)

    def _ring(self) -> None:
        if not self._running:
            return
        self._wind()
        self._seen_whole, self._from_the_start = self._from_the_start, [*self.subjects.values()]
        for subject in self._from_the_start:
            subject.expose()
        if self.screens:
            frame = self.look(at_once=False)
            for show in self.screens:
                show(frame, self._bench.now_ns / 1e9)
