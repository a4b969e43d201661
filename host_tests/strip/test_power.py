import random

from rigs.bench import Rig, raises

CHIP_MA = 6


def drawn(chips, channel_ma=(20, 20, 20)):
    lit = sum([duty * ma for each in chips.duty for duty, ma in zip(each, channel_ma)])
    return lit + CHIP_MA * len(chips.levels)


def test_the_estimate_is_what_the_chips_draw():
    with Rig("machine spi") as rig:
        strip, chips = rig.strip(10, gamma=2.2, brightness=0.7)
        strip.fill((255, 128, 10))
        strip.dot_correction[3] = (127, 0, 255)
        assert abs(strip.estimate_current() - drawn(chips)) < 0.1
        strip.configure(dot_correction=False)
        assert abs(strip.estimate_current((50, 5, 7.5)) - drawn(chips, (50, 5, 7.5))) < 0.1


def test_no_frame_exceeds_the_budget_and_none_is_dimmed_for_nothing():
    random.seed(5)
    for turn in range(24):
        n, color_bits = random.randint(1, 12), (8, 16)[turn & 1]
        options = {"color_bits": color_bits, "pwm_bits": (16, 10)[turn >> 1 & 1]}
        with Rig("machine spi") as rig:
            strip, chips = rig.strip(n, gamma=random.choice((1, 2.2)), **options)
            frame = [random.getrandbits(color_bits) for _ in range(3 * n)]
            strip.load(frame)
            currents = (20, 35.5, 10)
            free, budget = drawn(chips, currents), CHIP_MA * n + random.random() * 30 * n
            strip.limit_current(budget, currents)
            assert min(free, budget) * 0.97 - 0.5 <= drawn(chips, currents) <= budget
            assert abs(strip.estimate_current(currents) - drawn(chips, currents)) < 0.1
            assert [part for each in strip for part in each] == frame and strip.brightness == 1
            strip.fill(0xFFFFFF)
            assert drawn(chips, currents) <= budget


def test_a_frame_under_the_budget_is_untouched_and_the_budget_can_be_lifted():
    with Rig() as rig:
        strip, chips = rig.strip(4)
        strip.limit_current(60)
        strip.fill(0xFFFFFF)
        strip[:] = [0xFF0000, 0, 0, 0]
        assert chips.levels[0] == (65535, 0, 0)
        strip.limit_current(4 * CHIP_MA)
        assert chips.levels[0] == (0, 0, 0)
        strip.limit_current(None)
        assert chips.levels[0] == (65535, 0, 0)


def test_a_bad_budget_leaves_the_old_one():
    with Rig() as rig:
        strip, chips = rig.strip(4)
        strip.limit_current(100)
        with raises(ValueError, "from 24"):
            strip.limit_current(23)
        with raises(ValueError, "from 5 to 50"):
            strip.limit_current(500, 60)
        with raises(ValueError, "one each"):
            strip.estimate_current((20, 20))
        strip.fill(0xFFFFFF)
        assert 95 < drawn(chips) <= 100
