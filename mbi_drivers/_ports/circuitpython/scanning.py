"""There is no native code here, so the portable loop scans."""

if False:
    from ..._contracts import Refresher, Route, Scan


def refreshers(scan: "Scan", route: "Route") -> "list[Refresher]":
    return []
