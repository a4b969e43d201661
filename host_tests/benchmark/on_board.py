"""What runs on the board, under either firmware. Times are in microseconds.

For each call, the host sends only the functions that it needs, so none takes RAM from another.
"""

import gc
import sys
import time

PINS = None  # set by the host: CLK, SDI, LE, /OE, and the first of four row address lines
running = None  # the display that the host is watching, or the names of the program that it times


def now():
    return time.ticks_us() if hasattr(time, "ticks_us") else time.monotonic_ns() // 1000


def since(start):
    return time.ticks_diff(now(), start) if hasattr(time, "ticks_diff") else now() - start


def timed(job, turns):
    """The mean time of job(turn), after one turn to warm up, less the cost of calling it."""
    job(turns)
    totals = []
    for each in (job, lambda turn: None):
        gc.collect()
        start = now()
        for turn in range(turns):
            each(turn)
        totals.append(since(start))
    return (totals[0] - totals[1]) / turns


def timed_at_rest(job, turns=3):
    """Like timed(), but the last frame has left before each turn, so only the CPU's part counts."""
    job(turns)
    totals = [0, 0]
    for turn in range(turns):
        gc.collect()
        time.sleep(0.008)
        for which, each in enumerate((job, lambda turn: None)):
            start = now()
            each(turn)
            totals[which] += since(start)
    return (totals[0] - totals[1]) / turns


def pin(role, offset=0):
    number = PINS[role] + offset
    if sys.implementation.name == "micropython":
        return number
    import microcontroller

    return getattr(microcontroller.pin, "GPIO%d" % number)


def spi():
    if sys.implementation.name == "micropython":
        from machine import SPI, Pin

        block = PINS[0] >> 3 & 1 if sys.platform == "rp2" else 1
        return SPI(block, sck=Pin(PINS[0]), mosi=Pin(PINS[1]))
    import busio

    return busio.SPI(pin(0), pin(1))


def spi_strip(bus, n, **options):
    from mbi_drivers import MBI6020, SPIBus

    return MBI6020(SPIBus(bus, baudrate=10_000_000), n, auto_write=False, **options)


def pio_strip(n, pwm_bits=16):
    from mbi_drivers import MBI6020, PIOBus

    bus = PIOBus(pin(0), pin(1))
    return MBI6020(
        bus, n, order="GRB", brightness=0.5, gamma=2.2, pwm_bits=pwm_bits, auto_write=False
    )


