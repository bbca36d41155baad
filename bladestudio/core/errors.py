"""The errors that are meant for the user's eyes."""

from collections.abc import Mapping


class BladeStudioError(Exception):
    """Something that the user can put right. The message names the cause and the cure."""


class InputError(BladeStudioError, ValueError):
    """A value, a geometry or a file cannot be used."""


class ChoiceNeeded(InputError):
    """A file can be read in several ways. The window asks `question`, and offers `answers` by title."""

    def __init__(self, message: str, question: str, answers: Mapping[str, object]) -> None:
        super().__init__(message)
        self.question, self.answers = question, answers


class SolveError(BladeStudioError):
    """The model is valid but has no solution here: it is unstable, unsupported or too large."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the function that called it."""
