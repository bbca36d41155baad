"""Damping from measurements and from a lift curve, and the friction damper (Belousov and Frolov, 5.2.3)."""
