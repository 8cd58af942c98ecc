"""The budget by year: those who will buy, and when the money leaves."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from mortaff.arrays import Floats
from mortaff.errors import InputError
from mortaff.model.assessment import Assessment
from mortaff.model.cash_flows import cash_flows
from mortaff.model.market import Market
from mortaff.progress import Progress, silent
from mortaff.results.analyses.variants import Figures, by_savings_table, with_savings
from mortaff.results.tables import Table, labelled
from mortaff.sentences import message
from mortaff.study.declarations import Unit
from mortaff.study.product import Product

# The table's columns after the product and the year.
COLUMNS = {
    "recipients": (message("Recipients"), Unit.COUNT),
    "new_buyers": (message("New buyers"), Unit.COUNT),
    "committed": (message("Committed, as a present value"), Unit.MONEY),
    "outlay": (message("Cash paid out"), Unit.MONEY),
    "receipts": (message("Cash paid back"), Unit.MONEY),
}
_ROUNDING = 1 + 1e-12


@dataclass(frozen=True)
class Course:
    """One product's figures, each by year from the first to that of the last payment."""

    recipients: Floats
    new_buyers: Floats
    new_owners: Floats
    committed: Floats
    outlay: Floats
    receipts: Floats
    # The recipients for whom `yearly_budget` leaves nothing.
    turned_away: Floats
    # Of eligible buyers, the share that is served in year 1.
    first_take_up: float

    @property
    def years(self) -> int:
        return len(self.outlay)

    @property
    def claimants(self) -> Floats:
        return self.recipients + self.turned_away

    @property
    def dearest_year(self) -> int:
        """The first, where several cost the same."""
        return int(np.argmax(self.outlay * _ROUNDING >= self.outlay.max())) + 1

    @property
    def last_outlay_year(self) -> int:
        return len(np.trim_zeros(self.outlay, "b"))

    @property
    def figures(self) -> Figures:
        """For page one."""
        return {
            "first_outlay": float(self.outlay[0]),
            "peak_outlay": float(self.outlay.max()),
            "outlay": float(self.outlay.sum()),
            "committed": float(self.committed.sum()),
            "owners_in_all": float(self.new_owners.sum()),
        }

    @property
    def capped_years(self) -> list[int]:
        return (np.flatnonzero(self.turned_away) + 1).tolist()


@dataclass(frozen=True)
class Outlook:
    """In the headline case."""

    purchase_rate: float
    courses: dict[Product, Course]
    # Where the survey has no savings: the same by months saved.
    by_savings: dict[int, "Outlook"] = field(default_factory=dict)

    @property
    def guesses(self) -> dict[int | None, "Outlook"]:
        """By months saved, or under None where the survey has savings."""
        return dict(self.by_savings.items()) or {None: self}

    def tables(self, products: Sequence[Product]) -> list[Table]:
        rows = [
            (product.name, year + 1, *(getattr(self.courses[product], name)[year] for name in COLUMNS))
            for product in products
            for year in range(self.courses[product].years)
        ]
        labels = {name: label for name, (label, _) in COLUMNS.items()}
        table = labelled(
            "outlook", pd.DataFrame(rows, columns=["product", "year", *COLUMNS]), year="Year", **labels
        )
        guessed = {months: each.tables(products)[0] for months, each in self.by_savings.items()}
        return [table, *([by_savings_table(guessed)] if guessed else [])]


@dataclass
class _Intake:
    """A year's buyers, were all who could buy to do so and claim."""

    recipients: float = 0.0
    new_buyers: float = 0.0
    new_owners: float = 0.0
    committed: float = 0.0
    # By year since the purchase.
    outlay: Floats = field(default_factory=lambda: np.zeros(1))
    receipts: Floats = field(default_factory=lambda: np.zeros(1))

    def add(self, assessed: Assessment) -> None:
        if not assessed.draws.any():
            return
        flows, new = cash_flows(assessed), float(assessed.batch.weight[assessed.is_new_buyer].sum())
        self.recipients += flows.recipients
        self.new_buyers += new
        self.new_owners += new * assessed.batch.of_renters
        self.committed += float(assessed.spending.sum())
        self.outlay, self.receipts = _added(self.outlay, flows.cut), _added(self.receipts, flows.repaid)
        self.outlay[0] += flows.at_purchase


