"""PIO beside a Pico W's radio, with its heap in PSRAM, and where equal programs are shared."""

import pytest
from rigs.pio_model import make_board  # noqa: F401
from rigs.pio_model.radio import Radio

# ruff: noqa: F811


def matrix_on(board, first, rows):
    clk, sdi, le, oe = range(first, first + 4)
    chain = board.bench.sinks("MBI5167", clk=clk, sdi=sdi, le=le, oe=oe)
    sink = board.mbi.MBI5167(board.bus(clk, sdi), board.pin(le), board.pin(oe))
    return board.bench.matrix(chain, rows), board.mbi.Matrix(sink, [*map(board.pin, rows)], bits=2)


def shown(board, leds, matrix, x, y):
    """Draw one pixel, and return the LEDs that light."""
    matrix.fill(0)
    matrix.pixel(x, y, 3)
    matrix.show()
    board.sleep(12 / matrix.refresh_rate)
    leds.reset_exposure()
    board.sleep(2 / matrix.refresh_rate)
    return [(x, y) for y, row in enumerate(leds.exposure) for x, lit in enumerate(row) if lit]


@pytest.mark.parametrize("make_board", ["micropython"], indirect=True)
@pytest.mark.parametrize("rp2350", [False, True])
@pytest.mark.parametrize("wifi_first", [False, True])
@pytest.mark.parametrize("rows", [[21, 22, 26, 27], [10, 11, 12, 13]], ids=["around GP24", "low"])
def test_a_scan_never_writes_the_radios_data_pin(make_board, rp2350, wifi_first, rows):
    """CircuitPython starts the radio at boot, and refuses a span that has its pins."""
    board = make_board(radio=True, rp2350=rp2350)
    radio = wifi_first and Radio(board.chip)
    leds, matrix = matrix_on(board, 2, rows)
    radio = radio or Radio(board.chip)
    assert shown(board, leds, matrix, 5, 2) == [(5, 2)]
    assert shown(board, leds, matrix, 0, 3) == [(0, 3)]
    assert radio.overwritten == 0


@pytest.mark.parametrize("make_board", ["micropython"], indirect=True)
def test_the_model_sees_the_radios_pin_overwritten_on_a_board_that_hides_its_radio(make_board):
    board = make_board()
    leds, matrix = matrix_on(board, 2, [21, 22, 26, 27])
    radio = Radio(board.chip)
    shown(board, leds, matrix, 0, 0)
    assert radio.overwritten


@pytest.mark.parametrize("make_board", ["circuitpython"], indirect=True)
@pytest.mark.parametrize("rp2350", [False, True])
def test_alike_scans_keep_their_own_flags_where_equal_programs_are_shared(make_board, rp2350):
    board = make_board(new_rp2pio=True, rp2350=rp2350)
    first = matrix_on(board, 0, [4, 5])
    second = matrix_on(board, 8, [12, 13])
    assert shown(board, *first, 1, 0) == [(1, 0)]
    assert shown(board, *second, 6, 1) == [(6, 1)]
    first[1].deinit()
    first[1].sink.deinit()
    third = matrix_on(board, 16, [20, 21])
    assert shown(board, *third, 2, 1) == [(2, 1)]
    assert shown(board, *second, 3, 0) == [(3, 0)]


@pytest.mark.parametrize("make_board", ["circuitpython"], indirect=True)
@pytest.mark.parametrize("rows", [[6, 7, 8], [0, 1, 9]], ids=["beside", "around"])
def test_a_scan_sets_up_its_pins_where_only_their_first_user_may(make_board, rows):
    board = make_board(new_rp2pio=True)
    assert shown(board, *matrix_on(board, 2, rows), 4, 2) == [(4, 2)]


@pytest.fixture
def psram_board(make_board, monkeypatch):
    board = make_board(rp2350=True)
    monkeypatch.setattr("time.sleep", board.sleep)
    monkeypatch.setattr("mbi_drivers._ports.circuitpython.pio.heap_is_psram", lambda: True)
    return board


@pytest.mark.parametrize("make_board", ["circuitpython"], indirect=True)
def test_with_the_heap_in_psram_no_dma_is_left_running_after_a_frame(psram_board):
    chips = psram_board.bench.strip(20, clk=2, sdi=3)
    psram_board.mbi.MBI6020(psram_board.bus(2, 3), 20)[19] = 0xFF0000
    assert chips.levels[19] == (65535, 0, 0) and psram_board.chip.in_use()[2] == 0


@pytest.mark.parametrize("make_board", ["circuitpython"], indirect=True)
def test_a_scan_whose_dma_has_faulted_ends_dark_and_show_does_not_wait_for_ever(psram_board):
    leds, matrix = matrix_on(psram_board, 2, [6, 7])
    assert shown(psram_board, leds, matrix, 1, 1) == [(1, 1)]
    for channel in psram_board.chip.channels:
        channel.starve(True)
    with pytest.raises(RuntimeError):
        for _ in range(3):
            matrix.show()
    assert leds.lit == []
    for channel in psram_board.chip.channels:
        channel.starve(False)
    assert shown(psram_board, leds, matrix, 2, 0) == [(2, 0)]
