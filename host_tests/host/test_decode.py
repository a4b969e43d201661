"""`mbi-drivers decode`, on captures made from the datasheets."""

import random
import re
import subprocess
import sys

import pytest
from rigs.decoding import decode
from rigs.waveforms import TICK_NS, Waveform, sink_wave, strip_wave

from mbi_drivers._host.cli import main
from mbi_drivers._host.decode.sampling import sample_ticks

GRAY = "FC00 FC01 9001 CCCC BBBB AAAA 3333 2222 1111"
GRAY_TEXT = "gray 16-bit, 2 x MBI6020:  1111,2222,3333  AAAA,BBBB,CCCC"
TWO_FRAMES = sink_wave().frame(0x00F1).frame(0x8000)
TWO_FRAMES_TEXT = ["latch 0x00F1  on: 0, 4-7", "latch 0x8000  on: 15"]


def test_frames_are_printed_with_their_times():
    result = decode(TWO_FRAMES.vcd(), "mbi5025")
    assert result.status == 0
    assert result.out.splitlines()[:4] == [
        "1 x MBI5025 on 3.3 V; CLK=clk, SDI=sdi, LE=le",
        "        19.000 us  latch 0x00F1  on: 0, 4-7",
        "        41.000 us  latch 0x8000  on: 15",
        "2 frames, 0 violations",
    ]
    assert decode(TWO_FRAMES.vcd(), "MBI5025", "--quiet").frames == []


def test_any_chain_at_any_sample_rate_decodes_without_blame():
    rng = random.Random(5)
    for _ in range(25):
        chip = rng.choice(["MBI5025", "MBI5035", "MBI5124", "MBI5167"])
        bits = rng.randint(1, 4) * (8 if chip == "MBI5167" else 16)
        values = [rng.getrandbits(bits) for _ in range(3)]
        rate = rng.choice([8e6, 12e6, 24e6, 100e6, 500e6])
        wave = sink_wave()
        for value in values:
            wave.frame(value, bits, period=max(53, rng.uniform(2.1, 9) * 1e9 / rate))
        result = decode(wave.vcd(rng.choice(["1 ns", "100 ps"]), rate), chip)
        assert [int(frame.split()[1], 16) for frame in result.frames] == values
        assert result.status == 0, result.out


def test_mbi5124_commands():
    wave = sink_wave().frame(0xF16B_7D6B, 32, under_le=4).frame(0, 5, under_le=5).frame(1, 32)
    result = decode(wave.frame(0, 32, under_le=3).vcd(), "MBI5124")
    assert result.frames == ["write-config 0x7D6B 0xF16B", "read-config", "latch 0x00000001  on: 0"]
    assert result.violations == {"bad-command"}


def test_a_frame_of_the_wrong_length_is_pointed_out():
    result = decode(TWO_FRAMES.vcd(), "MBI5025", "--chips", "2")
    assert result.frames == ["latch 0x00F18000  on: 15-16, 20-23  (16 clocks for 32 channels)"]


@pytest.mark.parametrize(
    ("words", "bits", "text"),
    [
        (GRAY, 16, GRAY_TEXT),
        ("CC00 CC00 0000 0101 8080 FFFF", 16, "dot 16-bit, 1 x MBI6020:  FF,80,01"),
        ("8C00 8C00 C000 027E 027E 0007", 16, "config 16-bit, 1 x MBI6020:  CF1=027E"),
        ("2B9 0 1 155 200 3FF 3 2 1", 10, "gray 10-bit, 2 x MBI6020:  001,002,003  3FF,200,155"),
        ("270 0 0 0 01F 03F", 10, "dot 10-bit, 1 x MBI6020:  3F,1F,00"),
        ("37C 0 0 27E 27E 007", 10, "config 10-bit, 1 x MBI6020:  CF1=27E"),
        ("FC00 FC27 0027" + " 0" * 120, 16, "gray 16-bit, 40 x MBI6020:  0000,0000,0000 x40"),
    ],
)
def test_mbi6020_packets(words, bits, text):
    result = decode(strip_wave().packet(words, bits).vcd(rate=24e6), "MBI6020")
    assert (result.frames, result.status) == ([text], 0)


