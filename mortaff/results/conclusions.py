"""What the results support: the decisions behind page one, with none of its words."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from math import nan

from mortaff.model.barriers import BARRIERS
from mortaff.model.brackets import BRACKETS
from mortaff.model.tally import Who, standings, tally
from mortaff.results.analyses.designer import Proposal
from mortaff.results.analyses.variants import (
    Figures,
    figures_on,
    helps_at_no_cost,
    with_counts,
    with_dearer_homes,
)
from mortaff.results.doubts import WeighedDoubt
from mortaff.results.indicators.catalogue import INDICATORS, indicators_for
from mortaff.results.ranking import Ranking, rank_subsidies
from mortaff.results.results import METHODS_DIFFER, Results
from mortaff.results.term_spans import alike_unsubsidised
from mortaff.sentences import WHOLE_PER_CENT, Estimate
from mortaff.study.checks import Assumed
from mortaff.study.product import Product

# Assumed, these can overturn the answer. The gravest is first.
_DECISIVE = ("income", "savings", "dwelling_value")
# Given to two digits where they are fitted or guessed.
_ROUGH = ("new_owners", "new_buyers", "cost_per_new_owner")
# Another subsidy is named once it brings in over this multiple of the lead's households.
_MORE = 1.1


@dataclass(frozen=True)
class Offer:
    """A product, or the designer's proposal, with its figures in the headline case."""

    product: Product
    figures: Figures
    margins: Figures
    # Where the survey has no savings: its figures by months saved.
    by_months: dict[int, Figures]
    # The indicators that rest on too few sampled households.
    thin: Collection[str] = ()
    is_designed: bool = False

    def __getitem__(self, name: str) -> Estimate:
        return Estimate(self.figures.get(name, nan), self.margins.get(name, nan))

    @property
    def movers(self) -> float:
        return owners_who_move(self.figures)

    @property
    def under_any_guess(self) -> list[Figures]:
        return list(self.by_months.values()) or [self.figures]

    @property
    def helps_at_no_cost(self) -> bool:
        return any(map(helps_at_no_cost, self.under_any_guess))

    def is_no_dearer_by_year(self, other: "Offer") -> bool:
        """For each new owner, over the outlook's years."""
        return (
            self["committed"].value * other["owners_in_all"].value
            <= other["committed"].value * self["owners_in_all"].value
        )

    def having_saved(self, months: int) -> "Offer":
        """A guess at savings supports whole per cent, and counts to two digits."""
        figures = self.by_months[months]
        margins = {name: WHOLE_PER_CENT for name in figures if name.endswith(("_share", "_with_base"))}
        margins |= {name: Estimate.rough(figures[name]).margin for name in _ROUGH if name in figures}
        return Offer(self.product, figures, margins, {}, is_designed=self.is_designed)


def owners_who_move(figures: Figures) -> float:
    """New buyers that own a home already."""
    movers = figures.get("new_buyers", 0.0) - figures.get("new_owners", 0.0)
    return movers if movers > 1e-9 * figures["households"] else 0.0


def higher_cost(figures: Figures, budget: float | None = None) -> float | None:
    """The cost under the other method, where that is over 5% higher or breaks the budget."""
    own, other = figures.get("budget_total", nan), figures.get("other_cost", nan)
    return (
        other
        if other > own * (1 + METHODS_DIFFER) or (budget and own <= budget < other * (1 - 1e-9))
        else None
    )


def other_owners(figures: Figures) -> float | None:
    """The new owners under the other method, where they differ by over 5%."""
    own, other = figures.get("new_owners", nan), figures.get("other_owners", nan)
    return other if abs(own - other) > METHODS_DIFFER * min(own, other) else None


