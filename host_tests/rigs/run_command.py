"""`mbi-drivers run` as a fixture, and a reader of its plain pictures."""

import textwrap

import pytest

from mbi_drivers._host.cli import main


@pytest.fixture(name="run")
def run_fixture(tmp_path, capsys):
    """Runs a program that has the drivers and `time`; returns its output, less the last line."""

    def run(source, *options, status=0):
        script = tmp_path / "main.py"
        script.write_text("import time; from mbi_drivers import *\n" + textwrap.dedent(source))
        code = main(["run", str(script), *map(str, options)])
        output = capsys.readouterr()
        assert code == status, output
        return output.out.removesuffix("No violations.\n") + output.err

    return run


def last_picture(output):
    return [line.strip() for line in output.rpartition("--- ")[2].splitlines() if line[:2] == "  "]


def pictures(output):
    """Each picture that was printed, as one string with its rows joined by spaces."""
    return [" ".join(last_picture(part)) for part in output.split("--- ")[1:]]
