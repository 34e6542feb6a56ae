"""The HTML pages: complete in themselves, safe with any text, and as they look in a browser."""

import re
from html.parser import HTMLParser

import fanfold
from fanfold.golden.catalog import find_jobs
from fanfold.golden.survey import Survey
from fanfold.pages.comparison_page import comparison_page
from fanfold.pages.survey_page import survey_page
from support.browser import needs_chromium, render

MARKUP = '<script>document.title="X"</script><img src=x> &amp; "Q" </pre>'


def page_with_markup():
    comparison = fanfold.compare(f"{MARKUP} 1.25\n", f"{MARKUP} 1.35\n")
    return comparison_page(comparison, MARKUP, MARKUP, None)


def diff_page():
    return survey_page(Survey(find_jobs(["dd", "square/table2"])))


def start_tags(page):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(page)
    return found


def test_pages_fetch_nothing_and_run_nothing():
    for page in (page_with_markup(), diff_page()):
        tags = start_tags(page)
        assert not {tag for tag, _ in tags} & {"script", "img", "link", "iframe"}
        assert all("src" not in a and a.get("href", "#").startswith("#") for _, a in tags)
        assert not re.search(r"url\(|@import", page)
        assert "default-src 'none'" in page


def test_a_long_printout_shows_its_differences_in_context():
    lines = [f"{i} 0.5" for i in range(1, 3001)]
    changed = [*lines[:1999], "2000 0.6", *lines[2000:]]
    page = comparison_page(fanfold.compare("\n".join(lines), "\n".join(changed)), "a", "b", 10)
    shown = {int(attributes["data-line"]) for tag, attributes in start_tags(page) if tag == "pre"}
    assert shown == set(range(1997, 2004))
    assert "1,996 lines with no difference" in page
    assert "997 lines with no difference" in page


@needs_chromium
def test_markup_in_a_printout_is_shown_as_text(tmp_path):
    probe = """{title: document.title, images: document.images.length,
        lines: [...document.querySelectorAll("pre")].map(line => line.textContent),
        marks: [...document.querySelectorAll("pre mark")].map(mark => mark.textContent)}"""
    assert render(page_with_markup(), tmp_path, probe) == {
        "title": "fanfold compare",
        "images": 0,
        "lines": [f"{MARKUP} 1.25", f"{MARKUP} 1.35"],
        "marks": ["2", "3"],
    }


@needs_chromium
def test_the_diff_page_in_a_browser(tmp_path):
    probe = """(() => {
        const all = selector => [...document.querySelectorAll(selector)];
        const [left, right] = all("pre mark.explained").map(mark => mark.getBoundingClientRect());
        return {
            marks: all("pre mark.explained").map(mark => mark.textContent),
            sideBySide: Math.abs(left.top - right.top) < 2 && right.left - left.right > 200,
            bars: new Set(all(".block > .row").map(row => getComputedStyle(row).backgroundColor)).size,
            evidence: all(".remark.explained")[0].textContent.includes("halvings"),
            roundOff: all("section[id='dd/sample'] > .paper .row > :first-child mark.round-off").length,
            dd: all(".matches tbody tr:first-child td").map(cell => cell.textContent).slice(0, 5),
            deadLinks: all("a").filter(a => !document.getElementById(a.hash.slice(1))).length,
            scrollsSideways: document.documentElement.scrollWidth > innerWidth,
        };
    })()"""
    assert render(diff_page(), tmp_path, probe) == {
        "marks": ["3", "2"],
        "sideBySide": True,
        "bars": 2,
        "evidence": True,
        "roundOff": 9,
        "dd": ["dd/sample", "82", "73", "82", "82"],
        "deadLinks": 0,
        "scrollsSideways": False,
    }