def loader(strip):
    """A job that loads and shows one of two frames that differ in every byte."""
    ramp = bytes(range(256)) * (3 * len(strip) // 256 + 2)
    frames = [bytearray(ramp[start : start + 3 * len(strip)]) for start in (0, 101)]

    def job(turn):
        strip.load(frames[turn & 1])
        strip.show()

    return job


def setter(pixels, n, show=None):
    def job(turn):
        color = (200 - turn, 100 + turn, 50 + turn)
        for i in range(n):
            pixels[i] = color
        if show:
            show()

    return job


def filler(fill, show=None):
    colors = ((200, 100, 50), (20, 30, 40))

    def job(turn):
        fill(colors[turn & 1])
        if show:
            show()

    return job


def load_and_show(pwm_bits):
    with pio_strip(1024, pwm_bits) as strip:
        return timed_at_rest(loader(strip))


def frame_time():
    with pio_strip(1024) as strip:
        job = loader(strip)
        job(0)
        job(1)  # from here on, each frame queues behind another
        start = now()
        for turn in range(10):
            job(turn)
        return since(start) / 10


def neopixel_strip(n):
    from machine import Pin
    from neopixel import NeoPixel

    return NeoPixel(Pin(PINS[2]), n)


def fill_against_neopixel():
    with spi_strip(spi(), 256, order="GRB", brightness=0.5, gamma=2.2) as strip:
        return timed(filler(strip.fill), 10), timed(filler(neopixel_strip(256).fill), 2)


def bitbang(chips):
    from mbi_drivers import MBI5025, BitBang

    with MBI5025(BitBang(pin(0), pin(1)), pin(2), chips=chips, auto_write=False) as leds:
        leds.value = int.from_bytes(b"\xa5\x3c" * chips, "big")
        return timed(lambda turn: leds.show(), 10)


def pin_loop(chips):
    from machine import Pin

    clk, sdi, le = [Pin(PINS[role], Pin.OUT) for role in range(3)]
    data = b"\xa5\x3c" * chips

    def job(turn):
        for byte in data:
            for bit in range(7, -1, -1):
                sdi(byte >> bit & 1)
                clk(1)
                clk(0)
        le(1)
        le(0)

    return timed(job, 2)


def adafruit_74hc595(chips):
    from adafruit_74hc595 import ShiftRegister74HC595
    from digitalio import DigitalInOut

    data = bytearray(b"\xa5\x3c" * chips)
    with DigitalInOut(pin(0)) as clk, DigitalInOut(pin(1)) as sdi, DigitalInOut(pin(2)) as le:
        chain = ShiftRegister74HC595(None, le, clk, sdi, len(data))

        def job(turn):
            chain.gpio = data

        return timed(job, 2)


def ram_taken(program):
    """The bytes that a user's first program holds once it has shown a frame."""
    names = {"pin": pin}
    gc.collect()
    before = gc.mem_alloc()
    exec(program, names)
    timed(lambda turn: None, 1)  # overwrites stale pointers on the stack
    gc.collect()
    return gc.mem_alloc() - before, sys.modules["mbi_drivers"].__file__


def statements(set_up, lines, turns):
    """The time of each line in a function's loop over `i`, with the loop's own."""
    names = {"pin": pin, "spi": spi, "PINS": PINS}
    exec(set_up, names)
    times = []
    for line in lines:
        used = [name for name in names if name in line]  # as locals, which are found sooner
        defaults = "".join([", %s=%s" % (name, name) for name in used])
        exec("def job(turn%s):\n for i in range(%d):\n  %s" % (defaults, turns, line), names)
        times.append(timed(names.pop("job"), 1) / turns)
    return times


def prepare(set_up):
    """Run the program whose names cost_of() then uses."""
    global running
    running = {"pin": pin, "PINS": PINS}
    exec(set_up, running)
    gc.collect()


def cost_of(line):
    """A line's time in a function's loop over `i`, with the loop's own; and if it allocates."""
    used = "".join([", %s=%s" % (name, name) for name in running if name in line])
    exec("def job(turns%s):\n for i in range(turns):\n  %s" % (used, line), running)
    job, turns, times = running.pop("job"), 1, []
    enough = 400 if hasattr(time, "ticks_us") else 1500  # CircuitPython's clock steps by 31 us
    # The first turn warms up. The quicker of the last two runs has no collection in it.
    for _ in range(4):
        start = now()
        job(turns)
        times.append((since(start) - since(now())) / turns)
        if len(times) == 2 and times[1] > 2000:
            break
        turns = min(int(enough / max(times[-1], 1)) + 1, 64)
    time_taken = min(times[1:])
    if sys.implementation.name != "micropython" or time_taken > 4000:
        return time_taken, None
    import micropython

    micropython.heap_lock()
    try:
        job(1)
        allocates = False
    except MemoryError:
        allocates = True
    micropython.heap_unlock()
    return time_taken, allocates


def costs_of(lines):
    return [cost_of(line) for line in lines]


def show_panel(program, frames):
    """What show() on the program's `panel` allocates; and its mean time, with any collections."""
    names = {}
    exec(program, names)
    show, total = names["panel"].show, 0
    show()
    for _ in range(frames):
        time.sleep(0.006)  # until the last frame shows
        start = now()
        show()
        total += since(start) - since(now())
    before = gc.mem_alloc()
    show()
    return gc.mem_alloc() - before, total / frames


def pixel_costs(n):
    with pio_strip(n) as strip:
        jobs = loader(strip), setter(strip, n, strip.show)
        return [timed_at_rest(job, 1) / n for job in jobs]


def build_times():
    times = []
    for _ in range(2):  # the first one imports the package as well
        gc.collect()
        start = now()
        strip = pio_strip(1024)
        times.append(since(start))
        strip.deinit()
        strip = None
    return times


def fade_step():
    with pio_strip(1024) as strip:
        loader(strip)(0)

        def job(turn):
            strip.brightness = 0.9 - turn / 10
            strip.show()

        return timed_at_rest(job)


def against_tlc59711(what):
    """Ours, the peer's checked call, and its unchecked one: one bus, at the same rate."""
    from adafruit_tlc59711 import TLC59711

    with spi() as bus, spi_strip(bus, 256) as strip:
        peer = TLC59711(bus, pixel_count=256)

        def set_unchecked(turn):
            for i in range(256):
                peer.set_pixel_16bit_value(i, 200, 100, 50)
            peer.show()

        def fill_unchecked(turn):
            peer.set_pixel_all_16bit_value(200, 100, 50)
            peer.show()

        if what == "set":
            jobs = setter(strip, 256, strip.show), setter(peer, 256, peer.show), set_unchecked
        else:
            jobs = filler(strip.fill, strip.show), filler(peer.set_pixel_all, peer.show)
            jobs += (fill_unchecked,)
        return [timed(job, 1) for job in jobs]


def load_against_packing_loop():
    """Ours without gamma, ours with it, and a loop whose table makes gamma free."""
    with spi() as bus:
        times = []
        for gamma in (1.0, 2.2):
            with spi_strip(bus, 1024, order="GRB", brightness=0.5, gamma=gamma) as strip:
                times.append(timed(loader(strip), 1))
        table = [level * 128 for level in range(256)]
        frame, packet = bytes(range(256)) * 12, bytearray(6 + 6 * 1024)

        def job(turn):
            at = len(packet)
            for i in range(0, len(frame), 3):
                at -= 6
                a, b, c = table[frame[i + 1]], table[frame[i]], table[frame[i + 2]]
                packet[at], packet[at + 1] = c >> 8, c & 255
                packet[at + 2], packet[at + 3] = b >> 8, b & 255
                packet[at + 4], packet[at + 5] = a >> 8, a & 255
            bus.write(packet)

        bus.try_lock()
        return times + [timed(job, 1)]


def pio_sinks(chips):
    from mbi_drivers import MBI5025, PIOBus

    return MBI5025(PIOBus(pin(0), pin(1)), pin(2), pin(3), chips=chips)


def show_levels(levels):
    """Leaves a Dimmer of 64 channels refreshing."""
    global running
    from mbi_drivers import Dimmer

    if running is None:
        running = Dimmer(pio_sinks(4), bits=8, auto_write=False)
    running[:] = levels
    running.show()


def matrix():
    from mbi_drivers import Matrix

    return Matrix(pio_sinks(2), address=[pin(4, line) for line in range(4)], bits=8)


def show_pixels(pixels):
    """Leaves a 32 x 16 Matrix refreshing."""
    global running
    running = matrix()
    for x, y, level in pixels:
        running.pixel(x, y, level)
    running.show()


def loop_idle_and_refreshing():
    def job(turn):
        total = 0
        for i in range(1000):
            total += i

    idle = timed(job, 2)
    with matrix() as display:
        display.fill(170)
        display.show()
        return idle, timed(job, 2)


def show_against_bit_plane_loop():
    """Ours, the loop, and the bytes that ours allocates."""
    picture, planes = bytes(range(256)) * 2, bytearray(16 * 8 * 4)

    def job(turn):
        at = 0
        for row in range(0, 512, 32):
            for plane in range(8):
                for start in range(row, row + 32, 8):
                    byte = 0
                    for i in range(start, start + 8):
                        byte = byte << 1 | picture[i] >> plane & 1
                    planes[at] = byte
                    at += 1

    loop = timed(job, 1)
    with matrix() as display:
        for x in range(32):
            display.vline(x, 0, 16, 8 * x + 7)
        ours = timed_at_rest(lambda turn: display.show(), 2)
        before = gc.mem_alloc()
        display.show()
        return ours, loop, gc.mem_alloc() - before


def bitbang_matrix(height, bits):
    from mbi_drivers import MBI5025, BitBang, Matrix

    sink = MBI5025(BitBang(pin(0), pin(1)), pin(2), pin(3), chips=2)
    address = [pin(4, line) for line in range(4) if 1 << line < height]
    return Matrix(sink, address=address, bits=bits)


def show_on_bitbang(height, bits, levels_in_hex):
    """Leaves a Matrix of 32 columns refreshing."""
    global running
    if running is None:
        running = bitbang_matrix(height, bits)
    running[:] = list(bytes.fromhex(levels_in_hex))
    running.show()


def loop_idle_and_scanning(height, bits):
    def loop_time():
        start = now()
        total = 0
        for i in range(40_000):  # some twenty refreshes
            total ^= i
        return since(start)

    idle = loop_time()
    with bitbang_matrix(height, bits) as display:
        display.fill((1 << bits) - 1)
        display.show()
        return idle, loop_time()


def matrix_on_i2s():
    """Leaves it refreshing, with its first column lit."""
    global running
    from mbi_drivers import MBI5025, I2SBus, Matrix

    sink = MBI5025(I2SBus(pin(0), pin(1)), pin(2), pin(3), chips=2)
    running = Matrix(sink, address=[pin(4, line) for line in range(4)], bits=8)
    running.vline(0, 0, 16, 255)
    running.show()
    time.sleep(0.01)


def panel_on_i2s(wiring, bits):
    """Leaves it refreshing, all white."""
    global running
    from mbi_drivers import I2SBus, Panel

    running = Panel(64, 32, bits=bits, bus=I2SBus, **wiring)
    running.fill(0xFFFF)
    running.show()
    time.sleep(0.01)


def i2s_costs():
    """Free heap, DMA memory, and show()'s time. It ends the scan."""
    import esp32

    def system_heap():
        gc.collect()
        return sum([heap[1] for heap in esp32.idf_heap_info(esp32.HEAP_DATA)])

    show = timed_at_rest(lambda _: running.show())
    during, heap = system_heap(), gc.mem_free()
    running._engine.close()
    return heap, system_heap() - during, show
