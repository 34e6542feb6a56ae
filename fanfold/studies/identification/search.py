"""Which variants are run, in what order, and under what limits."""

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor, as_completed

from fanfold.emulation.machines import machine
from fanfold.studies.identification.ranking import in_order
from fanfold.studies.identification.trial import Cost, Ending, Job, Outcome, try_machine
from fanfold.studies.identification.variants import Variant
from fanfold.studies.inputs import Progress

_MACHINE_LIMIT = Cost(steps=10**8, characters=2**21, seconds=10.0)
_LEAST_VARIANT_LIMIT = Cost(steps=10**6, characters=2**16, seconds=1.0)
_MOST_CHARACTERS = 2**26
_VARIANT_ALLOWANCE = 10  # times the dearest machine that ended
_CLIMBERS = 3


class Search:
    """The machines, then each with one rule changed, then further changes to the best while that helps."""

    def __init__(
        self,
        job: Job,
        executor: Executor,
        max_steps: int | None,
        progress: Progress,
    ) -> None:
        self.outcomes: dict[Variant, Outcome] = {}
        self._job = job
        self._executor = executor
        self._max_steps = max_steps
        self._progress = progress

    def run(self, names: Sequence[str], exhaustive: bool) -> None:
        machines = [Variant(name) for name in names]
        variants = [each for base in machines for each in (*base.respellings(), *base.neighbours())]
        if exhaustive:
            variants += [each for base in machines for each in base.combinations()]
        self._try(machines, self._limit(_MACHINE_LIMIT), planned=len({*machines, *variants}))
        if all(outcome.ending is Ending.REFUSED for outcome in self.outcomes.values()):
            return
        limit = self._limit(self._variant_limit())
        self._try(variants, limit)
        best = None
        while best != (best := self._best_score()):
            self._try((each for climber in self._climbers() for each in climber.neighbours()), limit)
        self._try(in_order(self.outcomes)[0].variant.respellings(), limit)

    def _limit(self, default: Cost) -> Cost:
        if self._max_steps is not None:
            return Cost(self._max_steps, _MOST_CHARACTERS, math.inf)
        return default._replace(characters=max(default.characters, 4 * len(self._job.page)))

    def _variant_limit(self) -> Cost:
        costs = [each.cost for each in self.outcomes.values() if each.ending < Ending.STOPPED]
        allowed = ([_VARIANT_ALLOWANCE * part for part in cost] for cost in costs)
        steps, characters, seconds = map(max, zip(_LEAST_VARIANT_LIMIT, *allowed, strict=True))
        return Cost(int(steps), int(characters), seconds)

    def _best_score(self) -> tuple[int, int]:
        return in_order(self.outcomes)[0].score

    def _climbers(self) -> list[Variant]:
        """The best few that print differently. If the best matches all, its neighbours can only tie."""
        entries = in_order(self.outcomes)
        if not entries[0].outcome.misses or entries[0].outcome.ending >= Ending.STOPPED:
            return [entries[0].variant]
        distinct: dict[object, Variant] = {}
        for entry in entries:
            if entry.is_scored:
                distinct.setdefault((entry.variant.base, *entry.outcome.misses.items()), entry.variant)
            if len(distinct) == _CLIMBERS:
                break
        return list(distinct.values())

    def _try(self, variants: Iterable[Variant], limit: Cost, planned: int = 0) -> None:
        new = [variant for variant in dict.fromkeys(variants) if variant not in self.outcomes]
        total = max(planned, len(self.outcomes) + len(new))
        futures = [self._executor.submit(try_machine, self._job, machine(each.name), limit) for each in new]
        try:
            self._progress(len(self.outcomes), total)
            for done, _ in enumerate(as_completed(futures), len(self.outcomes) + 1):
                self._progress(done, total)
            self.outcomes.update(zip(new, [future.result() for future in futures], strict=True))
        finally:
            for future in futures:
                future.cancel()
