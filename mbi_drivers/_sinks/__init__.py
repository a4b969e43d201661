"""The on/off sinks: MBI5025, MBI5035, MBI5124 and MBI5167."""
