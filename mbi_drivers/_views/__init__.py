"""Digits, RGB LEDs and pictures. They reach a display only through its public calls."""
