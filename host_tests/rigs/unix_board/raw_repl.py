"""Runs on MicroPython's unix port: a board's raw REPL, over a disk in RAM."""

import io
import sys

import vfs

BLOCK = 4096
PROMPT = "raw REPL; CTRL-B to exit\r\n>"


class RamDisk:
    def __init__(self, blocks):
        self.data = bytearray(blocks * BLOCK)

    def readblocks(self, block, buffer, offset=0):
        start = block * BLOCK + offset
        buffer[:] = self.data[start : start + len(buffer)]

    def writeblocks(self, block, buffer, offset=0):
        start = block * BLOCK + offset
        self.data[start : start + len(buffer)] = buffer

    def ioctl(self, request, _):
        return {4: len(self.data) // BLOCK, 5: BLOCK}.get(request, 0)


def execute(code, names):
    sys.stdout.write("OK")
    traceback = io.StringIO()
    try:
        exec(code, names)
    except Exception as error:
        sys.print_exception(error, traceback)
    sys.stdout.write("\x04" + traceback.getvalue() + "\x04>")


def main():
    disk = RamDisk(int(sys.argv[1]))
    vfs.VfsLfs2.mkfs(disk)
    vfs.umount("/")  # the computer's own files are out of reach from here on
    vfs.mount(vfs.VfsLfs2(disk), "/")
    sys.path[:] = ["", "/lib"]
    line, names = bytearray(), {}
    while True:
        byte = sys.stdin.buffer.read(1)
        if byte not in b"\x01\x02\x03\x04":
            line += byte
            continue
        if byte == b"\x01":
            sys.stdout.write("R\x00" if line == b"\x05A" else PROMPT)  # raw paste is declined
        elif byte == b"\x04" and line:
            execute(bytes(line), names)
        elif byte == b"\x04":
            names = {}
            sys.modules.clear()
            sys.stdout.write("OK\r\nMPY: soft reboot\r\n" + PROMPT)
        line = bytearray()


main()
