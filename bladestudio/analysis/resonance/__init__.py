"""Where engine orders meet modes, and how far that is from the operating bands."""
