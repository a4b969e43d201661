"""Each kind of display on virtual chips, and the light that it gives."""

from rigs.bench import Rig

from mbi_drivers import Dimmer, Matrix

ROWS = [10, 11, 12, 13]
KINDS = ("sink", "dimmer", "matrix")


class Display(Rig):
    """`display` has 32 items: four MBI5167 in a row, or one under four rows."""

    def __init__(self, kind, bits=4, chip="MBI5167", **options):
        super().__init__()
        self.kind = kind
        self.display, self.leds = self.sinks(chip, 1 if kind == "matrix" else 4)
        self.chain = self.leds
        if kind == "dimmer":
            self.display = Dimmer(self.display, bits=bits, **options)
        elif kind == "matrix":
            self.leds = self.bench.matrix(self.chain, rows=ROWS)
            self.display = Matrix(self.display, list(map(self.pin, ROWS)), bits=bits, **options)

    def light(self):
        """For each LED, row by row, the share of a refresh for which it is lit."""
        self.bench.sleep(0.008)
        shares = self.exposure(self.leds, 0.008)
        return sum(shares, []) if self.kind == "matrix" else shares

    def lit(self):
        return [at for at, share in enumerate(self.light()) if share]