@pytest.mark.parametrize(
    ("wave", "chip", "name"),
    [
        (sink_wave().frame(0x5555, period=26), "MBI5025", "clock-too-fast"),
        (sink_wave().frame(0x5555, under_le=2), "MBI5025", "clock-under-le"),
        (strip_wave().packet(GRAY, period=60), "MBI6020", "clock-too-fast"),
        (strip_wave().packet(GRAY, period=8000), "MBI6020", "clock-too-slow"),
        (strip_wave().packet(GRAY).packet(GRAY, prefix=120), "MBI6020", "prefix"),
        (strip_wave().packet(GRAY, prefix=5).packet(GRAY, prefix=5), "MBI6020", "prefix"),
        (strip_wave().packet(GRAY.replace("9001", "1001")), "MBI6020", "parity"),
        (strip_wave().packet(GRAY[:24]).packet(GRAY[24:], prefix=110), "MBI6020", "time-out"),
    ],
)
def test_violations_are_named(wave, chip, name):
    result = decode(wave.vcd(rate=500e6), chip)
    assert name in result.violations and result.status == 1


def test_a_violation_has_its_time():
    wave = Waveform(clk=0, sdi=0, le=0, oe=1).wait(7000).set("oe", 0, 203).set("oe", 1, 1001)
    result = decode(wave.frame(1, 8).vcd(), "MBI5167", "--samplerate", "1 GHz")
    assert re.search(r"7\.203 us  VIOLATION oe-pulse: .* 203\.0 ns; it needs 300", result.out)


def test_a_clock_at_the_limit_is_not_blamed_for_the_sampling():
    """At 24 MHz, periods of 100 ns show as 83 or 125."""
    capture = strip_wave().packet(GRAY, period=100, prefix=173).packet(GRAY, period=100, prefix=173)
    result = decode(capture.vcd("100 ps", 24e6), "MBI6020")
    assert (result.frames, result.status) == ([GRAY_TEXT] * 2, 0)
    assert "known to 41.7" in result.out
    told = decode(capture.vcd("100 ps", 24e6), "MBI6020", "--samplerate", "1G")
    assert "clock-too-fast" in told.violations


def test_a_fast_clock_shows_in_the_mean_where_one_period_proves_nothing():
    result = decode(strip_wave().packet(GRAY, period=87).vcd("100 ps", 24e6), "MBI6020")
    assert result.violations == {"clock-too-fast"} and "averaged" in result.out


def test_the_sample_period_is_never_judged_too_fine():
    rng = random.Random(6)
    for _ in range(300):
        period = rng.choice([1, 2, 10, 20.8333, 41.6667, 62.5, 83.3333, 416.667])
        samples = sorted(rng.sample(range(3000), rng.choice([5, 40, 300])))
        assert sample_ticks([round(sample * period) for sample in samples]) > period - 1


def test_data_that_moves_with_the_clock_is_flagged():
    wave = sink_wave()
    for bit in [1, 0] * 8:
        wave.set("clk", 1).set("sdi", bit, 500).set("clk", 0, 500)
    result = decode(wave.set("le", 1, 500).set("le", 0, 500).vcd(rate=8e6))
    assert "same sample as the clock 16 times" in result.out


def test_a_sink_capture_may_start_anywhere():
    wave = sink_wave().frame(0x7D6B, under_le=4)
    end = wave.now
    wave.frame(0x00F1).frame(0x8000)
    for since in range(2700, int(end), 770):
        result = decode(wave.vcd(since=since), "MBI5124")
        assert (result.frames, result.status) == (TWO_FRAMES_TEXT, 0), result.out


@pytest.mark.parametrize(
    ("words", "bits"),
    [("FC00 FC01 9001 FFFF FC00 8C00 CC00 0 FFFF", 16), ("2B9 0 1 3FF 2B9 37C 0 270 3FF", 10)],
)
def test_a_strip_capture_may_start_anywhere(words, bits):
    wave = strip_wave().packet(words, bits)
    end = int(wave.now)
    wave.packet(GRAY, prefix=173)
    for since in range(201_300, end + 150_000, 3100):
        result = decode(wave.vcd(since=since), "MBI6020")
        assert (result.frames, result.status) == ([GRAY_TEXT], 0), result.out
        assert ("skipped" in result.out) == (since < end - 500)


def test_a_capture_triggered_on_the_first_clock_keeps_its_packet():
    wave = strip_wave().packet(GRAY)
    assert decode(wave.vcd(since=200_000), "MBI6020").frames == [GRAY_TEXT]


def test_a_capture_may_end_anywhere():
    result = decode(TWO_FRAMES.vcd(until=30_000))
    assert result.status == 0 and "ends inside a frame: 6 clocks" in result.out
    result = decode(strip_wave().packet(GRAY).packet(GRAY).vcd(until=600_000), "MBI6020")
    assert result.status == 0 and "ends inside a packet" in result.out


