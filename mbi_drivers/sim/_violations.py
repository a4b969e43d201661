"""What a virtual chip says when its datasheet is broken."""

if False:
    from ._timeline import Timeline


class Violation:
    """One breach of a datasheet. `name` is stable; `detail` is for people."""

    def __init__(self, name: str, time_ns: float, detail: str) -> None:
        self.name = name
        self.time_ns = time_ns
        self.detail = detail

    def __str__(self) -> str:
        return "%s at %.3f us: %s" % (self.name, self.time_ns / 1000, self.detail)

    def __repr__(self) -> str:
        return "<Violation %s>" % self


class Reporter:
    """Reports each kind of fault once a frame. A wrong clock would repeat it for each bit."""

    def __init__(self, timeline: "Timeline", part: str) -> None:
        self._timeline = timeline
        self._part = part
        self._reported: "set[str]" = set()

    def report(self, name: str, detail: str) -> None:
        if name not in self._reported:
            self._reported.add(name)
            self._timeline._report(name, "%s: %s" % (self._part, detail))

    def too_short(self, name: str, what: str, took_ns: float, least_ns: float) -> None:
        if name not in self._reported:
            self.report(name, "%s was %.1f ns; it needs %g ns" % (what, took_ns, least_ns))

    def next_frame(self) -> None:
        self._reported.clear()
