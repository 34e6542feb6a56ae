"""What `fanfold identify` says."""

from collections.abc import Iterator, Sequence

from fanfold.pages.sections import Block, Section, Table, listed
from fanfold.pages.sheet import plural
from fanfold.studies.identification.ranking import Candidate, Difference, Identification

_NAMES_IN_A_SENTENCE = 6


def identification_sections(result: Identification, limit: int) -> Iterator[Section]:
    yield Section("Ranking by digits, apart from spelling", list(_ranking(result, limit)))
    if result.deciding:
        yield Section("Deciding fields", list(_deciding(result, limit)))
    if result.unmatched and result.ranking[0].digits:
        yield Section(f"Not matched by {result.ranking[0].machine}", list(_unmatched(result, limit)))
    if result.ranking[0].matched:
        yield Section("Spelling", [_spelling(result)])
    yield Section("Conclusion", list(_conclusion(result)))


def _shown(result: Identification, limit: int) -> list[Candidate]:
    """The first few, and each machine with the best of its variants."""
    best_of = {each.base: each for each in reversed(result.ranking)}
    return [
        each
        for at, each in enumerate(result.ranking)
        if at < limit or each.machine == each.base or best_of[each.base] is each
    ]


def _ranking(result: Identification, limit: int) -> Iterator[Block]:
    ranks = [each.rank for each in result.ranking]
    rows = [
        [
            f"{each.rank}{'=' if ranks.count(each.rank) > 1 else ' '}",
            each.machine,
            f"{each.matched:,} of {each.fields:,}",
            f"{each.digits:,}",
            _remark(each),
        ]
        for each in _shown(result, limit)
    ]
    yield Table("><>><", [["Rank", "Machine", "Numbers", "Digits", "First loss, traps and failure"], *rows])
    if len(rows) < len(ranks):
        yield f"{plural(len(ranks) - len(rows), 'more variant')} not shown; --limit 0 shows all."


def _remark(candidate: Candidate) -> str:
    loss = candidate.loses_on
    remarks = [f"line {loss.line}: {_contrast(loss)}"] if loss else []
    remarks += [plural(candidate.traps, "trap")] if candidate.traps else []
    remarks += [candidate.failure] if candidate.failure else []
    return "; ".join(remarks)


def _contrast(difference: Difference) -> str:
    return f"{difference.printed or 'nothing'} for {difference.page}"


def _deciding(result: Identification, limit: int) -> Iterator[Block]:
    rows = [
        [str(each.line), each.page, each.printed or "nothing", each.rival, str(each.rules_out)]
        for each in result.deciding[:limit]
    ]
    yield Table(">>><>", [["Line", "Page", "Against", "Of the nearest rival", "Runs ruled out"], *rows])
    if len(rows) < len(result.deciding):
        yield f"{plural(len(result.deciding) - len(rows), 'more field')} not shown."


def _unmatched(result: Identification, limit: int) -> Iterator[Block]:
    leader = result.ranking[0]
    rows = [[str(each.line), each.page, each.printed or "nothing"] for each in result.unmatched[:limit]]
    yield Table(">>>", [["Line", "Page", "Printed"], *rows])
    if more := leader.fields - leader.matched - len(rows):
        yield f"{plural(more, 'more field')} not shown."


def _spelling(result: Identification) -> Table:
    """Rules of arithmetic do not change the spelling, so each machine needs a row for each way it spells."""
    best_of: dict[tuple[str, bool], Candidate] = {}
    for each in result.ranking:
        if each.matched:
            best_of.setdefault((each.base, each.spelled_otherwise is None), each)
    rows = [
        [
            each.machine,
            f"{each.spelled_alike:,} of {each.matched:,}",
            f"line {other.line}: {_contrast(other)}" if (other := each.spelled_otherwise) else "",
        ]
        for key, each in best_of.items()
        if each.rank == 1 or next(k for k in best_of if k[0] == each.base) == key
    ]
    return Table("<><", [["Machine", "Spelled as on the page", "First spelled otherwise"], *rows])


def _names(candidates: Sequence[Candidate]) -> str:
    names = [each.machine for each in candidates]
    if len(names) > _NAMES_IN_A_SENTENCE:
        names[_NAMES_IN_A_SENTENCE - 1 :] = [f"{len(names) - _NAMES_IN_A_SENTENCE + 1} more"]
    return listed(names)


def _conclusion(result: Identification) -> Iterator[Block]:
    best, leader = result.best, result.ranking[0]
    if not leader.digits:
        yield "No run printed any number of this page. Check that the deck and its data are the page's own."
    else:
        yield from _verdict(result, best, leader)
    if leader.failure:
        yield f"The run on {leader.machine} {leader.failure}."
    if stopped := sum(each.ending == "stopped" for each in result.ranking):
        yield f"{plural(stopped, 'run')} did not end within the limits; --max-steps raises them."


def _verdict(result: Identification, best: Sequence[Candidate], leader: Candidate) -> Iterator[str]:
    score = f"{leader.matched:,} of the page's {plural(leader.fields, 'number')}"
    if len(best) == 1:
        yield f"{leader.machine} fits best: it matches {score}."
    elif all(each.base == leader.base for each in best) and leader.machine == leader.base:
        yield f"{leader.machine} fits best: it matches {score}."
        yield f"The page's digits cannot tell it from {_names(best[1:])}: a tie."
    else:
        families = list({each.base: each for each in reversed(best)}.values())
        yield f"A tie: {plural(len(best), 'run')} match {score}, and the digits cannot tell them apart."
        yield f"They include {_names(sorted(families, key=best.index) if len(families) > 1 else best)}."
    fitting = [each for each in best if each.matched and not each.spelled_otherwise]
    if fitting and len(fitting) < len(best):
        bases = {each.base for each in fitting}
        whole_families = all(each in fitting for each in best if each.base in bases)
        firsts = [next(each for each in fitting if each.base == base) for base in sorted(bases)]
        yield f"Among them the spelling fits only {_names(firsts if whole_families else fitting)}."
    elif not fitting and leader.matched:
        yield "The page spells its numbers otherwise: it may be retyped, or come from another library."
    if leader.matched < leader.fields:
        yield (
            "No run matches the whole page. The cause may be a misprint, the scan, a library function, "
            "another deck or a machine that fanfold does not have."
        )
    rival = next((each for each in result.ranking if each.rank > 1 and each.digits), None)
    if rival and leader.matched - rival.matched <= 1:
        margin = "one number" if leader.matched > rival.matched else "digits of numbers that both miss"
        yield f"The lead over {rival.machine} rests on {margin}."
