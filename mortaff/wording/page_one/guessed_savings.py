"""The answer for a survey with no savings, which must hold under three guesses at them."""

from collections.abc import Iterator
from math import isfinite, nan

from mortaff.results.analyses.variants import has_cost
from mortaff.results.conclusions import Conclusions, Offer
from mortaff.sentences import Estimate, Sentence, together
from mortaff.wording.costs import bounded_cost, cost_in_words, cost_of
from mortaff.wording.later_payments import GRAVE_SHOCK, when_payments_jump
from mortaff.wording.page_one.by_year import budget_in_words
from mortaff.wording.spans import whole_per_cents
from mortaff.wording.terms import name_of, subsidy_in_words

# With new owners this many times apart, the guesses cannot tell whether a subsidy is worth its cost.
_FAR_APART = 2
# By months saved: to open a sentence, to go inside one, and for a table.
SAVED = {
    # Translators: "With ..." opens a sentence as {saved}, and "with ..." stands inside one. "None", "3
    # months" and "A year" say in a table how much income is saved.
    0: (Sentence("With no savings"), Sentence("with no savings"), Sentence("None")),
    3: (
        Sentence("With 3 months' income saved"),
        Sentence("with 3 months' income saved"),
        Sentence("3 months"),
    ),
    12: (Sentence("With a year's income saved"), Sentence("with a year's income saved"), Sentence("A year")),
}


def answer(found: Conclusions) -> Iterator[Sentence]:
    yield _who_has_the_income(found)
    if found.results.outlook and found.leads_with_the_years:
        yield budget_in_words(found, found.results.outlook)
        yield from _between_the_guesses(found.first_named, "outlay", "owners_in_all")
    elif found.lead:
        yield from _whatever_the_savings(found, found.lead)
    elif found.ranking.leaders:
        yield Sentence(
            "The figures cannot choose between the subsidies, whatever households have saved."
            if all(len(each) != 1 for each in found.ranking.by_months.values())
            else "Find out what renters have saved before choosing: which subsidy is best depends on it."
        )
    elif found.unranked:
        yield from _whatever_the_savings(found, found.unranked[0])
    elif found.subsidies:
        yield Sentence("None of the subsidies makes a new owner, under any of three guesses at savings.")


def under_each_guess(found: Conclusions) -> Iterator[Sentence]:
    """Where no subsidy leads under all three."""
    for months, leaders in found.ranking.by_months.items() if found.leaders and not found.lead else ():
        saved = SAVED[months][0]
        if not leaders:
            template = (
                "{saved}, no subsidy that shows a cost makes a new owner."
                if found.unranked
                else "{saved}, none of the subsidies makes a new owner."
            )
            yield Sentence(template, saved=saved)
            continue
        if leaders[1:]:
            offers = [found.offer_of(each).having_saved(months) for each in leaders]
            template = (
                "{saved}, a new owner costs more than a low-priced home, whichever subsidy is chosen."
                if all(map(_costs_more_than_a_home, offers))
                else "{saved}, the figures cannot choose between {names}."
            )
            yield Sentence(template, saved=saved, names=together([name_of(each) for each in offers[:3]]))
            continue
        offer = found.offer_of(leaders[0]).having_saved(months)
        if _costs_more_than_a_home(offer):
            template = (
                "{saved}, a new owner costs more than a low-priced home: {each:money} at best, with {name}."
            )
        else:
            template = "{saved}, {name} is the best value: {owners:count} new owners, for {cost}."
        yield Sentence(
            template,
            saved=saved,
            name=name_of(offer),
            owners=offer["new_owners"],
            cost=cost_in_words(offer),
            each=offer["cost_per_new_owner"],
        )


def _costs_more_than_a_home(offer: Offer) -> bool:
    """For each new owner, under each method that the study has."""
    price = offer["low_price"].value
    counts = (("budget_total", "new_owners"), ("other_cost", "other_owners"))
    return all(
        offer[cost].value > price * offer[owners].value for cost, owners in counts if cost in offer.figures
    )


def who_gains(offer: Offer) -> Iterator[Sentence]:
    paid = [each for each in offer.by_months.values() if has_cost(each)]
    if paid:
        yield Sentence(
            "Under {name}, the poorest fifth of households gets {first} of the money, and the next fifth "
            "gets {second}. Across all incomes, {unmoved} goes to those who could buy anyway, depending on "
            "savings.",
            name=name_of(offer),
            first=whole_per_cents([each["budget_q1"] / each["budget_total"] for each in paid]),
            second=whole_per_cents([each["budget_q2"] / each["budget_total"] for each in paid]),
            unmoved=whole_per_cents([each["already_able_share"] for each in paid]),
        )