def test_dead_lines_are_pointed_out():
    result = decode(Waveform(clk=0, sdi=0, le=0, oe=1).wait(100).frame(1).vcd())
    assert "/OE stays high" in result.out
    result = decode(Waveform(clk=0, sdi=0, le=0).packet("5555").vcd())
    assert result.status == 1 and "LE stays low" in result.out


@pytest.mark.parametrize("timescale", TICK_NS)
def test_any_timescale(timescale):
    wave = sink_wave().frame(1, period=4000).wait(1000)
    wave.edges = [(ns * 2, *edge) for ns, *edge in wave.edges]
    assert "134.000 us  latch 0x0001" in decode(wave.wait(wave.now).vcd(timescale)).out


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", " "])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_encoding_and_line_end(encoding, line_end):
    text = "$date 3 März $end\n" + TWO_FRAMES.vcd()
    result = decode(text.replace("\n", line_end).encode(encoding))
    assert (result.frames, result.status) == (TWO_FRAMES_TEXT, 0)


def test_a_simulators_dialect():
    text = TWO_FRAMES.vcd().replace("$upscope", "$var reg 8 % bus [7:0] $end $upscope")
    text = text.replace("#0\n", '$dumpvars x! z" bxx % $end\n#0\n').replace("\n1!", "\nb1 !")
    assert decode(text).frames == TWO_FRAMES_TEXT


def test_channels_are_found_or_mapped():
    usual = TWO_FRAMES.vcd(names={"clk": "SCK", "sdi": "MOSI", "le": "Latch"})
    assert decode(usual).frames == TWO_FRAMES_TEXT
    assert "OE=" not in decode(Waveform(clk=0, sdi=0, le=0, FAN_EN=1).frame(1).vcd()).out
    odd = TWO_FRAMES.vcd(names={"clk": "Channel 0", "sdi": "Données", "le": "clk"})
    mapping = ["--clk", "channel_0", "--sdi", "Données", "--le", "top.clk"]
    assert decode(odd, "MBI5025", *mapping).frames == TWO_FRAMES_TEXT
    message = "--sdi NAME --le NAME; the channels are Channel 0, Données, clk"
    assert message in decode(odd).err


@pytest.mark.parametrize(
    "names",
    [
        "SRCLK SER RCLK ~OE",
        "SH_CP DS ST_CP /OE",
        "SCK SI RCK G",
        "SCLK MOSI CS# nOE",
        "Clock PICO Enable Blank",
        "SPI0_SCK SPI0_MOSI SPI0_CSn GP5_OE",
        "D0:CLK D1:SDI ST_CP(GP4) Output_Enable",
    ],
)
def test_the_usual_names_are_known_and_the_choice_is_told(names):
    wave = Waveform(clk=0, sdi=0, le=0, oe=0, MISO=0, FAN_EN=1).wait(100).frame(1)
    result = decode(wave.vcd(names=dict(zip(wave.start, names.split()))), "mbi5025gp")
    assert result.frames == ["latch 0x0001  on: 0"]
    assert "CLK={}, SDI={}, LE={}, OE={}\n".format(*names.split()) in result.out


@pytest.mark.parametrize("prefix", ["D", "Channel "])
def test_a_channel_is_found_by_its_number(prefix):
    text = TWO_FRAMES.vcd(names={"clk": f"{prefix}1", "sdi": f"{prefix}10", "le": f"{prefix}0"})
    assert decode(text, "MBI5025", *"--clk 1 --sdi 10 --le 0".split()).frames == TWO_FRAMES_TEXT


def selected(wave, value, rest_ns):
    """A byte under a chip select that is wired to LE."""
    wave.set("le", 0, 1000)
    for bit in reversed(range(8)):
        wave.set("sdi", value >> bit & 1, 1000).set("clk", 1, 1000).set("clk", 0)
    return wave.wait(1000).set("le", 1, rest_ns)


@pytest.mark.parametrize("le_at_start", [0, 1])
@pytest.mark.parametrize("count", [1, 2, 30])
def test_le_may_rest_high(le_at_start, count):
    """As in sigrok-dumps' spi/max7219."""
    wave = Waveform(clk=0, sdi=0, le=le_at_start).wait(100_000)
    for value in range(count):
        selected(wave, 0x81 + value, 1e9 - 18_000)
    result = decode(wave.vcd("1 us"), "MBI5167")
    assert [frame[:10] for frame in result.frames] == [
        f"latch 0x{0x81 + n:X}" for n in range(count)
    ]
    assert result.times_us == [118 + 1e6 * n for n in range(count)]
    assert result.status == 0 and "LE rests high" in result.out
    assert "skipped" not in result.out and "ends inside" not in result.out


