"""A WLAN that joins any network at once, so that a program gets going. It sends nothing."""

from mbi_drivers._host.run.absent import Absent
from mbi_drivers._host.run.board import running_board

_board = running_board()

STA_IF, AP_IF = 0, 1
STAT_IDLE, STAT_CONNECTING, STAT_GOT_IP = (0, 1, 3) if _board.model.has_pio else (1000, 1001, 1010)
STAT_CONNECT_FAIL, STAT_NO_AP_FOUND, STAT_WRONG_PASSWORD = -1, -2, -3
# From the range that is set aside for documentation.
_ADDRESSES = ("192.0.2.2", "255.255.255.0", "192.0.2.1", "192.0.2.1")
_interfaces: dict[int, dict[str, object]] = {}


class WLAN:
    IF_STA, IF_AP = STA_IF, AP_IF
    PM_NONE, PM_PERFORMANCE, PM_POWERSAVE = range(3)

    def __init__(self, interface: int = STA_IF) -> None:
        _board.tell("there is no radio: a WLAN only pretends to connect.")
        self._state = _interfaces.setdefault(interface, {"mac": b"\2\0\0\0\0\1"})

    def active(self, on: object = None) -> bool:
        if on is not None:
            self._state.update(active=bool(on), joined=on and self.isconnected())
        return bool(self._state.get("active"))

    def connect(self, ssid: str = "", key: str = "", **_: object) -> None:
        self._state.update(joined=True, ssid=ssid)

    def disconnect(self) -> None:
        self._state["joined"] = False

    deinit = disconnect

    def isconnected(self) -> bool:
        return bool(self._state.get("joined"))

    def status(self, name: str | None = None) -> object:
        if name:
            return -50 if name == "rssi" else []
        return STAT_GOT_IP if self.isconnected() else STAT_IDLE

    def scan(self) -> list[object]:
        return []

    def config(self, name: str = "", **settings: object) -> object:
        self._state.update(settings)
        return self._state.get(name)

    def ifconfig(self, addresses: object = None) -> tuple[str, ...]:
        return _ADDRESSES

    def ipconfig(self, name: str = "", **_: object) -> object:
        return _ADDRESSES[:2] if name == "addr4" else _ADDRESSES[2]


def hostname(name: str | None = None) -> str:
    return name or "micropython"


def country(code: str | None = None) -> str:
    return code or "XX"


__getattr__ = Absent("network").__getattr__
