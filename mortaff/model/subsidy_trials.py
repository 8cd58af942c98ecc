"""One size of a subsidy, tried from the poorest household up, and only as far as a budget reaches."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from mortaff.arrays import BATCH_SIZE, Floats, Ints, weighted_sum
from mortaff.model.assessment import Assessment
from mortaff.model.market import Batch, Market
from mortaff.study.product import Product

ROUNDING = 1e-12
_NARROWED_AT, _FEW = 0.7, 4000
_RUN = 512


@dataclass
class _Part:
    """The eligible of one cohort and set of prices, in one stretch of incomes."""

    assessment: Assessment
    # In the order of all incomes.
    places: Ints
    worth: Floats

    def of(self, draws: NDArray[np.uint8]) -> "_Part | None":
        """It stays whole unless enough drop out to pay for gathering the rest."""
        rows, whole = np.flatnonzero(np.unpackbits(draws)), self.assessment
        if len(rows) > _NARROWED_AT * len(self.places) or len(self.places) < _FEW:
            return self
        if not len(rows):
            return None
        batch = replace(whole.batch, rows=whole.batch.rows[rows])
        return _Part(Assessment(batch, whole.product, whole.method), self.places[rows], self.worth[rows])


class Queue:
    """The headline case's households by income, in stretches. Every kind and size of subsidy shares it."""

    def __init__(self, market: Market, base: Product, worth: Floats) -> None:
        """`base` has no subsidy and no income limit. `worth` is what each household adds as a new buyer."""
        self.base, self.method, self.is_plain = base, market.settings.method, base.is_plain
        batches = market.batches_of(market.settings.headline_case)
        self.unhelped = [Assessment(batch, base, self.method) for batch in batches]
        rows = np.concatenate([batch.rows for batch in batches])
        rows = rows[np.argsort(market.households.income[rows])]
        self.income = market.households.income[rows]
        some_grant = base.model_copy(update={"grant_amount": 1.0})
        cohort, gains = np.full(len(worth), -1, np.int16), np.zeros(len(worth))
        # A number and a batch for each cohort and set of prices.
        first: dict[object, tuple[int, Batch]] = {}
        for each in self.unhelped:
            batch = each.batch
            number, _ = first.setdefault((batch.sells, batch.cases, batch.group), (len(first), batch))
            cohort[batch.rows[Assessment(batch, some_grant, self.method).eligible]] = number
            gains[batch.rows] = worth[batch.rows] * (each.purchase.bracket == 0)
        length = BATCH_SIZE * len(first)
        self.starts = range(0, len(rows), length)
        self.stretches: list[list[_Part]] = []
        for start in self.starts:
            within, parts = cohort[rows[start : start + length]], []
            for number, batch in first.values():
                if len(places := start + np.flatnonzero(within == number)):
                    assessment = Assessment(replace(batch, rows=rows[places]), some_grant, self.method)
                    parts.append(_Part(assessment, places, gains[rows[places]]))
            self.stretches.append(parts)

    def worth_of(self, count: int) -> float:
        """Were all of the poorest `count` who are eligible to buy."""
        return sum(float(part.worth[part.places < count].sum()) for parts in self.stretches for part in parts)


