"""The blade as a beam (Belousov and Frolov, chapter 4)."""
