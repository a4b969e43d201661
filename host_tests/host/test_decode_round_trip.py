"""The VCD of `mbi-drivers run`, read by `decode` and by sigrok-cli; and sigrok's, by `decode`."""

import re
import shutil
import subprocess

import pytest
from rigs.board_programs import BOARDS, EXAMPLES
from rigs.decoding import decode
from rigs.waveforms import sink_wave

from mbi_drivers._host.cli import main

needs_sigrok = pytest.mark.skipif(not shutil.which("sigrok-cli"), reason="needs sigrok-cli")

# chip: (program, SPI phase, the bytes of its last frame, that frame as decode prints it)
CASES = {
    "MBI5025": (
        "MBI5025(BitBang(2, 3), 4, 5, chips=2).value = 0x8000A5C3",
        0,
        "8000A5C3",
        "latch 0x8000A5C3  on: 0-1, 6-8, 10, 13, 15, 31",
    ),
    "MBI6020": (
        "strip = MBI6020(SPI(0), 2, color_bits=16)\n"
        "strip[:] = (0x1111, 0x2222, 0x3333), (0xAAAA, 0xBBBB, 0xCCCC)",
        1,
        "FC00 FC01 9001 CCCC BBBB AAAA 3333 2222 1111",
        "gray 16-bit, 2 x MBI6020:  1111,2222,3333  AAAA,BBBB,CCCC",
    ),
}


def sigrok(*arguments):
    return subprocess.check_output(["sigrok-cli", *arguments], text=True, timeout=120)


@pytest.fixture
def record(tmp_path, capsys):
    def run(chip):
        script, vcd = tmp_path / "main.py", tmp_path / "ours.vcd"
        script.write_text(f"from machine import SPI\nfrom mbi_drivers import *\n{CASES[chip][0]}\n")
        assert main(["run", str(script), "--vcd", str(vcd)]) == 0
        capsys.readouterr()
        return vcd

    return run


@pytest.fixture
def frames(capsys):
    def frames_in(path, chip):
        status = main(["decode", str(path), "--chip", chip])
        out = capsys.readouterr().out
        assert status == 0, out
        return re.findall(r"^ *[\d.]+ us  (.*)", out, re.MULTILINE)

    return frames_in


@pytest.mark.parametrize("chip", CASES)
def test_decode_reads_our_vcd(record, frames, chip):
    assert frames(record(chip), chip)[-1] == CASES[chip][3]


@pytest.mark.parametrize(
    ("example", "chip"),
    [("first_strip", "MBI6020"), ("clock", "MBI5167"), ("fade", "MBI5025")],
)
@pytest.mark.parametrize("board", ["pico", "esp32"])
def test_the_examples_decode_cleanly(frames, tmp_path, capsys, example, chip, board):
    vcd = tmp_path / "ours.vcd"
    options = ["--board", board, "--lib", str(BOARDS / board), "--seconds", "0.1"]
    assert main(["run", str(EXAMPLES / f"{example}.py"), *options, "--vcd", str(vcd)]) == 0
    capsys.readouterr()
    found = frames(vcd, chip)
    assert len(set(found)) >= 4 and "skipped" not in " ".join(found)
    assert "clocks for" not in found[0]  # the chain's length was judged rightly


@needs_sigrok
@pytest.mark.parametrize("chip", CASES)
def test_sigroks_spi_decoder_reads_our_vcd_to_the_same_bytes(record, chip):
    _, phase, wire, _ = CASES[chip]
    decoder = f"spi:clk=CLK:mosi=SDI:cpha={phase}"
    out = sigrok(
        "-I", "vcd:compress=9999", "-i", record(chip), "-P", decoder, "-A", "spi=mosi-data"
    )
    sent = bytes.fromhex("".join(line.split()[-1] for line in out.splitlines()))
    assert sent.rstrip(b"\0").endswith(bytes.fromhex(wire))


@needs_sigrok
@pytest.mark.parametrize("chip", CASES)
@pytest.mark.parametrize("downsample", [10, 42])
def test_decode_reads_what_sigrok_writes(record, frames, tmp_path, chip, downsample):
    ours, theirs = record(chip), tmp_path / "theirs.vcd"
    theirs.write_text(sigrok("-I", f"vcd:downsample={downsample}", "-i", ours, "-O", "vcd"))
    assert "libsigrok" in theirs.read_text()
    assert frames(theirs, chip) == frames(ours, chip)


@needs_sigrok
@pytest.mark.parametrize(
    "form",
    [
        "srzip",
        "csv",
        "csv:time=true",
        "csv:label=channel",
        "csv:label=channel:time=true:dedup=true",
        "csv:label=off:time=true:value=;:comment=#",
    ],
)
@pytest.mark.parametrize("rate", [1e6, 24e6, 400e6])
def test_each_form_that_sigrok_saves_gives_the_same_frames(tmp_path, form, rate):
    wave = sink_wave().frame(0x00F1, period=4000).wait(500).frame(0x8000, period=4000)
    wave.edges = [(2 * ns, *edge) for ns, *edge in wave.edges]
    ours, theirs = tmp_path / "ours.sr", tmp_path / "theirs"
    ours.write_bytes(wave.wait(wave.now).session(rate, chunk=1 << 22))
    sigrok("-i", ours, "-O", form, "-o", theirs)
    result = decode(theirs.read_bytes())
    assert [frame[:12] for frame in result.frames] == ["latch 0x00F1", "latch 0x8000"]
    assert result.times_us == pytest.approx([134, 275], abs=1.1e6 / rate) and result.status == 0


@needs_sigrok
@pytest.mark.parametrize("form", ["vcd", "csv"])
def test_sigroks_analog_lines_are_passed_over(tmp_path, capsys, form):
    path = tmp_path / "demo"
    path.write_text(sigrok("-d", "demo", "--samples", "400", "-C", "D0,D1,D2,A0", "-O", form))
    main(["decode", str(path), *"--chip MBI5167 --clk D0 --sdi D1 --le D2".split()])
    out, err = capsys.readouterr()
    assert err == "" and "latch 0x" in out and "known to 5000 ns" in out


def test_the_manual_shows_what_decode_prints(tmp_path, capsys):
    path = tmp_path / "capture.vcd"
    wave = sink_wave().frame(0x00F1).frame(0x8000, under_le=1)
    path.write_text(wave.vcd(names={"clk": "D0", "sdi": "D1", "le": "D2"}))
    options = "--chip MBI5025 --clk D0 --sdi D1 --le D2 --samplerate 100M"
    main(["decode", str(path), *options.split()])
    page = BOARDS.parent / "docs" / "captures.md"
    assert capsys.readouterr().out in page.read_text(encoding="utf-8")