class Trial:
    """Counts are of households from the poorest up."""

    def __init__(
        self, queue: Queue, product: Product, budgets: Sequence[float], larger: "Trial | None" = None
    ) -> None:
        """Who does not draw under a `larger` subsidy need not be tried under this one."""
        self._larger = larger if queue.is_plain else None
        self._queue, self._product, self._open = queue, product, sorted(budgets)
        self._covered: dict[float, int] = {}
        self._spent = 0.0
        # By stretch: its parts, those for smaller subsidies, who draws in each, and the gain before it.
        self._parts: list[list[_Part]] = []
        self._narrowed: dict[int, list[_Part]] = {}
        self._draws: list[list[NDArray[np.uint8]]] = []
        self._gain_before = [0.0]
        self._gains: dict[int, float] = {}
        if not queue.is_plain:
            # A formula may fail for any household, and that must show at once.
            self._go_to(len(queue.stretches))

    def covered(self, budget: float) -> int:
        """How many the budget can cover. A limit cannot part those with one income, nor lie below zero."""
        while budget not in self._covered and len(self._draws) < len(self._queue.stretches):
            self._go_to(len(self._draws) + 1)
        income = self._queue.income
        if budget not in self._covered:
            return len(income)
        first_left_out = income[self._covered[budget]]
        return int(np.searchsorted(income, first_left_out)) if first_left_out > 0 else 0

    def gain(self, count: int) -> float:
        if count not in self._gains:
            whole = count // self._queue.starts.step
            self._go_to(whole)
            partly = sum(float(gains.sum()) for _, gains in self._gains_in(whole, count))
            self._gains[count] = self._gain_before[whole] + partly
        return self._gains[count]

    def last_new_buyer(self, count: int) -> int | None:
        for stretch in reversed(range(count // self._queue.starts.step + 1)):
            if lasts := [
                places[gains != 0][-1] for places, gains in self._gains_in(stretch, count) if gains.any()
            ]:
                return int(max(lasts))
        return None

    def _gains_in(self, stretch: int, count: int) -> list[tuple[Ints, Floats]]:
        if stretch >= len(self._queue.stretches) or count <= self._queue.starts[stretch]:
            return []
        self._go_to(stretch + 1)
        found = []
        for part, packed in zip(self._parts[stretch], self._draws[stretch], strict=True):
            end = int(np.searchsorted(part.places, count))
            found.append((part.places[:end], part.worth[:end] * np.unpackbits(packed, count=end)))
        return found

    def _go_to(self, stretches: int) -> None:
        for at in range(len(self._draws), stretches):
            parts, gain = self._to_try(at), self._gain_before[-1]
            self._parts.append(parts)
            draws, spending = [], []
            for part in parts:
                part.assessment = assessed = part.assessment.resized(self._product)
                weight = assessed.draws.astype(np.float64)
                gain += weighted_sum(part.worth, weight)
                weight *= assessed.batch.weight
                spending.append(weight * assessed.cost)
                draws.append(np.packbits(assessed.draws))
            before, self._spent = self._spent, self._spent + sum(float(each.sum()) for each in spending)
            if self._open and self._spent > self._open[0] * (1 + ROUNDING):
                self._find_ends(at, before, spending)
            self._draws.append(draws)
            self._gain_before.append(gain)

    def _to_try(self, at: int) -> list[_Part]:
        larger = self._larger
        while larger and len(larger._draws) <= at:
            larger = larger._larger
        if larger is None:
            return self._queue.stretches[at]
        if at not in larger._narrowed:
            narrowed = (
                part.of(packed) for part, packed in zip(larger._parts[at], larger._draws[at], strict=True)
            )
            larger._narrowed[at] = [part for part in narrowed if part]
        return larger._narrowed[at]

    def _find_ends(self, at: int, before: float, spending: list[Floats]) -> None:
        """Of the budgets that run out in this stretch."""
        # A running total is slow, so it is taken over runs of households, and then within one.
        parts, start = self._parts[at], self._queue.starts[at]
        edges = np.arange(start, start + self._queue.starts.step + _RUN, _RUN)
        cuts = [np.searchsorted(part.places, edges) for part in parts]
        in_runs = np.zeros(len(edges) - 1)
        for cut, spent in zip(cuts, spending, strict=True):
            filled = cut[:-1] < cut[1:]
            in_runs[filled] += np.add.reduceat(spent, cut[:-1][filled])
        before_run = np.cumsum(np.append(before, in_runs))
        while self._open and before_run[-1] > (most := self._open[0] * (1 + ROUNDING)):
            run = max(int(np.searchsorted(before_run, most, side="right")) - 1, 0)
            together = np.zeros(_RUN)
            for part, cut, spent in zip(parts, cuts, spending, strict=True):
                together[part.places[cut[run] : cut[run + 1]] - edges[run]] = spent[cut[run] : cut[run + 1]]
            within = int(np.searchsorted(np.cumsum(together), most - before_run[run], side="right"))
            end = min(edges[run] + within, edges[run + 1] - 1, len(self._queue.income) - 1)
            self._covered[self._open.pop(0)] = int(end)
