"""The row for `mbi-drivers decode`. It runs on this computer, beside sigrok-cli."""

import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from rigs.waveforms import archive, sink_wave

from .figures import Figure, duration

NAME = "decode"
FRAMES = 2000  # of 64 bits
TURNS = 5
_DISTINCT_FRAMES = 100
_SAMPLE_NS = 100
# A child starts with its parent's peak memory, so a small process has to be the parent.
_METER = """
import resource, subprocess, sys
subprocess.run(sys.argv[2:], stdout=open(sys.argv[1], "w"), check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


def write_captures(folder, frames):
    """One capture in each format: a 2.5 MHz clock, sampled at 10 MHz. Returns what it carries."""
    rng, wave = random.Random(1), sink_wave()
    values = [rng.getrandbits(64) for _ in range(_DISTINCT_FRAMES)]
    for value in values:
        wave.frame(value, 64, period=4 * _SAMPLE_NS)
    *changes, (length, _) = wave.changes(1e9 / _SAMPLE_NS)
    turns = range(frames // _DISTINCT_FRAMES)
    with open(folder / "vcd", "w") as vcd, open(folder / "csv", "w") as csv:
        vcd.write(wave.vcd().split("#0\n")[0].replace("1 ns", f"{_SAMPLE_NS} ns"))
        csv.write("Time [s],clk,sdi,le\n")
        before = (None,) * 3
        for turn in turns:
            for sample, levels in changes:
                sample += turn * length
                moved = (
                    f" {new}{code}" for code, old, new in zip('!"#', before, levels) if old != new
                )
                vcd.write(f"#{sample}{''.join(moved)}\n")
                csv.write("{:.9f},{},{},{}\n".format(sample * _SAMPLE_NS / 1e9, *levels))
                before = levels
    chunk = bytes(clk | sdi << 1 | le << 2 for clk, sdi, le in wave.samples(1e9 / _SAMPLE_NS))
    metadata = (
        "[device 1]\ncapturefile=logic-1\ntotal probes=3\nsamplerate=10 MHz\n"
        "probe1=clk\nprobe2=sdi\nprobe3=le\nunitsize=1\n"
    )
    chunks = {f"logic-1-{turn + 1}": chunk for turn in turns}
    (folder / "sr").write_bytes(archive({"version": "2", "metadata": metadata, **chunks}))
    return "".join(f"{value:016X}" for value in values) * len(turns)


def _cost(command, folder, word, sent):
    """CPU microseconds and peak memory. What follows each `word` must spell `sent`."""
    output = folder / "output"
    usage = subprocess.check_output([sys.executable, "-S", "-c", _METER, output, *command])
    lines = [line.split() for line in output.read_text().splitlines() if word in line.split()]
    if "".join(line[line.index(word) + 1].removeprefix("0x") for line in lines) != sent:
        raise RuntimeError(f"{command[0]} misread the capture")
    seconds, memory = map(float, usage.split())
    return seconds * 1e6, memory


def _ours(folder, form, sent):
    command = [sys.executable, "-m", "mbi_drivers", "decode", folder / form, "--chip", "MBI5025"]
    return _cost(command, folder, "latch", sent)


def _sigroks(folder, form, sent):
    source = ["-i", folder / "sr"] if form == "sr" else ["-I", "vcd", "-i", folder / "vcd"]
    command = ["sigrok-cli", *source, "-P", "spi:clk=clk:mosi=sdi", "-A", "spi=mosi-data"]
    return _cost(command, folder, "spi-1:", sent)


def figures(frames=FRAMES, turns=TURNS):
    with tempfile.TemporaryDirectory() as once, tempfile.TemporaryDirectory() as tenfold:
        short, long = Path(once), Path(tenfold)
        sent, sent_long = write_captures(short, frames), write_captures(long, 10 * frames)
        jobs = [(_ours, short, sent), (_ours, long, sent_long)]
        jobs += [(_sigroks, short, sent)] if shutil.which("sigrok-cli") else []
        for form in "vcd", "sr", "csv":
            # In turns, since other work on the computer slows even CPU time.
            costs = [[job(folder, form, bits) for job, folder, bits in jobs] for _ in range(turns)]
            medians = [[median(each) for each in zip(*cost)] for cost in zip(*costs)]
            (time, memory), (long_time, long_memory), *peer = medians
            for theirs, _ in peer:
                what = f"{form}: CPU time over sigrok's SPI decoder's"
                detail = f"{duration(time)} against {duration(theirs)}"
                on_vcd = " on the VCD" if form == "csv" else ""
                yield Figure(what, time / theirs, "", detail + on_vcd, at_most=3)
            what = f"{form}, ten times the size: "
            yield Figure(what + "CPU time", long_time / time, "x", duration(long_time), at_most=11)
            yield Figure(what + "peak memory", long_memory / memory, "x", at_most=1.1)


def report():
    """Print the row; returns whether it ran."""
    if sys.platform == "win32":
        print(f"{NAME} skipped: it is measured with getrusage()", file=sys.stderr)
        return False
    print(f"\nThis computer{'' if shutil.which('sigrok-cli') else ', with no sigrok-cli'}")
    for figure in figures():
        print(f"{NAME:12}{figure}".rstrip(), flush=True)
    return True
