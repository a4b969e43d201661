"""The virtual board behind `mbi_drivers.testing.Board`, and the `run` command on top of it."""
