"""The benchmark: `python host_tests/benchmark --help`."""
