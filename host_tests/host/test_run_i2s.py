"""I2SBus under `mbi-drivers run`."""

from rigs.run_command import last_picture, run_fixture  # noqa: F401

MATRIX = """
    sink = MBI5167({bus}(clk=18, sdi=23), le=21, oe=22)
    matrix = Matrix(sink, address=[25, 4], bits=4)
    matrix.line(0, 0, 3, 3, 15)
    matrix.show()
    time.sleep(0.2)
"""


def test_it_shows_the_picture_that_pio_does(run):
    output = run(MATRIX.format(bus="I2SBus"), "--board", "esp32")
    assert "I2SBus has not run on hardware" in output
    assert last_picture(output) == last_picture(
        run(MATRIX.format(bus="PIOBus").replace("23", "20"))
    )
    assert len(set(last_picture(output))) == 4


def test_a_scan_can_follow_another(run):
    again = MATRIX + "    matrix.deinit()\n" + MATRIX.replace("0, 0, 3, 3", "0, 0, 7, 0")
    picture = last_picture(run(again.format(bus="I2SBus"), "--board", "esp32"))
    assert picture[0] != picture[1] == picture[2] == picture[3]


def test_other_boards_are_sent_to_the_software_scan(run):
    for board in "pico", "esp32s3":
        assert "use BitBang" in run("I2SBus(4, 5)", "--board", board, status=1)
