"""Weighted sums over every combination of the traits that indicators ask about.

One pass over the households fills these cells. Every indicator is then a small sum of cells.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mortaff.arrays import Flags, Floats, Ints, rows_of, weighted_sum
from mortaff.model.assessment import Assessment, Purchase
from mortaff.model.barriers import BARRIERS, first_barrier, shortfalls
from mortaff.model.brackets import BRACKETS
from mortaff.model.income_groups import BANDS, INCOME_GROUPS
from mortaff.model.market import KINDS, Batch, Market
from mortaff.model.settling import plain_terms
from mortaff.model.subsidy import subsidy_cost
from mortaff.model.target_prices import TargetPrices
from mortaff.study.product import Product
from mortaff.study.settings import Case, Method

# Where a household ends up: stopped by a barrier, or in a bracket.
OUTCOMES = (*BARRIERS, *BRACKETS[1:])
_TRAITS = {
    "kind": KINDS,
    "outcome": OUTCOMES,
    "before": BRACKETS,
    "borrows": (False, True),
    "eligible": (False, True),
}
_SHAPE = tuple(len(values) for values in _TRAITS.values())
_PLACES = dict(zip(_TRAITS, np.indices(_SHAPE, sparse=True), strict=True))
CELLS_IN_BAND = int(np.prod(_SHAPE))
_CELLS = BANDS * CELLS_IN_BAND
_SUMMED = ("households", "loan", "power", "income", "sampled", "renters", "renters_sampled")
# These are summed by the bracket of the purchase with the subsidy, which need not be the household's dearest.
OF_THE_SUBSIDY = ("recipients", "cost", "interest")


@dataclass(frozen=True)
class Who:
    """A set of households. A trait left at None is not asked about. `before` is without the subsidy."""

    income: str = "all"
    kind: tuple[str, ...] | None = None
    outcome: tuple[str, ...] | None = None
    before: tuple[str, ...] | None = None
    borrows: tuple[bool] | None = None
    eligible: tuple[bool] | None = None
    # Whether the subsidy lifts it to a dearer bracket.
    rises: bool | None = None

    @cached_property
    def cells(self) -> Floats:
        """1 for each cell of an income group that holds such households."""
        chosen = np.ones(_SHAPE, bool)
        for trait, values in _TRAITS.items():
            if (wanted := getattr(self, trait)) is not None:
                chosen &= np.array([value in wanted for value in values])[_PLACES[trait]]
        if self.rises is not None:
            chosen &= (_PLACES["outcome"] - len(BARRIERS) >= _PLACES["before"]) == self.rises
        return chosen.ravel().astype(float)


ELIGIBLE = Who(eligible=(True,))


@dataclass
class Sums:
    """Raw cells by income band, and the lowest income of each bracket. Batches add up."""

    cells: Floats = field(default_factory=lambda: np.zeros((len(_SUMMED), _CELLS)))
    lowest_income: Floats = field(default_factory=lambda: np.full(len(BRACKETS), np.inf))
    # The weighted sums that no cell gives.
    others: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))
    # Where a household has several rows: each row's respondent and cell, and whether they rent.
    answers: list[tuple[Ints, Ints, bool]] = field(default_factory=list)
    # The sums of `Standing.subsidy`.
    subsidy: "Sums | None" = None

    def add(self, other: "Sums") -> None:
        if other.subsidy:
            self.subsidy = self.subsidy or Sums()
            self.subsidy.add(other.subsidy)
        self.cells += other.cells
        self.answers += other.answers
        for name, total in other.others.items():
            self.others[name] += total
        np.minimum(self.lowest_income, other.lowest_income, out=self.lowest_income)


def with_subsidy(
    cells: dict[str, Floats], product: Product, method: Method, places: Ints | slice = slice(None)
) -> dict[str, Floats]:
    """With `OF_THE_SUBSIDY` added. `places` are the cells of an income group that the last axis holds."""
    if _is_plain(product):
        # Its cost is linear in the loan and the price, so it follows from their sums.
        costs = subsidy_cost(cells["households"], cells["loan"], cells["power"], plain_terms(product), method)
    else:
        costs = (cells["loan"], cells["power"])
    eligible, amounts = ELIGIBLE.cells[places], (cells["households"], *costs)
    return cells | {name: amount * eligible for name, amount in zip(OF_THE_SUBSIDY, amounts, strict=True)}


@lru_cache(maxsize=256)
def _is_plain(product: Product) -> bool:
    return product.is_plain


class Tally:
    """The sums of one product in one case."""

    def __init__(self, sums: Sums, market: Market, product: Product, prices: TargetPrices) -> None:
        self.prices = prices
        self._of_subsidy = Tally(sums.subsidy, market, product, prices) if sums.subsidy else None
        self.is_sample = market.study.is_sample
        self._lowest_income, self._answers = sums.lowest_income, sums.answers
        self._fractions = market.income_groups.fractions
        self._respondents: dict[tuple[Who, bool], float] = {}
        self.others = sums.others
        by_group = market.income_groups.fractions @ sums.cells.reshape(len(_SUMMED), BANDS, -1)
        self._cells = with_subsidy(dict(zip(_SUMMED, by_group, strict=True)), product, market.settings.method)

    def holding(self, quantity: str) -> "Tally":
        """The tally whose cells that quantity is summed in."""
        return self._of_subsidy or self if quantity in OF_THE_SUBSIDY else self

    def total(self, quantity: str, who: Who) -> float:
        """The weighted sum of households, renters, loan, power, income, or one of `OF_THE_SUBSIDY`."""
        return float(self.holding(quantity)._cells[quantity][INCOME_GROUPS.index(who.income)].dot(who.cells))

    def sampled(self, who: Who, *, renters: bool = False) -> float:
        """The households in the sample: distinct respondents, where each has several rows."""
        if not self.is_sample:
            return np.nan
        if not self._answers:
            return self.total("renters_sampled" if renters else "sampled", who)
        if (who, renters) not in self._respondents:
            starts, cell, rents = self._by_respondent
            inside = np.outer(self._fractions[INCOME_GROUPS.index(who.income)], who.cells).ravel()[cell]
            counted = np.maximum.reduceat(inside * rents if renters else inside, starts)
            self._respondents[who, renters] = float(counted.sum())
        return self._respondents[who, renters]

    @cached_property
    def _by_respondent(self) -> tuple[Ints, Ints, Ints]:
        """Where each respondent starts, in a list of the cells that each is in, and of whether it rents."""
        keys = [(respondent * _CELLS + cell) * 2 + rents for respondent, cell, rents in self._answers]
        pairs, rents = np.divmod(np.unique(np.concatenate(keys)), 2)
        respondent, cell = np.divmod(pairs, _CELLS)
        return np.flatnonzero(np.diff(respondent, prepend=-1)), cell, rents

    def lowest_income(self, bracket: str) -> float:
        lowest = float(self._lowest_income[BRACKETS.index(bracket)])
        return lowest if lowest < np.inf else np.nan


@dataclass(frozen=True)
class Standing:
    """Where a batch's households stand under a product, before any weights."""

    batch: Batch
    purchase: Purchase
    # The cell within the household's income band.
    cell: NDArray[np.int16]
    # For each of `Sums.others`: what each household adds to it.
    others: dict[str, Flags | Floats]
    # Where the product is not plain: the same for the purchase with the subsidy. Its cost and the rate cut's
    # part take the places of the loan and the price.
    subsidy: "Standing | None" = None


