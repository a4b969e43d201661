"""Dimmer and Matrix: brightness levels and multiplexed rows on a chain of sinks."""
