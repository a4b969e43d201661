"""Transports move bits to the chips. The driver tells them its timing limits."""