def standings(
    batches: Iterable[Batch], product: Product, also_by: Method | None = None
) -> Iterator[Standing]:
    """`also_by` adds the headline case's `other_cost` and `other_owners` under that method."""
    is_plain, is_subsidised = _is_plain(product), product.subsidised
    for batch in batches:
        assessment = Assessment(batch, product, batch.market.settings.method)
        loan, _, bracket = assessment.purchase
        buys = bracket > 0
        short = shortfalls(assessment)
        outcome = first_barrier(assessment, short) * ~buys + (bracket + (len(BARRIERS) - 1)) * buys
        others: dict[str, Flags | Floats] = {
            "enough_income": ~short.payment,
            "with_base": buys | _base_buyers(assessment),
        }
        subsidy = None
        if is_subsidised and not is_plain:
            subsidy = _with_the_subsidy(assessment)
            others |= _of_those_who_draw(assessment)
        if also_by and batch.market.settings.headline_case in batch.cases and assessment.eligible.any():
            other = assessment.under(also_by)
            others["other_cost"] = other.cost * other.draws
            if batch.of_renters:
                others["other_owners"] = other.is_new_buyer
        yield Standing(batch, assessment.purchase, _cell(assessment, outcome, loan > 0), others, subsidy)


def _cell(assessment: Assessment, outcome: NDArray[Any], borrows: Flags) -> NDArray[np.int16]:
    cell = assessment.batch.kind.astype(np.int16)
    traits: list[NDArray[Any]] = [outcome, assessment.without_subsidy.bracket, borrows, assessment.eligible]
    for trait, size in zip(traits, _SHAPE[1:], strict=True):
        cell = cell * size + trait
    return cell


