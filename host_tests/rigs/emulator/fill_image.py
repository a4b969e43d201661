"""Runs on MicroPython's unix port: fill_image.py FIRMWARE IMAGE FOLDER copies FOLDER into IMAGE.

That port has the firmwares' own filesystem code, and is a hundred times quicker than the emulator.
"""

import os
import sys

import vfs


class Image:
    def __init__(self, file, block):
        self.file, self.block = file, block

    def readblocks(self, block, buffer, offset=0):
        self.file.seek(block * self.block + offset)
        self.file.readinto(buffer)

    def writeblocks(self, block, buffer, offset=0):
        self.file.seek(block * self.block + offset)
        self.file.write(buffer)

    def ioctl(self, request, block):
        if request == 6:
            self.writeblocks(block, b"\xff" * self.block)
        return {4: self.file.seek(0, 2) // self.block, 5: self.block}.get(request, 0)


def copy(source, disk, folder):
    for name in sorted(os.listdir(source + folder)):
        path = folder + "/" + name
        if os.stat(source + path)[0] & 0x4000:
            disk.mkdir(path)
            copy(source, disk, path)
        else:
            with open(source + path, "rb") as original, disk.open(path, "wb") as file:
                file.write(original.read())


firmware, image, source = sys.argv[1:]
with open(image, "r+b") as file:
    if firmware == "micropython":
        vfs.VfsLfs2.mkfs(Image(file, 4096), progsize=256)
        copy(source, vfs.VfsLfs2(Image(file, 4096), progsize=256), "")
    else:
        copy(source, vfs.VfsFat(Image(file, 512)), "")
