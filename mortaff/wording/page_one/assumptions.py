"""What page one's figures mean, and what they assume."""

from collections.abc import Iterator

from mortaff.results.analyses.variants import has_cost, trades_down
from mortaff.results.conclusions import Conclusions, Offer, other_owners
from mortaff.sentences import Estimate, Sentence, message
from mortaff.study.settings import Settings
from mortaff.wording import design_findings
from mortaff.wording.assumed import assumed_answers
from mortaff.wording.cases import has_splitters
from mortaff.wording.costs import the_other_way
from mortaff.wording.later_payments import SECOND_LOANS, falling_due, payment_shock, why_no_cost
from mortaff.wording.page_one import answer, guessed_savings
from mortaff.wording.page_one.by_year import present_values, with_fixed_terms
from mortaff.wording.page_one.price_rise import at_higher_prices
from mortaff.wording.short_terms import ShortTerms
from mortaff.wording.spans import whole_per_cents
from mortaff.wording.terms import name_of

_MOST_NAMED = 2


def definitions(found: Conclusions) -> Iterator[Sentence]:
    """For under the table."""
    base, price = found.base, found.base["low_price"]
    if found.settings.prices_by_group:
        yield Sentence(
            "A household can buy if it can pay for one of the cheapest tenth of homes in its own area or "
            "group."
        )
    elif found.settings.low_price:
        yield Sentence(
            "A household can buy if it can pay for a low-priced home, taken to cost {price:money}.",
            price=price,
        )
    else:
        yield Sentence(
            "A household can buy if it can pay for a home of {price:money}: a tenth of homes cost that or "
            "less.",
            price=price,
        )
    if found.results.case == "trade_up" and found.has_owners:
        gap = ShortTerms(base.product, found.results.market, subsidised=False).said(
            "value_gap", message("{figure} dearer")
        )
        # Translators: {gap} is "20% dearer" or the like.
        yield Sentence(
            "“All” households include owners, who must afford a home {gap} than the one they sell.",
            gap=gap,
        )
    elif found.results.case == "new_purchase" and has_splitters(found.study):
        yield Sentence("Of the owners, only large households that may buy a second home are counted.")
    if found.knows_tenure and found.results.outlook:
        # Shorter, to make room for the budget.
        yield Sentence("Renters own no home. New owners are renters who need the subsidy to buy.")
    elif found.knows_tenure and (found.subsidies or found.designed):
        yield Sentence(
            "Renters are all who own no home. New owners are renters who can buy with the subsidy, and "
            "cannot with the same loan alone. Cost per new owner includes what is paid to those who could "
            "buy anyway."
        )
    elif found.knows_tenure:
        yield Sentence("Renters are all who own no home.")
    if any(one.get("payment_shock_share", 0) > 0 for each in found.shown for one in each.under_any_guess):
        yield Sentence(
            "Recipients are over the limit later if, having borrowed the most allowed, their payments rise "
            "above the lender's limit for today's income. That is no forecast of defaults."
        )
    if found.more_buy_than_have_the_income:
        yield Sentence(
            "Where more can buy than “have the income” above, it is because savings, a subsidy or a home to "
            "sell lower the payments."
        )


def marks(found: Conclusions) -> Iterator[Sentence]:
    """The signs in the printed table. A sheet and a terminal give those figures rows of their own."""
    if found.results.margins and not found.results.savings:
        yield Sentence(
            "± is the 95% margin of error. None is given for the designed subsidy, but its figures are no "
            "surer."
            if found.designed
            else "± is the 95% margin of error."
        )
    is_higher = found.has_higher_costs
    # With an outlook, the figures to budget are in other columns.
    if is_higher and not found.results.outlook:
        yield Sentence(
            "“Or” gives a second case (see “Read with care”): if in doubt, budget the higher cost."
        )
    elif is_higher or any(
        other_owners(figures) is not None for each in found.shown for figures in each.under_any_guess
    ):
        yield Sentence("“Or” gives a second case (see “Read with care”).")


