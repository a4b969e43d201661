"""The examples under real firmware, on each emulated board with its own pins.py."""

import pytest
from rigs.board_programs import BOARDS, EXAMPLES, Rig, edited
from rigs.emulator import targets
from rigs.emulator.fixtures import boot_or_skip
from rigs.firmware import can_show
from rigs.onlooker import answer
from rigs.panels import gpios_of


@pytest.fixture(params=targets(), ids=str)
def emulated(request):
    board = boot_or_skip(request.param)
    pins = (BOARDS / board.target.board / "pins.py").read_text(encoding="utf-8")
    if not can_show(board.target, "hardware SPI"):
        pins += "\nstrip_bus = sink_bus\n"
    board.put({"/pins.py": pins.encode()})
    return board


@pytest.fixture
def rig(emulated):
    rig = Rig(emulated.target.board, emulated.firmware)
    outputs = [rig.nets[name] for name in ("clk", "sdi", "le", "oe")] + rig.address
    emulated.wire(rig.bench, outputs, inputs=[rig.nets["sdo"]])
    return rig


def hurried(path):
    """The program with its waits cut to a hundredth: emulated seconds are slow."""
    return path.read_text(encoding="utf-8").replace("time.sleep(", "time.sleep(0.01 * ")


def run_until(emulated, source, done):
    emulated.start(source)
    for _ in range(300):
        emulated.sleep(0.01)
        if done():
            break
    else:
        emulated.interrupt()
        pytest.fail("the picture never came")
    emulated.interrupt()


def test_first_sinks(emulated, rig):
    chain = rig.sinks("MBI5025")
    latched = []
    chain.on_frame = lambda _, value: value and latched.append(value)
    run_until(emulated, hurried(EXAMPLES / "first_sinks.py"), lambda: len(latched) > 17)
    assert latched[:17] == [1 << channel % 16 for channel in range(17)]
    assert (chain.lit, rig.bench.violations) == ([], [])


def test_first_strip(emulated, rig):
    strip = rig.strip(8)
    run_until(emulated, hurried(EXAMPLES / "first_strip.py"), lambda: len(set(strip.levels)) == 8)
    assert (strip.levels, rig.bench.violations) == ([(0, 0, 0)] * 8, [])


def test_fade(emulated, rig):
    chain = rig.sinks("MBI5025")

    def graded():
        levels = {round(level * 63) for level in chain.exposure}
        chain.reset_exposure()
        return len(levels) >= 7

    run_until(emulated, hurried(EXAMPLES / "fade.py"), graded)
    assert (chain.lit, rig.bench.violations) == ([], [])


def lately_lit(part):
    """Where `part`, a chain or a matrix, gave light since the last call."""
    exposure = part.exposure
    part.reset_exposure()
    if isinstance(exposure[0], list):
        return [[x for x, share in enumerate(row) if share] for row in exposure]
    return [channel for channel, share in enumerate(exposure) if share]


def test_rgb_leds(emulated, rig):
    chain = rig.sinks("MBI5025")
    source = hurried(EXAMPLES / "rgb_leds.py")
    run_until(emulated, source, lambda: lately_lit(chain) == [0, 3, 4, 7, 11, 12, 14])
    assert (chain.lit, rig.bench.violations) == ([], [])


def test_clock(emulated, rig):
    panel = rig.bench.matrix(rig.sinks("MBI5167"), address=rig.address)
    source = hurried(EXAMPLES / "clock.py").replace("time.localtime(now)[3:6]", "17, 41, 0")
    segments = [[1, 2], [0, 1, 2, 7], [1, 2, 5, 6], [1, 2]]
    run_until(emulated, source, lambda: lately_lit(panel)[:4] == segments)
    assert (panel.lit, rig.bench.violations) == ([], [])


def test_scroll(emulated, rig, tmp_path):
    panel = rig.bench.matrix(rig.sinks("MBI5025"), address=rig.address)
    source = hurried(edited("scroll.py", tmp_path, TEXT="°", STEP_NS=30_000_000))
    run_until(emulated, source, lambda: lately_lit(panel)[:4] == [[14], [13, 15], [14], []])
    assert (panel.lit, rig.bench.violations) == ([], [])


def test_bring_up(emulated, rig, tmp_path):
    chain = rig.sinks("MBI5124", chips=2)
    report = emulated.run(hurried(edited("bring_up.py", tmp_path, CHIP="MBI5124", CHIPS=2)))
    assert "[read-back]" in report and report.endswith("Done: no fault that SDO can show.\n")
    assert all(chain.exposure) and rig.bench.violations == []


def test_bring_up_with_no_chip(emulated):
    assert "FAULT: nothing drives SDO" in emulated.run(hurried(EXAMPLES / "bring_up.py"))


def test_bring_up_strip(emulated, rig):
    strip = rig.strip(8)
    blue = []
    strip.on_packet = lambda kind, bits, words: (
        kind == "gray" and words[0] and not words[1] and blue.append(bits)
    )
    report = emulated.run(hurried(EXAMPLES / "bring_up_strip.py"))
    assert report.endswith("Done.\n") and rig.bench.violations == []
    assert blue == [16, 16, 10] + ([] if "skipped" in report else [16]), report


def wired_panel(emulated, *size, **kind):
    if emulated.target.board == "esp32c3":
        pytest.skip("the ESP32-C3 has too few free pins for a panel")
    rig = Rig(emulated.target.board, emulated.firmware)
    panel = rig.bench.panel(*size, **rig.panel_wiring(), **kind)
    emulated.wire(rig.bench, gpios_of(rig.panel_wiring()))
    return rig.bench, panel


@pytest.mark.parametrize("example", ["panel_sign.py", "panel_rainbow.py"])
def test_the_panel_examples(emulated, example, tmp_path):
    bench, panel = wired_panel(emulated, 16, 16)
    source = hurried(edited(example, tmp_path, WIDTH=16, HEIGHT=16, STEP_NS=1))
    run_until(emulated, source, lambda: any(led[0] for led in panel.exposure[6]))
    assert (panel.lit, bench.violations) == ([], [])


def test_panel_animation(emulated, tmp_path):
    emulated.put({"/heart.ppm": (EXAMPLES / "heart.ppm").read_bytes()})
    bench, panel = wired_panel(emulated, 16, 8)
    widths = set()

    def has_beaten():
        widths.add(sum(red > 0 for red, _, _ in panel.exposure[2]))
        panel.reset_exposure()
        return {16, 10} <= widths

    source = hurried(edited("panel_animation.py", tmp_path, WIDTH=16, HEIGHT=8))
    run_until(emulated, source.replace("* 1e9", "* 1e8"), has_beaten)
    assert (panel.lit, bench.violations) == ([], [])


def test_bring_up_panel(emulated, tmp_path):
    _, panel = wired_panel(emulated, 8, 8, mapping=(2, 0, True), order="BRG")
    emulated.start(hurried(edited("bring_up_panel.py", tmp_path, LOOK_NS=10_000_000)))
    question = ""
    while "white frame" not in question:
        question = emulated.wait_for(") ", timeout=30).splitlines()[-1]
        if "Did any" not in question:
            panel.reset_exposure()
            emulated.sleep(0.01)
        emulated.chip.send(answer(question, panel).encode() + b"\r")
    assert "mapping=(2, 0, True), order='BRG'" in emulated.finish()
