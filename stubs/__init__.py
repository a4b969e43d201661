"""Desktop stand-ins for firmware modules, wired to the virtual chips.

A virtual board gives them to the program that it runs and to its test. This folder is never on
`sys.path`. Each has what MicroPython's quick references show of the real module, or what LED
programs use. None reaches the network or writes a file.
"""