def comparisons(found: Conclusions) -> Iterator[Sentence]:
    """What the table shows besides, and the answer has no room for."""
    design, proposal = found.design, found.proposal
    if found.leads_on_budget and not found.results.savings:
        yield from _cheaper_than_the_lead(found)
        # An outlook needs the room.
        has_room = found.subsidies and not found.results.outlook
        if design and proposal and has_room and found.lead is found.designed:
            yield from design_findings.runners_up(design, proposal)
    if design and not proposal:
        yield design_findings.nothing_found(design)
    if design and proposal and not proposal.leads_whatever_the_savings:
        yield design_findings.depends_on_savings(design, proposal)
    if design and proposal and proposal.fragile_at:
        yield at_higher_prices(found, design, proposal)
    yield from _beyond_the_cost(found)
    yield from guessed_savings.other_loan(found)
    adds_buyers = found.widest_loan and found.widest_loan[1].value and not found.results.savings
    if adds_buyers and (found.subsidies or found.designed) and (said := answer.other_loans(found)):
        yield said
    for offer in found.on_other_terms[:1]:
        template = (
            "The subsidies on other loan terms are each measured against that same loan, not against "
            "{base:name}."
            if found.on_other_terms[1:]
            else "The subsidy of {name:name} is measured against its own loan terms, not against {base:name}."
        )
        yield Sentence(template, name=offer.product.name, base=found.base.product.name)
    if (hidden := len(found.offers) - sum(not each.is_designed for each in found.shown)) > 0:
        yield Sentence("Further products, on the next pages: {hidden:rows}.", hidden=hidden)


def assumptions(found: Conclusions) -> Iterator[Sentence]:
    study, settings = found.study, found.settings
    yield from assumed_answers(study)
    if settings.unreported_savings:
        template = "Households are assumed to have {each:money} more in savings than they report, on average."
        yield Sentence(template, each=Estimate(found.results.market.unreported_savings / study.population))
    yield from _prices(found)
    if settings.use_intention:
        yield Sentence("Only households that say they intend to move are counted as buyers.")
    if (sampled := found.thin_sample) is not None:
        yield answer.thin_sample(found, sampled)
    yield answer.supply(found)
    yield from _methods(found)
    if found.results.outlook:
        yield from present_values(found, found.results.outlook)
        yield from with_fixed_terms(found, found.results.outlook)
        yield from _trading_down(found.first_named)
    else:
        yield _costs(found)


def _trading_down(offer: Offer) -> Iterator[Sentence]:
    """With an outlook there is no line on the costs to say it."""
    guesses = offer.under_any_guess
    if any(map(trades_down, guesses)):
        shares = [
            1 - each["budget_no_trading_down"] / each["budget_total"] for each in guesses if has_cost(each)
        ]
        yield Sentence(
            # Translators: {share} is a percentage, or a range of them.
            "Under {name}, {share} of the cost is for households assumed to buy a cheaper home to qualify.",
            name=name_of(offer),
            share=whole_per_cents(shares),
        )


def _costs(found: Conclusions) -> Sentence:
    if not (found.subsidies or found.designed):
        return Sentence(
            "Loans are ceilings, not forecasts: each household is assumed to borrow all that it can."
        )
    products = [each.product for each in found.shown]
    has_cheaper = any(trades_down(one) for each in found.shown for one in each.under_any_guess)
    if not found.costs_are_ceilings:
        template = (
            "Costs are one-off totals in today's money, not yearly forecasts: they assume that everyone who "
            "could buy does so, in a cheaper home if need be to qualify. Other choices could cost more."
            if has_cheaper
            else "Costs are one-off totals in today's money, not yearly forecasts: they assume that everyone "
            "who could buy does so, at the highest price within reach. Other choices could cost more."
        )
    elif has_cheaper:
        template = (
            "Costs are one-off ceilings in today's money, not yearly forecasts: they assume that everyone "
            "who could buy does so, in a cheaper home if need be to qualify."
        )
    elif any(each.rate_subsidy_years or each.second_loan for each in products):
        template = (
            "Costs are one-off ceilings in today's money, not yearly forecasts: they assume that everyone "
            "who could buy does so, and borrows the most allowed."
        )
    elif any(each.rate_subsidy for each in products):
        template = (
            "Costs are one-off ceilings, not yearly forecasts: they assume that everyone who could buy does "
            "so, and borrows the most allowed. A rate cut's cost covers the whole life of the loans, in "
            "today's money."
        )
    else:
        template = (
            "Costs are one-off ceilings, not yearly forecasts: they assume that everyone who could buy does "
            "so, and borrows the most allowed."
        )
    if any(each.second_loan for each in products):
        return Sentence("{costs} {second}", costs=Sentence(template), second=SECOND_LOANS)
    return Sentence(template)