def outlook(market: Market, products: Sequence[Product], progress: Progress = silent) -> Outlook:
    guessed = {months: _outlook(each, products, progress) for months, each in with_savings(market).items()}
    return replace(guessed[0], by_savings=guessed) if guessed else _outlook(market, products, progress)


def purchase_rate(market: Market) -> float:
    settings, study = market.settings, market.study
    if not settings.yearly_purchases:
        assert settings.purchase_rate
        return settings.purchase_rate
    base = study.products[0]
    able = sum(
        float(batch.weight[Assessment(batch, base, settings.method).without_subsidy.bracket > 0].sum())
        for batch in market.batches_of(settings.headline_case)
    )
    if settings.yearly_purchases > able * _ROUNDING:
        why = " The survey has no savings, so it finds few who can." * study.lacks_savings
        raise study.refusal(
            "yearly_purchases",
            f"{settings.yearly_purchases:,.0f} purchases a year are more than the {able:,.0f} "
            f'households that can buy with "{base.name}" and no subsidy: a rate of over 100%.{why} Count '
            "only the headline case's purchases, check population, or clear this and type a purchase_rate.",
        )
    return min(settings.yearly_purchases / able, 1.0)


def _outlook(market: Market, products: Sequence[Product], progress: Progress) -> Outlook:
    settings, rate = market.settings, purchase_rate(market)
    progress("Outlook: year 1")
    years = [_intakes(market, products)]
    for year in range(2, (settings.outlook_years or 1) + 1):
        if not (settings.income_trend or settings.price_trend):
            years.append(years[0])
            continue
        progress(f"Outlook: year {year}")
        incomes, prices = (
            (1 + trend) ** (year - 1) for trend in (settings.income_trend, settings.price_trend)
        )
        try:
            years.append(_intakes(market.grown(incomes, prices), products))
        except InputError as error:
            raise error.after(f"This is in year {year} of the outlook.") from error
    courses = zip(products, zip(*years, strict=True), strict=True)
    return Outlook(rate, {product: _course(intakes, rate, market) for product, intakes in courses})


def _intakes(market: Market, products: Sequence[Product]) -> list[_Intake]:
    intakes = [_Intake() for _ in products]
    for batch in market.passing_through(market.settings.headline_case):
        for product, intake in zip(products, intakes, strict=True):
            intake.add(Assessment(batch, product, market.settings.method))
    return intakes


def _course(intakes: Sequence[_Intake], rate: float, market: Market) -> Course:
    wanted, most = rate * market.settings.take_up, market.settings.yearly_budget or np.inf
    # f: the share of each year's possible buyers who are served.
    shares = [
        most / each.committed if wanted * each.committed > most * _ROUNDING else wanted for each in intakes
    ]
    outlay = receipts = np.zeros(len(intakes))
    for year, (share, intake) in enumerate(zip(shares, intakes, strict=True)):
        outlay = _added(outlay, share * intake.outlay, year)
        receipts = _added(receipts, share * intake.receipts, year)
    years = max(len(intakes), *(len(np.trim_zeros(each, "b")) for each in (outlay, receipts)))

    def by_year(values: Floats) -> Floats:
        return _added(np.zeros(years), values[:years])

    def served(name: str, part: Floats) -> Floats:
        return by_year(part * [getattr(each, name) for each in intakes])

    f = np.array(shares)
    return Course(
        served("recipients", f),
        served("new_buyers", f),
        served("new_owners", f),
        served("committed", f),
        by_year(outlay),
        by_year(receipts),
        served("recipients", wanted - f),
        shares[0] / rate,
    )


def _added(total: Floats, more: Floats, later: int = 0) -> Floats:
    """Lengthened as far as `more` needs, which starts so many years later."""
    result = np.zeros(max(len(total), later + len(more)))
    result[: len(total)] = total
    result[later : later + len(more)] += more
    return result
