"""Checks that two encoders make the same packets."""

import random
from array import array

from mbi_drivers._strip.packets import GRAY, Packet


def assert_encoders_agree(fast, portable, color_depths, turns=160):
    random.seed(10)
    for turn in range(turns):
        n, word_bits, color_bits = (
            turn % 20 + 1,
            random.choice((16, 10)),
            random.choice(color_depths),
        )
        order, gamma = random.choice(("RGB", "GRB", "BRG", "BGR")), random.choice((1, 1, 0.4, 2.2))
        padding = random.choice((0, 32))
        encoders = []
        for kind in (fast, portable):
            packet = Packet(n, word_bits, padding)
            packet.begin(GRAY)
            encoders.append(kind(packet, order, color_bits, gamma))
        frame = [random.getrandbits(color_bits) for _ in range(3 * n)]
        for method, arguments in (
            ("dim", (1,)),
            ("fill", (frame[:3],)),
            ("load", (array("H" if color_bits == 16 else "B", frame),)),
            ("put", (random.randrange(n), frame[-3:])),
            ("dim", (random.random(),)),
            ("put", (-1, frame[:3])),
        ):
            for encoder in encoders:
                getattr(encoder, method)(*arguments)
                encoder.pack()
            assert encoders[0].packet.data == encoders[1].packet.data, (turn, method)
