"""Files for people and for other programs: CSV, the report, decks and VTU. Private."""
