"""The pages."""

PAGES = ()
