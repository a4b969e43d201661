"""Bits that the chips take all at once have the same effect as edge by edge."""

import random

import pytest

from mbi_drivers import MBI6020
from mbi_drivers.sim import Bench
from mbi_drivers.sim._receiver import Receiver
from mbi_drivers.sim._sinks import Chain


def packets(rng):
    """What a real driver sends to a strip, and the strip's length."""
    bench, sent, pixels = Bench(), [], rng.randint(1, 9)
    spi = bench.spi(2, 3)
    spi.write = lambda data: sent.append(bytes(data))
    strip = MBI6020(spi, pixels, pwm_bits=rng.choice([10, 16]), auto_write=False)
    strip[:] = [rng.getrandbits(24) for _ in range(pixels)]
    strip.show()
    return sent, pixels


def outcome(seed, every_edge):
    rng, bench = random.Random(seed), Bench()
    if every_edge:
        bench.watch(lambda *_: None)
    sent, pixels = packets(rng)
    for_strip = rng.random() < 0.5
    strip = bench.strip(pixels, clk=2, sdi=3) if for_strip or rng.random() < 0.2 else None
    chip = rng.choice(["MBI5025", "MBI5035", "MBI5124", "MBI5167"])
    chain = None if for_strip else bench.sinks(chip, clk=2, sdi=3, le=4, sdo=6, chips=3)
    spi = bench.spi(2, 3, split=rng.choice([None, None, 7]), gap_ns=rng.choice([0, 900_000]))
    seen = []
    for data in sent * 2:
        rate = rng.choice([100_000, 1_000_000, 8_000_000, 11_000_000, 22_000_000, 40_000_000])
        spi.init(rate, phase=int(for_strip ^ (rng.random() < 0.1)), polarity=rng.random() < 0.1)
        bench.sleep(0.002)
        bench.drive(4, rng.random() < 0.1)
        spi.write(data[: rng.choice([None, None, None, -2])] + bytes(rng.choice([0, 0, 5])))
        for level in 1, 0:
            bench.sleep(1e-6)
            bench.drive(4, level)
        seen.append((bench.now_ns, bench.level(3), bench.level(6)))
        seen.append(chain and (chain.latched, chain.clocks, chain.config))
        seen.append(strip and (strip.levels, strip.packets, strip.config))
    return seen, list(map(str, bench.violations))


@pytest.mark.parametrize("part", [Chain, Receiver])
def test_right_and_wrong_traffic_ends_the_same_either_way(part, monkeypatch):
    taken, take = [], part._take
    monkeypatch.setattr(part, "_take", lambda *arguments: taken.append(take(*arguments)))
    for seed in range(100) if part is Chain else range(100, 200):
        assert outcome(seed, every_edge=False) == outcome(seed, every_edge=True), seed
    assert len(taken) > 30
