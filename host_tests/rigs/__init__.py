"""What the tests run on: benches, models of hardware, and emulated boards."""