class Conclusions:
    def __init__(self, results: Results, most_products: int) -> None:
        self._most_products = most_products
        self.results, self.study, self.settings = results, results.study, results.settings
        self.offers = {product: self._with_outlook(self._offer(product)) for product in results.products}
        self.base = self.offers[results.products[0]]
        self.subsidies = [self.offers[product] for product in results.subsidised]
        self.design = results.design
        self.proposal: Proposal | None = results.design.proposal if results.design else None

    @property
    def has_households(self) -> bool:
        return self.base["households"].value > 0

    @property
    def knows_tenure(self) -> bool:
        return self.study.knows_tenure

    @cached_property
    def has_owners(self) -> bool:
        """Among the headline case's households."""
        batches = self.results.market.batches_of(self.results.case)
        return any(not batch.of_renters and batch.weight.any() for batch in batches)

    @property
    def has_renters(self) -> bool:
        return self.base["renter_buyer_share"].value >= 0

    @cached_property
    def ranking(self) -> Ranking:
        return rank_subsidies(self.results, {each.product.name: each.figures for each in self.subsidies})

    @property
    def unranked(self) -> list[Offer]:
        """The subsidies that show no cost, with the most new owners first."""
        free = (each for each in self.subsidies if each.helps_at_no_cost)
        return sorted(free, key=lambda each: -max(one["new_owners"] for one in each.under_any_guess))

    @property
    def costs_are_ceilings(self) -> bool:
        return all(each.product.budget_is_a_ceiling and not each.helps_at_no_cost for each in self.shown)

    @property
    def has_higher_costs(self) -> bool:
        """By the other method, for any subsidy shown."""
        return any(
            higher_cost(figures, self.budget_for(each))
            for each in self.shown
            for figures in each.under_any_guess
        )

    @cached_property
    def designed(self) -> Offer | None:
        if not self.proposal:
            return None
        design = self.proposal.design
        # It has no margins, but is no surer than the products that have.
        margins = {name: self.base[name].margin for name in ("buyer_share", "renter_buyer_share")}
        for name in _ROUGH:
            margins[name] = Estimate.rough(design.figures[name]).margin
        offer = Offer(design.product, design.figures, margins, self.proposal.by_months, is_designed=True)
        return self._with_outlook(offer)

    @cached_property
    def lead(self) -> Offer | None:
        """What the answer names: the most for the budget if there is one, and else the one cheapest
        subsidy."""
        if self.leads_on_budget:
            return (
                self.offers[self.proposal.rival] if self.proposal and self.proposal.rival else self.designed
            )
        return self.leaders[0] if len(self.leaders) == 1 and not self.ranking.reason else self._only_subsidy

    @cached_property
    def rival_by_year(self) -> Offer | None:
        """The lead is ranked as if all bought today, and the outlook's years may favour another."""
        lead, budget = self.lead, self.settings.subsidy_budget
        if not (self.results.outlook and lead) or self.results.savings:
            return None
        rivals = (
            each
            for each in self.shown
            if each["owners_in_all"].value > lead["owners_in_all"].value * _MORE
            and (each["committed"].value <= budget if budget else each.is_no_dearer_by_year(lead))
        )
        return max(rivals, key=lambda each: each["owners_in_all"].value, default=None)

    @property
    def leads_with_the_years(self) -> bool:
        """With nothing to rank, the answer is the budget: the one-off cost would be quoted in its place."""
        offer = self._only_subsidy
        if not (self.results.outlook and offer) or offer.helps_at_no_cost:
            return False
        guesses = offer.under_any_guess
        is_uncertain = any(self.differs_by_method(each, offer) for each in guesses)
        return any(each["owners_in_all"] > 0 for each in guesses) and not is_uncertain

    @property
    def first_named(self) -> Offer:
        """Of a study that has a subsidy or a design."""
        return next(filter(None, [self.lead, *self.leaders, *self.subsidies, self.designed]))

    @cached_property
    def rival_at_higher_prices(self) -> Figures:
        """Of `rival_by_year`, at the rise that undoes the design. It takes a run of the model."""
        rival, rise = self.rival_by_year, self.proposal and self.proposal.fragile_at
        assert rival and rise  # noqa: PT018
        return figures_on(with_dearer_homes(self.results.market, rise), rival.product)

    @property
    def _only_subsidy(self) -> Offer | None:
        return self.subsidies[0] if len(self.subsidies) == 1 and not self.designed else None

    @property
    def leaders(self) -> list[Offer]:
        return list(map(self.offer_of, self.ranking.leaders))

    def offer_of(self, product: Product) -> Offer:
        return self.designed if self.designed and product is self.designed.product else self.offers[product]

    @property
    def leads_on_budget(self) -> bool:
        proposal = self.proposal
        return bool(
            proposal and proposal.leads_whatever_the_savings and not (proposal.rival and self.results.savings)
        )

    @cached_property
    def widest_for_renters(self) -> tuple[Offer, int] | None:
        """With no savings: the unsubsidised loan and the months saved at which it beats the base by most."""
        gains = [
            (figures["renter_buyer_share"] - self.base.by_months[months]["renter_buyer_share"], each, months)
            for each in self.offers.values()
            if not each.product.subsidised
            for months, figures in each.by_months.items()
        ]
        gain, loan, months = max(gains, key=lambda each: each[0], default=(nan, self.base, 0))
        return (loan, months) if gain >= 0.01 else None

    @cached_property
    def widest_loan(self) -> tuple[Offer, Estimate] | None:
        """The other unsubsidised product that adds most buyers to the base's, and the share that it adds."""
        loans = [
            each for each in self.offers.values() if each is not self.base and not each.product.subsidised
        ]
        if not loans:
            return None
        widest = max(loans, key=lambda each: each["buyer_share_with_base"].value)
        added, margins = (
            widest["buyer_share_with_base"].value - self.base["buyer_share"].value,
            self.results.margins,
        )
        key = widest.product.name, self.results.case, "buyer_share_with_base"
        return widest, Estimate(
            added if added > 1e-12 else 0.0, margins.difference(key)[1] if margins else nan
        )

    @cached_property
    def shown(self) -> list[Offer]:
        """The first products, with room made for any that the answer names; and then the design."""
        named = [
            self.base,
            self.lead,
            self.widest_loan and self.widest_loan[0],
            *self.leaders[:3],
            *self.unranked[:1],
        ]
        products = [each.product for each in (*named, *self.offers.values()) if each and not each.is_designed]
        kept = list(dict.fromkeys(products))[: self._most_products]
        return [
            *(each for product, each in self.offers.items() if product in kept),
            *filter(None, [self.designed]),
        ]

    @cached_property
    def standing(self) -> dict[str, float]:
        """Under the base: the shares of renters that buy, and that each barrier stops. With none, of all."""
        sums = tally(self.results.market, self.base.product)[self.results.case]
        quantity = "renters" if self.has_renters else "households"
        outcomes = {"buyers": BRACKETS[1:], **{barrier: (barrier,) for barrier in BARRIERS}}
        return {
            name: sums.total(quantity, Who(outcome=each)) / sums.total(quantity, Who())
            for name, each in outcomes.items()
        }

    @cached_property
    def renters_with_income(self) -> float:
        """The `enough_income_share` of renters, under the base."""
        market = self.results.market
        batches = [batch for batch in market.batches_of(self.results.case) if batch.of_renters]
        sums = tally(market, self.base.product, standings(batches, self.base.product))[self.results.case]
        return INDICATORS["enough_income_share"].measure.value(sums)

    @property
    def more_buy_than_have_the_income(self) -> bool:
        """Under some guess at savings, so that page one's table seems to contradict its answer."""
        if not self.results.savings:
            return False
        tests = {"buyer_share": self.base["enough_income_share"].value}
        if self.has_renters:
            tests["renter_buyer_share"] = self.renters_with_income
        guesses = [figures for each in self.shown for figures in each.by_months.values()]
        return any(each[name] > share + 1e-9 for each in guesses for name, share in tests.items())

    @property
    def barriers(self) -> list[str]:
        """Those that stop anyone, the commonest first."""
        return sorted(
            (each for each in BARRIERS if self.standing[each] > 0), key=lambda each: -self.standing[each]
        )

    @property
    def open_doubts(self) -> list[WeighedDoubt]:
        return [each for each in self.results.weighed_doubts if not each.confirmed]

    @property
    def decisive_assumption(self) -> Assumed | None:
        matters = [name for name in _DECISIVE if name != "dwelling_value" or self._values_matter]
        assumed = {each.field: each for each in self.study.checks.assumed}
        return next((assumed[name] for name in matters if name in assumed), None)

    @property
    def thin_sample(self) -> float | None:
        """The sampled households behind the answer, where they are too few."""
        figure = self.results.figure(self.base.product, "households")
        if not figure.thin and self.lead and not self.lead.is_designed and not self.results.savings:
            figure = self.results.figure(self.lead.product, "new_owners")
        return figure.sampled if figure.thin else None

    @property
    def prices_are_owners_values(self) -> bool:
        return self.study.prices is None and bool(self.results.market.prices.sampled)

    @property
    def on_other_terms(self) -> list[Offer]:
        """The subsidies whose loan is not the base's, so that their new buyers are not all new to the
        market."""
        return [each for each in self.subsidies if not alike_unsubsidised(each.product, self.base.product)]

    def budget_for(self, offer: Offer) -> float | None:
        """The budget that it is said to keep within, if it is."""
        return (
            self.settings.subsidy_budget
            if offer.is_designed or (offer is self.lead and self.leads_on_budget)
            else None
        )

    def differs_by_method(self, figures: Figures, offer: Offer) -> bool:
        is_lower = figures["budget_total"] > figures.get("other_cost", nan) * (1 + METHODS_DIFFER)
        is_higher = higher_cost(figures, self.budget_for(offer)) is not None
        return is_lower or is_higher or other_owners(figures) is not None

    @property
    def _values_matter(self) -> bool:
        return self.results.case == "trade_up" or self.prices_are_owners_values

    def _with_outlook(self, offer: Offer) -> Offer:
        outlook, product = self.results.outlook, offer.product
        if not (outlook and product.subsidised):
            return offer
        by_months = {
            months: figures | outlook.by_savings[months].courses[product].figures
            for months, figures in offer.by_months.items()
        }
        return replace(offer, figures=offer.figures | outlook.courses[product].figures, by_months=by_months)

    def _offer(self, product: Product) -> Offer:
        results, key = self.results, (product.name, self.results.case)
        figures = with_counts(
            {
                each.name: results.figure(product, each.name).value
                for each in indicators_for(product.subsidised)
            }
        )
        margins = {name: results.margins.margin((*key, name)) for name in figures} if results.margins else {}
        if product.subsidised:
            figures |= results.other_figures.get(product.name, {})
            margins["new_buyers"] = margins.get("access_gain", nan) * figures["households"]
        thin = [name for name in figures if results.figure(product, name).thin]
        return Offer(
            product, figures, margins, results.savings.figures[product.name] if results.savings else {}, thin
        )
