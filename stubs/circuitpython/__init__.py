"""Stand-ins for the modules of CircuitPython and Blinka."""
