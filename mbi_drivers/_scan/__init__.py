"""The engines that refresh a display over and over: by PIO, by I2S, or in software.

A sink can only switch its LEDs on and off. To show a level, a scan latches each bit of that level
in turn, and lights it twice as long as the bit below. One bit of one row is called a slot.
"""
