"""Streams in memory, and files on the board's flash."""

from io import BytesIO as BytesIO
from io import IOBase as IOBase
from io import StringIO as StringIO

from mbi_drivers._host.run.board import running_board

open = running_board().flash.open
