"""The MBI6020 pixel strip: its driver, its packets, and the encoders that fill them."""