def grave_shock(found: Conclusions) -> Iterator[Sentence]:
    """It stands beside the risk that the guesses are wrong."""
    for offer in [found.lead] if found.lead else found.leaders:
        shares = [each.get("payment_shock_share", nan) for each in offer.by_months.values()]
        if any(each >= GRAVE_SHOCK for each in shares):
            yield Sentence(
                "Under {name}, if all borrow the most allowed, {share} of recipients would face payments "
                "above the lender's limit for today's income {when}.",
                name=name_of(offer),
                share=whole_per_cents([each for each in shares if isfinite(each)]),
                when=when_payments_jump(offer.product),
            )
            return


def other_loan(found: Conclusions) -> Iterator[Sentence]:
    if found.widest_for_renters:
        loan, months = found.widest_for_renters
        yield Sentence(
            "{saved}, {name:name} needs no subsidy to let {share:share} of renters buy, against "
            "{before:share} with {base:name}.",
            saved=SAVED[months][0],
            name=loan.product.name,
            base=found.base.product.name,
            share=loan.having_saved(months)["renter_buyer_share"],
            before=found.base.having_saved(months)["renter_buyer_share"],
        )


def _who_has_the_income(found: Conclusions) -> Sentence:
    if not (found.has_renters and found.knows_tenure):
        template = (
            "With {name:name} and only its smallest down payment, {all:share} of households have the income "
            "for a low-priced home, but the survey cannot tell who has the cash."
        )
    elif found.results.case == "trade_up" and found.has_owners:
        template = (
            "With {name:name} and only its smallest down payment, {all:share} of households and "
            "{renters:share} of renters have the income for a low-priced home, but the survey cannot "
            "tell who has the cash."
        )
    else:
        template = (
            "With {name:name} and only its smallest down payment, {renters:share} of renters have the "
            "income for a low-priced home, but the survey cannot tell who has the cash."
        )
    everyone = found.base["enough_income_share"]
    renters = Estimate(found.renters_with_income, everyone.margin)
    return Sentence(template, name=found.base.product.name, all=everyone, renters=renters)


def _whatever_the_savings(found: Conclusions, offer: Offer) -> Iterator[Sentence]:
    owners = [figures["new_owners"] for figures in offer.by_months.values()]
    costs = sorted(offer.by_months.values(), key=lambda figures: figures["budget_total"])
    budget = found.settings.subsidy_budget
    if offer.helps_at_no_cost:
        template = (
            "Depending on savings, {terms} would make {fewest:count} to {most:count} new owners, and cost "
            "{bounded}."
        )
    elif found.leads_on_budget:
        template = (
            "{name} does most for a budget of {budget:money} under all three guesses at savings: {terms} "
            "would make {fewest:count} to {most:count} new owners, and cost {least:money} to {dearest}."
        )
    elif not any(owners):
        template = "{name} makes no new owner under any of three guesses at savings, and costs {bounded}."
    elif len(found.subsidies) + bool(found.designed) > 1:
        template = (
            "{name} costs least per new owner under all three guesses at savings: {terms} would make "
            "{fewest:count} to {most:count} new owners, and cost {least:money} to {dearest}."
        )
    else:
        template = (
            "Depending on savings, {terms} would make {fewest:count} to {most:count} new owners, and cost "
            "{least:money} to {dearest}."
        )
    terms = subsidy_in_words(offer.product, found.settings.method, found.results.market)
    yield Sentence(
        template,
        name=name_of(offer),
        # A programme's terms would bury two ranges, and the table gives them.
        terms=terms if offer.product.is_plain or "{name}" in template else name_of(offer),
        budget=budget,
        fewest=Estimate.rough(min(owners)),
        most=Estimate.rough(max(owners)),
        least=Estimate(costs[0]["budget_total"]),
        bounded=bounded_cost(offer.product, costs[-1], 0.0, budget if offer.is_designed else None),
        dearest=cost_of(costs[-1], 0.0, budget if offer.is_designed else None),
    )
    yield from _between_the_guesses(offer, "budget_total", "new_owners")


def _between_the_guesses(offer: Offer, cost: str, owners: str) -> Iterator[Sentence]:
    """`cost` and `owners` name the two figures whose ranges have just been given."""
    counts = [figures[owners] for figures in offer.by_months.values()]
    least, *_, most = sorted(offer.by_months.values(), key=lambda figures: figures[cost])
    # A reader pairs the low end of one range with the low end of the other.
    if most[owners] == min(counts) < least[owners] and most[cost] > least[cost]:
        yield Sentence(
            "The highest cost goes with the fewest new owners, as more of those paid could then have bought "
            "anyway."
            if most["already_able_share"] > least["already_able_share"]
            else "The highest cost goes with the fewest new owners."
        )
    if max(counts) > _FAR_APART * min(counts):
        yield Sentence("Find out what renters have saved before deciding.")
