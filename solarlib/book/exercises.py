"""Checking a student's answer."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

CORRECT, UNANSWERED = "Correct.", "Not answered yet."


def check_answer(answer: Any, expected: ArrayLike, *, within: float | None = None) -> None:
    """Check the answer to an exercise, and print whether it is correct.

    Parameters
    ----------
    answer : float or array-like
        The student's answer. The `...` of a starter cell, or None, counts as no answer and raises
        no error, so that a notebook runs to its end before the exercises are done.
    expected : float or array-like
        The correct answer, with the same shape.
    within : float, optional
        The largest absolute difference that is accepted. By default, only rounding error is.

    Raises
    ------
    AssertionError
        If the answer is wrong.

    Examples
    --------
    >>> check_answer(22 / 7, 3.1416, within=0.01)
    Correct.
    >>> check_answer(..., 3.1416)
    Not answered yet.
    """
    if _is_unanswered(answer):
        print(UNANSWERED)
    else:
        grade_answer(answer, expected, within=within)


def grade_answer(answer: Any, expected: ArrayLike, *, within: float | None = None) -> None:
    """Check an answer like `check_answer`, but also raise an error if there is none.

    The notebooks for nbgrader call this, because it gives points to any cell without an error.
    """
    if _is_unanswered(answer):
        raise AssertionError(UNANSWERED)
    found, wanted = np.asarray(answer, float), np.asarray(expected, float)
    if found.shape != wanted.shape:
        raise AssertionError(f"Not yet: the answer has shape {found.shape}, not {wanted.shape}.")
    rtol, atol = (1e-6, 1e-9) if within is None else (0, within)
    wrong = ~np.isclose(found, wanted, rtol, atol, equal_nan=True)
    if wrong.any():
        count = f"{wrong.sum()} of {wrong.size} values are wrong. The first"
        raise AssertionError(
            f"Not yet: {count if wrong.size > 1 else 'the answer'} is {found[wrong][0]:.6g}, "
            f"but it should be {wanted[wrong][0]:.6g}."
        )
    print(CORRECT)


def _is_unanswered(answer: Any) -> bool:
    parts = answer if isinstance(answer, list | tuple) else [answer]
    return any(part is ... or part is None for part in parts)
