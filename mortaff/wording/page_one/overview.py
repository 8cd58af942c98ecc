"""Page one's table and chart, apart from how a page, a sheet or a terminal draws them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from math import isnan, nan

from mortaff.results.analyses.variants import MONTHS_SAVED, has_cost
from mortaff.results.conclusions import Conclusions, Offer, higher_cost, other_owners, owners_who_move
from mortaff.sentences import WHOLE_PER_CENT, Estimate, Sentence, message
from mortaff.study.declarations import Unit
from mortaff.wording.page_one.answer import buyers_loans
from mortaff.wording.page_one.guessed_savings import SAVED
from mortaff.wording.terms import DESIGNED, terms_in_words

# Under a figure: the same, counted another way.
OR_ELSE = message("or {figure}")
_WITH_SAVINGS = {
    0: Sentence("Can buy with no savings"),
    3: Sentence("Can buy with 3 months' income saved"),
    12: Sentence("Can buy with a year's income saved"),
}
# A bar's label, and the chart's title where it is the longest.
_BARRIERS = {
    # Translators: the label of a bar, of households, and the title of the chart.
    "no_intention": (
        message("Do not intend to move"),
        message("With {name:name}, {buyers:share} of {who} can buy, and {share:share} do not intend to move"),
    ),
    "value_gap": (
        message("Cannot afford a clearly better home"),
        message(
            "With {name:name}, {buyers:share} of {who} can buy, and {share:share} cannot "
            "afford a clearly better home"
        ),
    ),
    "age": (
        message("Are outside the lender's age limits"),
        message(
            "With {name:name}, {buyers:share} of {who} can buy, and {share:share} are outside the age limits"
        ),
    ),
    "credit": (
        message("Are refused for their credit history"),
        message(
            "With {name:name}, {buyers:share} of {who} can buy, and {share:share} are refused "
            "for their credit history"
        ),
    ),
    "down_payment": (
        message("Have the income, but not the cash"),
        message("With {name:name}, {buyers:share} of {who} can buy, and {share:share} lack only the cash"),
    ),
    "income": (
        message("Have the cash, but not the income"),
        message("With {name:name}, {buyers:share} of {who} can buy, and {share:share} lack only the income"),
    ),
    "both": (
        message("Have neither the cash nor the income"),
        message(
            "With {name:name}, {buyers:share} of {who} can buy, and {share:share} lack both cash and income"
        ),
    ),
    "loan_limits": (
        message("Need a loan outside the lender's limits"),
        message(
            "With {name:name}, {buyers:share} of {who} can buy, and {share:share} need a loan "
            "outside its limits"
        ),
    ),
}
# Year 1 must not pass for every year, nor a present value for the cash. By the figure that it stands under:
# another figure, its label, its words there, and the multiple of the first from which it is shown.
_BESIDE_THE_BUDGET = {
    "first_outlay": ("peak_outlay", Sentence("Paid in the dearest year"), message("peak: {figure}"), 1.1),
    # Translators: under a present value, the cash that is paid over all years.
    "committed": ("outlay", Sentence("Paid in all years"), message("in cash: {figure}"), 1.01),
}


@dataclass(frozen=True)
class Measure:
    """A figure for each offer."""

    key: str
    label: Sentence
    unit: Unit
    values: list[Estimate]
    thin: list[bool]
    # The heading that it shares with its neighbours.
    group: Sentence | None = None
    # As `group`, where costs of two kinds are shown: the time that it covers. Rows stand under it too.
    period: Sentence | None = None
    # For one that a page prints in small under the one before: its words, with the slot `figure`.
    template: str = ""
    # Where the survey has no savings: the months of income assumed.
    months: int | None = None
    # Where not, its margins only set how it is rounded.
    is_sampled: bool = True

    @property
    def is_blank(self) -> bool:
        return all(isnan(each.value) for each in self.values)

    @property
    def full_label(self) -> Sentence:
        """For a row, which has no heading over it."""
        label = self.label
        if self.group:
            label = Sentence("{group}: {label}", group=self.group, label=label)
        if self.months is not None:
            label = Sentence("{label}, {saved}", label=label, saved=SAVED[self.months][1])
        return Sentence("    {label}", label=label) if self.template else label


@dataclass(frozen=True)
class Overview:
    title: Sentence
    offers: list[Offer]
    names: list[Sentence]
    terms: list[Sentence]
    measures: list[Measure]
    # Those that a page has no room for, since its answer gives them.
    first_rows: list[Measure]

    @property
    def by_period(self) -> list[tuple[Sentence | None, list[Measure]]]:
        """The rows of a sheet or a terminal, under their headings."""
        rows = groupby((*self.first_rows, *self.measures), lambda each: each.period)
        return [(period, list(measures)) for period, measures in rows]


@dataclass(frozen=True)
class Standing:
    """The chart. Its first bars are of those who can buy."""

    title: Sentence
    bars: list[tuple[Sentence, Estimate]]
    buying: int


def overview(found: Conclusions) -> Overview:
    offers = found.shown
    if found.results.savings:
        title = Sentence("What each product achieves, under three guesses at savings")
        guesses = [
            [
                replace(each, key=f"{each.key}/{months}", months=months)
                for each in _measures(found, [offer.having_saved(months) for offer in offers])
            ]
            for months in MONTHS_SAVED
        ]
        alike = list(zip(*guesses, strict=True))
    else:
        title = Sentence("What each product achieves" if offers[1:] else "What the product achieves")
        alike = [(each,) for each in _measures(found, offers)]
    measures = [each for group in alike if not all(one.is_blank for one in group) for each in group]
    return Overview(
        title,
        offers,
        [DESIGNED if each.is_designed else Sentence("{name}", name=each.product.name) for each in offers],
        [terms_in_words(each.product, found.results.market) for each in offers],
        measures,
        [_income_test(found)] if found.results.savings else [],
    )


def standing(found: Conclusions) -> Standing:
    base, of_renters = found.base, found.has_renters and found.knows_tenure
    share = "renter_buyer_share" if found.has_renters else "buyer_share"
    slots = {"name": base.product.name, "who": Sentence("renters") if of_renters else Sentence("households")}
    if base.by_months:
        bars = [(_WITH_SAVINGS[months], base.having_saved(months)[share]) for months in base.by_months]
        fewest, most = bars[0][1], bars[-1][1]
        template = (
            "With {name:name}, from {fewest:share} to {most:share} of {who} can buy, depending on their "
            "savings"
            if most.value > fewest.value
            else "With {name:name}, {most:share} of {who} can buy, with or without a year's income saved"
        )
        title = Sentence(template, fewest=fewest, most=most, **slots)
        return Standing(title, bars, len(bars))
    buyers = base[share]
    stopped = {each: Estimate(found.standing[each], buyers.margin) for each in found.barriers}
    if stopped:
        title = Sentence(
            _BARRIERS[found.barriers[0]][1], buyers=buyers, share=stopped[found.barriers[0]], **slots
        )
    else:
        title = Sentence(
            "With {name:name}, all renters can buy"
            if of_renters
            else "With {name:name}, all households can buy",
            **slots,
        )
    return Standing(
        title,
        [
            (Sentence("Can buy"), buyers),
            *((Sentence(_BARRIERS[each][0]), one) for each, one in stopped.items()),
        ],
        1,
    )


def _measure(
    offers: list[Offer],
    key: str,
    label: Sentence,
    unit: Unit,
    value: Callable[[Offer], Estimate] | None = None,
    *,
    group: Sentence | None = None,
    under: str = "",
) -> Measure:
    """By default it is the indicator named `key`."""
    values = [value(each) if value else each[key] for each in offers]
    thin = [key in each.thin and "households" not in each.thin for each in offers]
    return Measure(key, label, unit, values, thin, group, template=under)


def _measures(found: Conclusions, offers: list[Offer]) -> Iterator[Measure]:
    apart = found.has_owners and found.has_renters

    def with_base(offer: Offer) -> Estimate:
        if found.results.savings:
            return Estimate(nan)
        either = offer["buyer_share_with_base"]
        return either if either.value > offer["buyer_share"].value + 5e-4 else Estimate(nan)

    can_buy = Sentence("Can buy") if apart else None
    alone = Sentence("Renters who can buy" if found.knows_tenure and not found.has_owners else "Can buy")
    # Translators: "All" is all households, or all buyers.
    yield _measure(offers, "buyer_share", Sentence("All") if apart else alone, Unit.SHARE, group=can_buy)
    yield _measure(
        offers,
        "buyer_share_with_base",
        Sentence("With this or the first product"),
        Unit.SHARE,
        with_base,
        # Translators: the share that can buy with this product or the first.
        under=message("{figure} with either"),
    )
    if apart:
        yield _measure(offers, "renter_buyer_share", Sentence("Renters"), Unit.SHARE, group=can_buy)
    if not (found.subsidies or found.designed):
        yield _measure(
            offers,
            "borrowers",
            Sentence("Buyers with a loan"),
            Unit.COUNT,
            lambda each: Estimate(
                buyers_loans(each)[0], each["households"].value * each["buyer_share"].margin
            ),
        )
        yield _measure(
            offers,
            "lending",
            Sentence("Their loans in all, at most"),
            Unit.MONEY,
            lambda each: Estimate(buyers_loans(each)[1], each["loan_volume"].margin),
        )
        return
    if not found.results.outlook:
        yield from _of_subsidies(found, offers)
        return
    # Each cost stands under a heading that says what time it covers.
    at_once = Sentence("If all who could buy did so today")
    yield from (replace(each, period=at_once) for each in _of_subsidies(found, offers))
    yield from _of_the_outlook(found, offers)


def _of_the_outlook(found: Conclusions, offers: list[Offer]) -> Iterator[Measure]:
    years = found.settings.outlook_years or 1
    period = Sentence.counting("Budget, if open one year", "Budget, if open {count:rows} years", count=years)
    for key, label, unit in (
        ("first_outlay", Sentence("Paid in year\u00a01"), Unit.MONEY),
        ("committed", Sentence("Committed in\u00a0all"), Unit.MONEY),
        (
            "owners_in_all",
            Sentence("New owners") if found.knows_tenure else Sentence("New buyers"),
            Unit.COUNT,
        ),
    ):
        written = Estimate if unit is Unit.MONEY else Estimate.rough
        values, thin = [written(each[key].value) for each in offers], [False] * len(offers)
        yield Measure(key, label, unit, values, thin, period=period, is_sampled=False)
        if key in _BESIDE_THE_BUDGET and not found.results.savings:
            name, label, under, times = _BESIDE_THE_BUDGET[key]
            measure = _measure(offers, name, label, unit, partial(_if_higher, name, key, times), under=under)
            yield replace(measure, period=period, is_sampled=False)


def _if_higher(name: str, than: str, times: float, offer: Offer) -> Estimate:
    value = offer[name].value
    return Estimate(value if value > times * offer[than].value else nan)


def _of_subsidies(found: Conclusions, offers: list[Offer]) -> Iterator[Measure]:
    def higher(offer: Offer) -> Estimate:
        cost = higher_cost(offer.figures, found.budget_for(offer))
        return Estimate(nan if cost is None else cost, offer["budget_total"].margin)

    def owners_otherwise(offer: Offer) -> Estimate:
        own, other = offer["new_owners"].value, offer["other_owners"].value
        # A reader divides the higher cost by the count beside it.
        would_mislead = higher(offer).value > 0 and abs(other - own) > WHOLE_PER_CENT * own
        is_shown = would_mislead or other_owners(offer.figures) is not None
        return Estimate.rough(other) if is_shown else Estimate(nan)

    def each_otherwise(offer: Offer) -> Estimate:
        cost, owners = offer["other_cost"].value, offer["other_owners"].value
        is_shown = owners > 0 and not (isnan(higher(offer).value) and isnan(owners_otherwise(offer).value))
        return Estimate.rough(cost / owners) if is_shown else Estimate(nan)

    def cost(offer: Offer) -> Estimate:
        total = offer["budget_total"]
        # A second loan at the discount rate leaves only rounding.
        is_zero = not has_cost(offer.figures | {"budget_total": abs(total.value)})
        return Estimate(0.0) if offer.product.subsidised and is_zero else total

    def shock(offer: Offer) -> Estimate:
        share = offer["payment_shock_share"].value
        return Estimate(share if share > 0 else nan, WHOLE_PER_CENT)

    def movers(offer: Offer) -> Estimate:
        anywhere = (
            offer.figures,
            *(one for each in found.shown for one in (each.figures, *each.by_months.values())),
        )
        is_shown = offer.product.subsidised and any(map(owners_who_move, anywhere))
        return Estimate.rough(offer.movers) if is_shown else Estimate(nan)

    yield _measure(
        offers,
        "new_owners",
        Sentence("New owners") if found.knows_tenure else Sentence("New buyers"),
        Unit.COUNT,
    )
    yield _measure(
        offers,
        "other_owners",
        Sentence("If counted another way"),
        Unit.COUNT,
        owners_otherwise,
        under=OR_ELSE,
    )
    yield replace(
        _measure(offers, "movers", Sentence("Owners helped to move"), Unit.COUNT, movers), is_sampled=False
    )
    yield _measure(
        offers,
        "budget_total",
        Sentence("Cost, at most" if found.costs_are_ceilings and not found.has_higher_costs else "Cost"),
        Unit.MONEY,
        cost,
    )
    yield _measure(
        offers, "higher_cost", Sentence("To be safe, set aside"), Unit.MONEY, higher, under=OR_ELSE
    )
    yield _measure(
        offers,
        "payment_shock_share",
        Sentence("Recipients over the payment limit later"),
        Unit.SHARE,
        shock,
        under=message("{figure} over the limit later"),
    )
    yield _measure(
        offers,
        "cost_per_new_owner",
        Sentence("Cost per new owner") if found.knows_tenure else Sentence("Cost per new buyer"),
        Unit.MONEY,
    )
    yield _measure(
        offers,
        "higher_each",
        Sentence("If counted another way"),
        Unit.MONEY,
        each_otherwise,
        under=OR_ELSE,
    )


def _income_test(found: Conclusions) -> Measure:
    """What leads where the survey has no savings. A subsidy can raise the loan tested, so it has none."""
    return _measure(
        found.shown,
        "enough_income_share",
        Sentence(
            "Renters with the income for a low-priced home"
            if found.knows_tenure and not found.has_owners
            else "Households with the income for a low-priced home"
        ),
        Unit.SHARE,
        lambda each: Estimate(nan) if each.product.subsidised else each["enough_income_share"],
    )
