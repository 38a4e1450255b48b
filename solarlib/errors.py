"""The exceptions that solarlib raises."""

from collections.abc import Collection


class SolarlibError(ValueError):
    """Raised for invalid input. It is a subclass of `ValueError`.

    The message is one line, which names the cause and, where possible, says how to fix it.

    Examples
    --------
    >>> import solarlib
    >>> try:
    ...     solarlib.Site(95, 0)
    ... except SolarlibError as error:
    ...     print(error)
    the latitude must be from -90 to 90, not 95
    """

    def _render_traceback_(self) -> list[str]:
        # IPython calls this to show the error. In a notebook, the message alone is enough.
        return [f"{type(self).__name__}: {self}"]


class UnsuitableRecordError(SolarlibError):
    """Raised when a valid record is too short, too coarse or too incomplete for a method.

    Catch it to skip such stations in a loop, while other errors still stop the program.

    Examples
    --------
    >>> import solarlib
    >>> try:
    ...     solarlib.read("miami").average("10min")
    ... except UnsuitableRecordError as error:
    ...     print(error)
    this needs a step of 10 min or less, and the data have a step of 1 h
    """


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Raise an error that lists the `choices`, unless the argument `name` is one of them."""
    if value not in choices:
        allowed = " or ".join(choices) if len(choices) == 2 else f"one of {', '.join(choices)}"
        raise SolarlibError(f"`{name}` must be {allowed}, not {value!r}")
