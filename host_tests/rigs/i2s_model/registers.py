"""The transmitter's fields, by the names, places and reset values of ESP-IDF's i2s_reg.h."""

# For each register's offset, the fields as name: (lowest bit, width, value after a reset).
_REGISTERS = {
    0x08: {
        "TX_RESET": (0, 1, 0),
        "TX_FIFO_RESET": (2, 1, 0),
        "TX_START": (4, 1, 0),
        "RX_START": (5, 1, 0),
        "TX_SLAVE_MOD": (6, 1, 0),
        "TX_RIGHT_FIRST": (8, 1, 1),
        "RX_RIGHT_FIRST": (9, 1, 1),
        "TX_MSB_SHIFT": (10, 1, 0),
        "TX_SHORT_SYNC": (12, 1, 0),
        "TX_MONO": (14, 1, 0),
        "TX_MSB_RIGHT": (16, 1, 1),
        "RX_MSB_RIGHT": (17, 1, 1),
    },
    0x14: {"OUT_EOF_INT_ENA": (12, 1, 0)},
    0x1C: {"TIMING": (0, 25, 0)},
    0x20: {
        "RX_DATA_NUM": (0, 6, 32),
        "TX_DATA_NUM": (6, 6, 32),
        "DSCR_EN": (12, 1, 1),
        "TX_FIFO_MOD": (13, 3, 0),
        "TX_FIFO_MOD_FORCE_EN": (19, 1, 0),
        "RX_FIFO_MOD_FORCE_EN": (20, 1, 0),
    },
    0x2C: {"TX_CHAN_MOD": (0, 3, 0), "RX_CHAN_MOD": (3, 2, 0)},
    0x30: {"OUTLINK_ADDR": (0, 20, 0), "OUTLINK_STOP": (28, 1, 0), "OUTLINK_START": (29, 1, 0)},
    0x38: {"OUT_EOF_DES_ADDR": (0, 32, 0)},
    0x60: {
        "OUT_RST": (1, 1, 0),
        "OUT_AUTO_WRBACK": (6, 1, 0),
        "OUT_EOF_MODE": (8, 1, 1),
        "OUTDSCR_BURST_EN": (9, 1, 0),
        "OUT_DATA_BURST_EN": (11, 1, 0),
        "CHECK_OWNER": (12, 1, 0),
    },
    0xA0: {
        "TX_PCM_CONF": (0, 3, 1),
        "TX_PCM_BYPASS": (3, 1, 1),
        "RX_PCM_BYPASS": (7, 1, 1),
        "TX_STOP_EN": (8, 1, 0),
    },
    0xA8: {
        "CAMERA_EN": (0, 1, 0),
        "LCD_TX_WRX2_EN": (1, 1, 0),
        "LCD_TX_SDX2_EN": (2, 1, 0),
        "LCD_EN": (5, 1, 0),
    },
    0xAC: {
        "CLKM_DIV_NUM": (0, 8, 4),
        "CLKM_DIV_B": (8, 6, 0),
        "CLKM_DIV_A": (14, 6, 0),
        "CLK_EN": (20, 1, 0),
        "CLKA_ENA": (21, 1, 0),
    },
    0xB0: {
        "TX_BCK_DIV_NUM": (0, 6, 6),
        "RX_BCK_DIV_NUM": (6, 6, 6),
        "TX_BITS_MOD": (12, 6, 16),
        "RX_BITS_MOD": (18, 6, 16),
    },
}
FIELDS = {name: (at, *field) for at, fields in _REGISTERS.items() for name, field in fields.items()}


class Registers:
    """`words` has them by offset, and indexing by a field's name."""

    def __init__(self):
        self.words = {}
        for name, (*_, default) in FIELDS.items():
            self[name] = default

    def __getitem__(self, name):
        offset, low, width, _ = FIELDS[name]
        return self.words[offset] >> low & (1 << width) - 1

    def __setitem__(self, name, value):
        offset, low, width, _ = FIELDS[name]
        kept = self.words.get(offset, 0) & ~((1 << width) - 1 << low)
        self.words[offset] = kept | value << low
