"""A ring of beam blades that touch through rigid shroud platforms, after Ivanov."""
