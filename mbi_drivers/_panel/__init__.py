"""Panel: HUB75, HUB12 and HUB08 displays."""
