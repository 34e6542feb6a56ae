"""The page of `fanfold diff --html`."""

from collections.abc import Iterable

from fanfold.emulation.machines import machine
from fanfold.golden.scoring import Score
from fanfold.golden.survey import Survey
from fanfold.pages.markup import Content, Html, document, element, legend, paper, table
from fanfold.pages.survey_view import (
    column_titles,
    preamble,
    score_sheet,
    summary_notes,
    summary_table,
    tally,
)

_MACHINES = ("univac1108", "univac1108+guard", "ibm7094", "ibm370", "cdc6400", "ieee32", "ieee64")


def survey_page(survey: Survey) -> str:
    groups = survey.groups()
    verdict = "No difference is unexplained." if survey.passed else "Some differences are unexplained."
    summary = [
        element("h2", "By report"),
        table(summary_table(groups), 2),
        _notes(summary_notes(survey, groups)),
    ]
    key = ["Fields with the page's digits, however spelled. The job's own machine is boxed."]
    if any(group.reference for group in groups):
        key.append("\u2020 Not a period printout.")
    matches = [element("h2", "By job and machine"), _match_table(survey), _notes(key)]
    return document(
        "fanfold diff",
        element(
            "p",
            "The printed results, beside the same results computed anew on emulated machines. ",
            element("span", verdict, class_="good" if survey.passed else "bad"),
        ),
        element("div", element("div", summary), element("div", matches), class_="beside"),
        legend(
            {
                "round-off": "a match that depends on the machine's round-off",
                "explained": "misprint, scan fault or known miss",
                "different": "unexplained",
                "spelling": "another spelling, or not counted",
            }
        ),
        (_section(survey, result) for result in survey.scores),
    )


def _notes(notes: Iterable[str]) -> Html:
    return element("ul", (element("li", note) for note in notes), class_="small")


def _match_table(survey: Survey) -> Html:
    requested = [machine(survey.requested).name] if survey.requested else []
    names = list(dict.fromkeys([*_MACHINES, *requested]))
    rows: list[list[Content]] = [["Job", "Fields", *map(_heading, names)]]
    for result in survey.scores:
        link = element("a", result.job.name, href=f"#{result.job.name}")
        label = [link, " \u2020" if result.page.reference else ""]
        rows.append([label, str(result.counts.fields), *(_share(survey.on(result.job, n)) for n in names)])
    return table(rows, class_="matches")


def _heading(name: str) -> Content:
    base, plus, variant = name.partition("+")
    return [base, element("div", plus, variant)]


def _share(result: Score) -> Html:
    counts = result.counts
    return element(
        "span",
        "fails" if result.failure else str(counts.same_digits),
        class_="share own" if result.machine == machine(result.job.machine) else "share",
        style=f"--share:{counts.same_digits / max(counts.fields, 1):.0%}",
        title=result.failure or f"{counts.exact} of {counts.fields} exact on {result.machine.name}",
    )


def _section(survey: Survey, result: Score) -> Html:
    return element(
        "section",
        element("h2", element("code", result.job.name), " ", result.job.title),
        element("p", tally(survey, result), class_="" if result.passed else "bad"),
        paper(column_titles(result), score_sheet(survey, result, brief=False)),
        _notes(preamble(survey, result)),
        id=result.job.name,
    )
