"""Every indicator's value for every product and case."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from math import nan

from mortaff.model.market import Batch, Market
from mortaff.model.tally import Tally, standings, tally
from mortaff.results.indicators.catalogue import INDICATORS, SHOCK, Indicator, indicators_for
from mortaff.results.indicators.measures import THIN_SAMPLE
from mortaff.study.product import Product
from mortaff.study.settings import Case, Method

# Product name, case and indicator name.
Key = tuple[str, Case, str]


@dataclass(frozen=True)
class Figure:
    value: float
    sampled: float

    @property
    def thin(self) -> bool:
        """It rests on some sampled households, but too few to trust."""
        return self.sampled > 0 and round(self.sampled, 6) < THIN_SAMPLE


BLANK = Figure(nan, nan)


def figure_of(indicator: Indicator, sums: Tally) -> Figure:
    return Figure(indicator.measure.value(sums), indicator.measure.sampled(sums))


def figures_of(
    product: Product, tallies: dict[Case, Tally], only: Collection[str] = INDICATORS
) -> dict[Key, Figure]:
    return {
        (product.name, case, each.name): figure_of(each, sums)
        for case, sums in tallies.items()
        for each in indicators_for(product.subsidised)
        if each.name in only
    }


def by_both_methods(
    market: Market, product: Product, batches: Iterable[Batch]
) -> tuple[dict[Case, Tally], dict[str, float]]:
    """The tallies. And, where the study has a method not chosen, the headline `budget_total` and `new_owners`
    by that, as `other_cost` and `other_owners`."""
    if not (product.subsidised and market.study.has_both_methods):
        return tally(market, product, standings(batches, product)), {}
    tallies = tally(market, product, standings(batches, product, other_method(market.settings.method)))
    sums = tallies[market.settings.headline_case].others
    return tallies, {name: sums[name] for name in ("other_cost", "other_owners")}


def shows_a_shock(figures: dict[Key, Figure]) -> bool:
    return any(name == SHOCK and figure.value > 0 for (_, _, name), figure in figures.items())


def other_method(method: Method) -> Method:
    return "exact" if method == "published" else "published"
