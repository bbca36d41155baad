"""The readers of users' files. Private."""
