"""`mbi-drivers demo`, and both desktop commands as a wheel installs them."""

import os
import re
import subprocess
import sys

from rigs.wheel import install_wheel

from mbi_drivers._host.cli import main

CHIPS = ["MBI5025", "MBI5035", "MBI5124", "MBI5167", "MBI6020"]


def test_piped_it_prints_all_five_chips_lit_and_moving(capsys):
    assert main(["demo"]) == 0
    output = capsys.readouterr().out
    assert output.isascii() and "\x1b" not in output
    pictures = {chip: re.findall(rf"^{chip}:.*\n((?:  .*\n)+)", output, re.M) for chip in CHIPS}
    for chip, frames in pictures.items():
        assert len(set(frames)) >= 4, chip
        assert all(frame.strip(" .\n") for frame in frames), chip
    assert set(pictures["MBI5035"][0]) >= set(".:+*")
    assert set(pictures["MBI6020"][0]) >= set("RYGCBM")
    walls = re.findall(r"^HUB75:.*\n((?:  [RYGCBM]{32}\n){8})", output, re.M)
    assert len(set(walls)) >= 4 and set(walls[0]) >= set("RYGCBM")
    letter_h = [row[2:9].replace("*", "#") for row in pictures["MBI5124"][0].splitlines()]
    assert letter_h == ["##...##"] * 3 + ["#######"] + ["##...##"] * 3 + ["......."]


def test_the_wheel_works_outside_the_checkout(tmp_path):
    site = install_wheel(tmp_path)
    # Nothing else at the top, so nothing shadows Blinka.
    assert [path.name for path in site.iterdir() if path.suffix != ".dist-info"] == ["mbi_drivers"]
    (tmp_path / "main.py").write_text(
        "import machine, mbi_drivers\n"
        "from mbi_drivers import MBI5167, Matrix, PIOBus\n"
        "print(machine.__file__, mbi_drivers.__file__)\n"
        "Matrix(MBI5167(PIOBus(2, 3), 4, 5), address=[6, 7, 8], auto_write=True).text('L', 0, 0)\n"
    )

    def command(*arguments):
        return subprocess.check_output(
            [sys.executable, "-m", "mbi_drivers", *arguments],
            cwd=tmp_path,
            env={**os.environ, "PYTHONPATH": str(site)},
            text=True,
        )

    output = command("run", "main.py")
    assert output.count(str(site)) == 2 and "  ##......\n  #######.\n" in output
    assert sorted(set(re.findall(r"MBI\d+", command("demo", "--seconds", "0.1")))) == CHIPS
