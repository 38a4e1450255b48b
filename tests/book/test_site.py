"""The built site, in a real browser with no network."""

import re
from functools import cache
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import nbformat
import numpy as np
import pytest
import yaml
from skies import ROOT

import solarlib
from solarlib.book.chapters import ORDER, Chapter

TOC = yaml.safe_load((ROOT / "_toc.yml").read_text())
CHAPTERS = [entry for part in TOC["parts"] for entry in part["chapters"]]
SECTIONS = [section for entry in CHAPTERS for section in entry.get("sections", [])]
PAGES = [TOC["root"], *(entry["file"] for entry in CHAPTERS + SECTIONS)]
PROSE = """() => {
    const article = document.querySelector('article').cloneNode(true);
    article.querySelectorAll('pre, code, script, mjx-container').forEach(node => node.remove());
    return article.textContent;
}"""
FIGURES_OPEN_AND_ARE_DESCRIBED = """() => [...document.querySelectorAll('article img')].every(
    image => image.closest('a').href === image.src && !image.alt.endsWith('.png')
)"""
EQUATIONS_START_IN_VIEW = """() => [...document.querySelectorAll('div.math mjx-math')].every(
    formula => formula.getBoundingClientRect().left >= 0
)"""


@cache
def anchors(path):
    return set(re.findall(r'id="([^"]*)"', path.read_text("utf-8", errors="replace")))


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_whole_at_phone_width(page, site, name):
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto((site / f"{name}.html").as_uri())
    if formulas := page.locator(".math").count():
        page.evaluate("MathJax.startup.promise")
    assert page.locator(".math mjx-container").count() == formulas
    assert page.locator("mjx-merror").count() == 0
    assert not re.search(r"\$|\\[a-z]{3,}|:::", page.evaluate(PROSE))
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    for link in set(page.evaluate("[...document.links].map(link => link.href)")):
        if (target := urlparse(link)).scheme == "file":
            found = anchors(site / url2pathname(target.path))
            assert not target.fragment or unquote(target.fragment) in found, link
    # Loading a page is slow, so the checks on each kind of page share this visit.
    if (chapter := name.removeprefix("notebooks/")) in ORDER:
        check_a_chapters_download_and_links(page, site, chapter)
    if "reference/" in name:
        check_that_each_name_links_to_its_source(page)


def test_a_chapter_shows_figures_and_folds_its_solutions(page, site):
    page.goto((site / "notebooks/beta.html").as_uri())
    assert page.locator(".cell_output img").count() >= 5
    assert page.locator(".tag_starter pre").first.is_visible()
    answer = page.locator(".tag_solution pre").first
    assert not answer.is_visible()
    page.get_by_text("Show the solution").first.click()
    assert answer.is_visible()


def check_a_chapters_download_and_links(page, site, name):
    download = page.locator(".btn-download-source-button").get_attribute("href")
    first, *cells = nbformat.read(site / "notebooks" / download, 4).cells
    assert "except ImportError" in first.source
    assert cells == Chapter(name).notebook().cells
    for target in ("reference/", "glossary.html#", "bibliography.html"):
        assert page.locator(f"article a[href*='{target}']").count(), target
    assert page.evaluate(FIGURES_OPEN_AND_ARE_DESCRIBED)
    assert page.evaluate(EQUATIONS_START_IN_VIEW)


def check_that_each_name_links_to_its_source(page):
    entries = page.locator("section > dl.py:is(.function, .class, .exception) > dt")
    assert entries.count()
    assert not [text for text in entries.all_inner_texts() if "[source]" not in text]
    # Napoleon takes the words before a colon in a property's docstring for its type.
    types = page.locator(".field-list dt:text-matches('^Type') + dd").all_inner_texts()
    assert [text for text in types if not re.fullmatch(r"[\w.]+( of \w+)?", text.strip())] == []


def test_the_ledger_leads_to_the_evidence(page, site):
    page.goto((site / "notebooks/ledger.html").as_uri())
    page.locator(".headlines a").first.click()
    assert page.url.endswith("findings_beta.html")
    item = page.locator(".ledger details").first
    assert not item.get_by_text("The paper.", exact=True).is_visible()
    item.locator("summary").click()
    assert item.get_by_text("The paper.", exact=True).is_visible()


def test_a_chapter_numbers_its_figures_and_leaves_its_checks_to_the_findings_page(page, site):
    page.goto((site / "notebooks/beta.html").as_uri())
    text = page.inner_text("article")
    numbers = re.findall(r"(?m)^Figure 3\.(\d+)\.", text)
    assert [int(number) for number in numbers] == list(range(1, len(numbers) + 1))
    assert len(numbers) >= 3
    assert "Verdict:" not in text


def test_the_menu_opens_on_a_phone(page, site):
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto((site / "book/index.html").as_uri())
    page.locator(".primary-toggle:visible").first.click()
    page.locator(".bd-links a:visible", has_text="3. Beta distributions").click()
    assert page.url.endswith("/beta.html")


def test_search_finds_a_chapter(page, site):
    # Search fetches the pages that it finds, which a file URL may not. The disk answers instead.
    def from_disk(route):
        route.fulfill(path=site / urlparse(route.request.url).path.lstrip("/"))

    page.route("http://book.invalid/**", from_disk)
    page.goto("http://book.invalid/search.html?q=Sheppard")
    page.locator("#search-results a", has_text="Beta distributions").first.wait_for()
    page.locator("#search-results .context", has_text="Sheppard").first.wait_for()


@pytest.mark.parametrize("kind", ["beta", "map", "downscale"])
def test_an_explorer_redraws_when_its_controls_move(page, site, kind):
    page.goto((site / "notebooks/explorers.html").as_uri())
    explorer = page.locator(f".explorer[data-kind={kind}]")
    seen = {explorer.locator("svg").last.inner_html()}
    explorer.locator("input").first.press("Home")
    seen.add(explorer.locator("svg").last.inner_html())
    explorer.locator("select").select_option(index=3)
    seen.add(explorer.locator("svg").last.inner_html())
    assert len(seen) == 3
    assert "NaN" not in explorer.inner_html()


def test_the_beta_explorer_agrees_with_the_library(page, site, graz):
    page.goto((site / "notebooks/explorers.html").as_uri())
    page.get_by_text("Fit by moments", exact=True).click()
    shown = re.search(r"RMSE ([\d.]+)", page.locator("[data-kind=beta] output").inner_text())
    june = solarlib.MonthlyBeta.fit(graz).months[6]
    fitted = np.diff(june.moment_fit.cdf(np.linspace(0, 1, 11)))
    assert float(shown[1]) == pytest.approx(
        np.sqrt(np.mean((fitted - june.shares) ** 2)), abs=0.001
    )
