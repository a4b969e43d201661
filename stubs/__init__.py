"""Desktop stand-ins for firmware modules, wired to the virtual chips.

`mbi-drivers run` serves them to the program that it runs, and to nothing else: this folder is never
on `sys.path`. Each has the part of its namesake that LED programs use.
"""
