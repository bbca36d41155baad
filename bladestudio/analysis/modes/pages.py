"""The page of the modes stands with the resonances, whose Campbell diagram it shares."""

PAGES = ()