def _beyond_the_cost(found: Conclusions) -> Iterator[Sentence]:
    """The table gives every jump in payments, so only the lead's is put in a sentence."""
    for offer in found.unranked[:_MOST_NAMED]:
        yield why_no_cost(offer.product, name_of(offer), *offer.under_any_guess)
    if found.lead and not found.results.savings:
        yield from payment_shock(found.lead.product, name_of(found.lead), found.lead.figures)
    due = [
        said
        for each in found.shown
        for said in falling_due(
            name_of(each),
            max(each.under_any_guess, key=lambda figures: figures.get("second_loan_due", 0.0)),
            guessed=bool(each.by_months),
        )
    ]
    yield from due[:_MOST_NAMED]


def _cheaper_than_the_lead(found: Conclusions) -> Iterator[Sentence]:
    """The most for a budget need not be the cheapest for each, and the table shows as much."""
    lead, budget = found.lead, found.settings.subsidy_budget or 0.0
    if lead is None or lead.helps_at_no_cost or not found.ranking.leaders:
        return
    cheapest = found.leaders[0]
    if cheapest["cost_per_new_owner"].value >= lead["cost_per_new_owner"].value:
        return
    if cheapest["budget_total"].value > budget:
        template = "{name:name} costs less for each new owner, but more than the budget in all."
    elif cheapest["new_owners"].value < lead["new_owners"].value:
        template = "{name:name} costs less for each new owner, but makes fewer."
    else:
        template = (
            "If the aim is new owners, {name:name} does better: it makes at least as many, for less each."
        )
    yield Sentence(template, name=cheapest.product.name)


def _prices(found: Conclusions) -> Iterator[Sentence]:
    settings, checks = found.settings, found.study.checks
    if settings.low_price:
        yield Sentence("The price of a low-priced home was set by the analyst.")
    elif found.prices_are_owners_values and any(each.field == "dwelling_value" for each in checks.assumed):
        yield Sentence("Home prices rest on assumed home values, not on sales.")
    elif found.prices_are_owners_values:
        yield Sentence("Home prices are what owners say their homes are worth, not prices of sales.")
    is_of_the_survey = found.prices_are_owners_values and not settings.low_price
    yield from _changes_since_the_survey(settings, prices_are_of_the_survey=is_of_the_survey)
    if checks.estimates and checks.estimates.estimated and found.results.case == "trade_up":
        share = checks.estimates.estimated / found.study.households.owner.sum()
        yield Sentence(
            "For {share:share} of the owners surveyed, the home's value is estimated from sales.",
            share=Estimate(share, 1),
        )


def _changes_since_the_survey(settings: Settings, *, prices_are_of_the_survey: bool) -> list[Sentence]:
    if settings.income_change and settings.price_change:
        template = (
            "In the time since the survey, incomes and any savings are assumed to have changed by "
            "{incomes:change}, and all home prices and values by {prices:change}."
        )
    elif settings.income_change:
        template = (
            "In the time since the survey, incomes and any savings are assumed to have changed by "
            "{incomes:change}, but home prices not at all."
            if prices_are_of_the_survey
            else "In the time since the survey, incomes and any savings are assumed to have changed by "
            "{incomes:change}."
        )
    elif settings.price_change:
        template = (
            "In the time since the survey, all home prices and values are assumed to have changed by "
            "{prices:change}."
        )
    else:
        return []
    return [Sentence(template, incomes=settings.income_change, prices=settings.price_change)]


def _methods(found: Conclusions) -> Iterator[Sentence]:
    """Of the subsidy on which the two differ most."""
    differing = [
        (offer, figures, months)
        for offer in found.shown
        for months, figures in (offer.by_months or {-1: offer.figures}).items()
        if offer.product.subsidised and found.differs_by_method(figures, offer)
    ]
    if not differing:
        return
    offer, figures, months = max(
        differing,
        key=lambda each: (each[0] is found.lead, abs(each[1]["budget_total"] - each[1]["other_cost"])),
    )
    said = the_other_way(
        offer.product, found.settings.method, name_of(offer), figures, offer["budget_total"].margin
    )
    if offer.by_months:
        # Translators: {saved} is "with no savings" or the like: the guess that the figures before rest on.
        said = Sentence("{said} That is {saved}.", said=said, saved=guessed_savings.SAVED[months][1])
    if found.lead and found.lead is not offer:
        said = Sentence("{said} That does not apply to {name}.", said=said, name=name_of(found.lead))
    yield said
