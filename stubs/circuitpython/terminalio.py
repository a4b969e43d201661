"""The firmware's own font."""

from mbi_drivers._host.run.absent import Absent

from .fontio import BuiltinFont

FONT = BuiltinFont()
Terminal = Absent("terminalio.Terminal")
