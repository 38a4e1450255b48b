import numpy as np
import pytest

from solarlib.book import check_answer
from solarlib.book.exercises import grade_answer


@pytest.mark.parametrize("answer", [1.2, np.nan, [1.0, 1.0]])
def test_a_wrong_answer_is_refused(answer):
    with pytest.raises(AssertionError, match="Not yet"):
        check_answer(answer, 1.0, within=0.1)


@pytest.mark.parametrize("answer", [..., None, [..., ...]])
def test_a_starter_is_not_called_correct(answer, capsys):
    check_answer(answer, [1, 2])
    assert capsys.readouterr().out == "Not answered yet.\n"


@pytest.mark.parametrize("answer", [..., None, [..., 2], (1, None), [1, 3]])
def test_a_graded_check_fails_without_the_right_answer(answer):
    with pytest.raises(AssertionError):
        grade_answer(answer, [1, 2])
    grade_answer([1, 2], [1, 2])