def _with_the_subsidy(assessment: Assessment) -> Standing:
    """Those who cannot buy with it all count under the last barrier."""
    loan, _, bracket = assessment.if_eligible if assessment.eligible.any() else assessment.without_subsidy
    cell = _cell(assessment, bracket + np.int8(len(BARRIERS) - 1), loan > 0)
    return Standing(assessment.batch, Purchase(*assessment.support[:2], bracket), cell, {})


def _of_those_who_draw(assessment: Assessment) -> dict[str, Flags | Floats]:
    (cost, _, shock, due), draws = assessment.support, assessment.draws
    if shock is None or due is None:
        return {}
    return {
        "traded_down": cost * (draws & assessment.trades_down),
        "shock": shock & draws,
        "due": due * draws,
    }


def _base_buyers(assessment: Assessment) -> Flags:
    batch, base = assessment.batch, assessment.batch.market.study.products[0]
    if batch.base_buyers is None:
        of_base = assessment if assessment.product is base else Assessment(batch, base, assessment.method)
        batch.base_buyers = of_base.purchase.bracket > 0
    return batch.base_buyers


def tally(
    market: Market, product: Product, of: Iterable[Standing] | None = None, prices: TargetPrices | None = None
) -> dict[Case, Tally]:
    """Under the market's weights: of all its households, or of those whose standing is given."""
    sums = {case: Sums() for case in market.study.cases}
    for standing in standings(market.batches, product) if of is None else of:
        of_batch = _sums(standing, market)
        for case in standing.batch.cases:
            sums[case].add(of_batch)
    return {case: Tally(sums[case], market, product, prices or market.prices) for case in market.study.cases}


def _sums(standing: Standing, market: Market) -> Sums:
    rows, income = standing.batch.rows, standing.batch.income
    weight = rows_of(market.weight, rows)
    band = market.income_groups.band.take(rows) * np.int16(CELLS_IN_BAND)
    sums = _in_cells(standing, band, weight)
    sums.subsidy = _in_cells(standing.subsidy, band, weight) if standing.subsidy else None
    for name, amount in standing.others.items():
        sums.others[name] = weighted_sum(weight, amount)
    np.minimum.at(sums.lowest_income, standing.purchase.bracket * (weight > 0), income)
    return sums


def _in_cells(standing: Standing, band: NDArray[np.int16], weight: Floats) -> Sums:
    batch, (loan, power, _) = standing.batch, standing.purchase
    cell, sampled = (band + standing.cell).astype(np.intp), weight > 0
    amounts = (
        weight,
        weight * loan,
        weight * power,
        weight * batch.income,
        None if sampled.all() else sampled,
    )
    sums, rents = Sums(), batch.of_renters
    for row, amount in enumerate(amounts):
        sums.cells[row] = np.bincount(cell, amount, _CELLS)
    if rents:
        sums.cells[-2:] = sums.cells[[0, len(amounts) - 1]]
    if (respondent := batch.market.households.respondent) is not None and sampled.any():
        sums.answers.append((respondent[batch.rows][sampled], cell[sampled], rents))
    return sums
