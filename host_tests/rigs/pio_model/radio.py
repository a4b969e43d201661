"""The wireless chip of a Pico W, whose driver takes a state machine when Wi-Fi starts."""

DATA = 24
_PROGRAM = [0xA042] * 6  # as long as the real one; it never runs here


class Radio:
    """It takes what pico-sdk would: the first unclaimed machine of the highest block with room.

    `overwritten` counts the times that another machine of that block has written its data pin.
    """

    def __init__(self, chip):
        self.overwritten = 0
        for block in reversed(chip.blocks):
            free = [each for each in block.machines if not (each.claimed or each.asked_for)]
            offset = block.room_for(_PROGRAM)
            if free and offset is not None:
                break
        else:
            raise OSError("Wi-Fi cannot start: no PIO block has a machine and room for it")
        free[0].claimed = True
        block.load(_PROGRAM, offset)
        chip.claim_channel()
        chip.claim_channel()
        block.put(DATA, 1, 1)
        chip.connect(DATA, block)
        self.block, self._put = block, block.put
        block.put = self._watch

    def _watch(self, first, count, value):
        self.overwritten += first <= DATA < first + count
        self._put(first, count, value)
