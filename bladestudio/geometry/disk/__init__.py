"""The disk's lattice, from its rim to its bore."""
