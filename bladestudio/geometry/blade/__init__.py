"""The blade: its sections, its seat, its fillet and its shroud."""
