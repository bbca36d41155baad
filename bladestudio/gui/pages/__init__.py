"""The generic page, and the few pages that need widgets or a 3D scene of their own."""