def test_le_may_rest_high_between_bursts_of_frames():
    wave, rises = Waveform(clk=0, sdi=0, le=0).wait(5000).set("le", 1, 700_000), []
    for value in range(1, 25):
        selected(wave, value, 1000 if value % 12 else 1e9)
        rises.append(wave.edges[-1][0] / 1000)
    result = decode(wave.vcd("1 us"), "MBI5167")
    assert result.times_us == pytest.approx(rises, abs=1) and "skipped" not in result.out


def test_mbi5124_under_a_resting_le_is_decoded_with_a_warning():
    wave = selected(Waveform(clk=0, sdi=0, le=1).wait(1000), 0x12, 0)
    wave.edges.pop()
    result = decode(selected(wave, 0x34, 50_000).vcd(), "MBI5124")
    assert result.frames[0].startswith("latch 0x1234") and "pulse LE instead" in result.out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("MBI5025 --clk D9", "no channel 'D9'; the channels are clk, sdi, le"),
        ("MBI5025 --clk le --sdi le", "the same channel"),
        ("MBI6020 --le le", "MBI6020 has no LE pin"),
        ("MBI6020 --order GRB", "MBI6020 is not a panel's chip: leave --order out"),
        ("MBI5025 --chips 0", "chips must be 1 to"),
        ("MBI6020 --chips 2000", "1 to 1024"),
        ("MBI5025 --vdd 12", "vdd must be"),
        ("MBI6020 --vdd 12", "vdd must be"),
        ("MBI5025 --oe=", "--oe is empty"),
        ("HUB75 --order=", "--order is empty"),
    ],
)
def test_bad_options(options, message):
    result = decode(TWO_FRAMES.vcd(), *options.split())
    assert (result.status, result.out) == (1, "") and message in result.err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "holds no capture"),
        (b"Dear Sir,\nthe LEDs stay dark.\n", "holds no capture"),
        (random.Random(7).randbytes(300_000), "holds no capture"),
        (b"<SALEAE>\0\0\0\0", "binary export: export the raw data as CSV"),
        (b"\x1f\x8b\x08", "gzip"),
        (TWO_FRAMES.vcd().replace("$timescale 1 ns $end", ""), "no $timescale"),
        (TWO_FRAMES.vcd().replace("1 ns", "1 furlong"), "line 1: '1 furlong' is not a timescale"),
        (TWO_FRAMES.vcd().replace("#30000", "#7"), "time runs backwards"),
        (
            TWO_FRAMES.vcd().replace("#30000", "oops"),
            f"at line {TWO_FRAMES.vcd().split(chr(10)).index('#30000') + 1}: 'oops'",
        ),
        (TWO_FRAMES.vcd().replace("#30000", "#" + "9" * 400), "time jumps too far"),
        (TWO_FRAMES.vcd(names={"sdi": "CLK"}), "several channels could be CLK"),
    ],
    ids=range(11),
)
def test_foreign_and_damaged_files(content, message):
    result = decode(content)
    assert result.status == 1 and message in result.err


def test_a_file_cut_anywhere_says_so_and_invents_nothing():
    text = TWO_FRAMES.vcd()
    for length in [*range(1, 200), *range(200, text.index("#41000"), 7)]:
        result = decode(text[:length])
        assert result.frames in ([], TWO_FRAMES_TEXT[:1]) and not result.violations
        if result.frames and not result.err:
            assert "ends inside a frame" in result.out or length < text.index("#24500") + 10
        elif result.err:
            assert "cut off" in result.err, text[:length]
        else:
            assert result.status == 1


def test_the_chip_must_be_named():
    assert "with --chip: MBI5025" in decode(TWO_FRAMES.vcd(), None).err


def test_a_missing_file(tmp_path, capsys):
    assert main(["decode", str(tmp_path / "gone.vcd"), "--chip", "MBI5025"]) == 1
    assert "cannot read" in capsys.readouterr().err


@pytest.mark.parametrize(
    "content",
    [TWO_FRAMES.vcd().encode(), TWO_FRAMES.csv(8e6).encode(), TWO_FRAMES.session(8e6)],
    ids=["vcd", "csv", "sr"],
)
def test_standard_input(content):
    command = [sys.executable, "-m", "mbi_drivers", "decode", "-", "--chip", "MBI5025"]
    assert TWO_FRAMES_TEXT[1] in subprocess.check_output(command, input=content).decode()
