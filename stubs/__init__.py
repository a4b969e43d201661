"""Desktop stand-ins for firmware modules, wired to the virtual chips.

`mbi-drivers run` serves them to the program that it runs, and to nothing else: this folder is never
on `sys.path`. Each has what MicroPython's quick references show of its namesake, or what LED
programs use. None reaches the network or writes a file.
"""
