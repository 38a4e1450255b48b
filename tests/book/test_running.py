"""Running a chapter, and the two pages that can be made from it."""

import tempfile

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from solarlib import SolarlibError
from solarlib.book import kernel, markup, parameters, report
from solarlib.book.chapters import execute
from solarlib.cli.messages import name_keywords_as, printable


def printing(text):
    kernelspec = {"name": "python3", "language": "python", "display_name": "Python 3"}
    return new_notebook(cells=[new_code_cell(text)], metadata={"kernelspec": kernelspec})


def test_a_kernel_that_dies_at_its_start_is_one_line(monkeypatch):
    monkeypatch.setattr(kernel, "ARGUMENTS", ["--IPKernelApp.exec_lines=__import__('os')._exit(1)"])
    with pytest.raises(SolarlibError, match="kernel stopped"):
        execute(printing("1"), {})


def test_a_kernel_starts_under_a_long_temporary_folder(monkeypatch, tmp_path):
    (tmp_path / ("x" * 150)).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / ("x" * 150)))
    monkeypatch.setattr(kernel, "ARGUMENTS", kernel.ARGUMENTS[:1])
    assert execute(printing("print(6 * 7)"), {}).cells[-1].outputs[0].text == "42\n"


def test_a_flag_is_read_from_text():
    known = {"checks": parameters.Parameter(True, "")}
    assert parameters.checked({"checks": "False"}, known) == {"checks": False}
    with pytest.raises(SolarlibError, match="True or False"):
        parameters.checked({"checks": "perhaps"}, known)


def test_both_kinds_of_caption_are_numbered_in_one_sequence():
    html = markup.caption("a") + markup.caption("b", "Table") + "<p><em>Figure. c</em></p>"
    numbered = markup.number_captions(html, "3.")
    for expected in (
        "Figure 3.1.</strong> a</p>",
        "Table 3.1.</strong> b</p>",
        "3.2.</strong> c</p>",
    ):
        assert expected in numbered


def test_the_report_has_the_summary_first_and_no_lesson():
    def cell(text, *tags):
        output = new_output("stream", text=text)
        return new_code_cell("CODE", outputs=[output], metadata={"tags": list(tags)})

    cells = [
        cell("EXAMPLE"),
        cell("RESULT", "report"),
        new_markdown_cell("*Figure. CAPTION\ncontinued.*\n\nLESSON"),
        cell("ANSWER", "summary"),
        new_markdown_cell("## Exercises"),
    ]
    html = report.station_report(new_notebook(cells=cells), "<title>")
    assert html.index("ANSWER") < html.index("RESULT") < html.index("Figure 1.</strong> CAPTION")
    assert not [word for word in ("EXAMPLE", "LESSON", "CODE", "Exercises") if word in html]
    assert "<h1>&lt;title&gt;</h1>" in html


def test_the_command_names_a_keyword_by_its_flag():
    name_keywords_as(["--date-format", "--label"])
    said = printable('set `date_format`, `label="end"` or `block`')
    assert said == "set --date-format, --label end or `block`"
