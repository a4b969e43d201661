"""Drawing: a FrameBuffer for the firmwares that have none."""
