"""The answer: what the analysis supports, for how much, for whom, and what could make it wrong."""

from collections.abc import Iterator
from math import isclose

from mortaff.model.income_groups import QUINTILES
from mortaff.results.analyses.variants import has_cost
from mortaff.results.conclusions import Conclusions, Offer
from mortaff.sentences import WHOLE_PER_CENT, Estimate, Sentence, together
from mortaff.wording import design_findings
from mortaff.wording.assumed import assumption
from mortaff.wording.costs import cost_in_words
from mortaff.wording.later_payments import GRAVE_SHOCK, payment_shock, why_no_cost
from mortaff.wording.page_one import guessed_savings
from mortaff.wording.page_one.by_year import budget_in_words
from mortaff.wording.page_one.price_rise import at_higher_prices, rise_in_prices
from mortaff.wording.terms import name_of, subsidy_in_words

_MOST_NAMED = 3


def answer(found: Conclusions) -> list[Sentence]:
    if not found.has_households:
        return [Sentence("The survey has no renters, so there are no figures for them.")]
    if found.results.savings:
        return list(guessed_savings.answer(found))
    if found.results.outlook and found.leads_with_the_years:
        # Translators: {terms} is a noun phrase, such as "a grant of USD 8,000 for all renters".
        offered = Sentence("{name:name} is {terms}.", **_slots(found, found.first_named))
        return [offered, budget_in_words(found, found.results.outlook)]
    if found.leads_on_budget:
        return [_for_the_budget(found)]
    if found.subsidies:
        return [of_the_subsidies(found)]
    return [_who_can_buy(found), other_loans(found) or _buyers_loans(found.base)]


def who_gains(found: Conclusions) -> Iterator[Sentence]:
    """Of the subsidy that the answer names, or of each of the first two among which it cannot choose."""
    named = list(filter(None, [found.lead, found.rival_by_year])) or found.leaders[:2]
    if found.results.savings:
        for offer in named:
            yield from guessed_savings.who_gains(offer)
        return
    for place, offer in enumerate(each for each in named if has_cost(each.figures)):
        if place:
            template = (
                "Under {name}, those fifths get {first:share} and {second:share}, and those who could buy "
                "anyway {unmoved:share}."
            )
        elif found.lead and not found.results.outlook:
            template = (
                "The poorest fifth of households gets {first:share} of that money, and the next fifth "
                "{second:share}. Across all incomes, {unmoved:share} goes to those who could buy anyway."
            )
        else:
            # After a budget by year, "that money" could be either sum.
            template = (
                "Under {name}, the poorest fifth of households gets {first:share} of the money, the next "
                "{second:share}. Across all incomes, {unmoved:share} goes to those who could buy anyway."
            )
        cost = offer["budget_total"].value
        yield Sentence(
            template,
            name=name_of(offer),
            first=Estimate(offer["budget_q1"].value / cost, WHOLE_PER_CENT),
            second=Estimate(offer["budget_q2"].value / cost, WHOLE_PER_CENT),
            unmoved=Estimate(offer["already_able_share"].value, WHOLE_PER_CENT),
        )


def main_risk(found: Conclusions) -> Sentence | None:
    if found.open_doubts:
        return found.open_doubts[0].for_reader
    if not found.has_households:
        return None
    if found.results.savings:
        return Sentence(
            "Savings are guessed: 0, 3 or 12 months of income, the same for every household. Real savings "
            "are far more unequal, so the truth may lie outside these results."
        )
    if assumed := found.decisive_assumption:
        return assumption(assumed)
    if (sampled := found.thin_sample) is not None:
        return thin_sample(found, sampled)
    for offer in [found.lead] if found.lead else found.leaders:
        if offer["payment_shock_share"].value >= GRAVE_SHOCK:
            return next(payment_shock(offer.product, name_of(offer), offer.figures))
    if found.lead and found.lead.helps_at_no_cost:
        return why_no_cost(found.lead.product, name_of(found.lead), found.lead.figures)
    if found.design and found.proposal and found.proposal.fragile_at and found.lead is found.designed:
        return at_higher_prices(found, found.design, found.proposal)
    return supply(found)


def supply(found: Conclusions) -> Sentence:
    """What every study leaves open."""
    base, results = found.base, found.results
    if results.price_response:
        return rise_in_prices(found, results.price_response)
    if results.outlook:
        return Sentence(
            "This does not ask whether there are enough low-priced homes. If a subsidy raises prices, it "
            "achieves less."
        )
    said = Sentence(
        "This counts who could buy, not who will, and not whether there are enough low-priced homes."
        if found.settings.prices_by_group
        else "This counts who could buy, not who will, and not whether enough homes are for sale at about "
        "{low:money}, when the median home costs {median:money}.",
        low=base["low_price"],
        median=base["median_price"],
    )
    if found.subsidies or found.designed:
        return Sentence(
            "{said} It does not spread the cost over years, or allow for a rise in prices.", said=said
        )
    return said


def thin_sample(found: Conclusions, sampled: float) -> Sentence:
    template = (
        "The sample is too small to trust any figure. Households in it: {sampled:rows}."
        if "households" in found.base.thin
        else "The number of new owners rests on too few surveyed households to trust: {sampled:rows}."
    )
    return Sentence(template, sampled=sampled)


def of_the_subsidies(found: Conclusions) -> Sentence:
    """The study's own subsidies, apart from any design."""
    leaders = found.leaders
    if not leaders:
        return _at_no_cost(found, found.unranked[0]) if found.unranked else _no_new_owner(found)
    said = _undecided(found, leaders) if leaders[1:] else _cheapest(found, leaders[0])
    if found.unranked:
        return Sentence("{said} That ranks only the subsidies that show a cost.", said=said)
    return said


def _at_no_cost(found: Conclusions, offer: Offer) -> Sentence:
    template = (
        # Translators: {terms} is a noun phrase, such as "a grant of USD 8,000 for all renters".
        "With {name:name}, {terms} would let {owners:count} more renters buy a home, at no cost on balance."
        if offer["new_owners"].value
        else "{name:name} makes no new owner, and costs nothing on balance."
    )
    said = Sentence(template, **_slots(found, offer))
    if any(not each.helps_at_no_cost for each in found.subsidies):
        return Sentence("{said} No subsidy that shows a cost makes a new owner.", said=said)
    return said


def _cheapest(found: Conclusions, leader: Offer) -> Sentence:
    if not found.knows_tenure:
        template = (
            "{name:name} costs least per new buyer, at {each:money}: it would let {owners:count} more "
            "households buy a home, at a total cost of {cost}."
            if found.subsidies[1:]
            else (
                "{name:name} would bring in {owners:count} new buyers at a total cost of {cost}, or "
                "{each:money} per new buyer."
            )
        )
    elif found.subsidies[1:]:
        template = (
            "{name:name} costs least per new owner, at {each:money}: {terms} would let {owners:count} more "
            "renters buy a home, at a total cost of {cost}."
        )
    else:
        template = (
            "With {name:name}, {terms} would let {owners:count} more renters buy a home, at a total cost of "
            "{cost}, or {each:money} per new owner."
        )
    return Sentence(template, **_slots(found, leader))


def other_loans(found: Conclusions) -> Sentence | None:
    """Nobody loses the base loan when another is offered beside it."""
    if not found.widest_loan:
        return None
    loan, added = found.widest_loan
    if not added.value:
        template = "No other unsubsidised loan here lets anyone buy who cannot with {base:name}."
    elif added.value <= added.margin:
        template = "Offering {name:name} as well adds too few buyers to tell from chance."
    else:
        template = (
            "Offering {name:name} as well, with no subsidy, would raise the share that can buy from "
            "{before:share} to {after:share}."
        )
    before, after = found.base["buyer_share"], loan["buyer_share_with_base"]
    # The rise is far surer than either share, and must not be rounded away.
    margin = min(after.margin, added.value / 2) if after.margin > 0 else after.margin
    return Sentence(
        template,
        name=loan.product.name,
        base=found.base.product.name,
        before=Estimate(before.value, margin),
        after=Estimate(after.value, margin),
    )


def _slots(found: Conclusions, offer: Offer, budget: float | None = None) -> dict[str, object]:
    return {
        "name": offer.product.name,
        "terms": subsidy_in_words(offer.product, found.settings.method, found.results.market),
        "owners": offer["new_owners"],
        "movers": Estimate(offer.movers, offer["new_buyers"].margin),
        "cost": cost_in_words(offer, budget),
        "each": offer["cost_per_new_owner"],
        "budget": budget,
    }


def _for_the_budget(found: Conclusions) -> Sentence:
    design, proposal, lead = found.design, found.proposal, found.lead
    assert design and proposal and lead  # noqa: PT018
    if lead.is_designed:
        return design_findings.most_for_the_budget(design, proposal, found.settings.method)
    template = (
        "For a budget of {budget:money}, {name:name} does more than any other subsidy tried: {owners:count} "
        "new owners and {movers:count} owners who move, for {cost}."
        if lead.movers
        else "For a budget of {budget:money}, {name:name} does more than any other subsidy tried: "
        "{owners:count} new owners, for {cost}."
    )
    return Sentence(template, **_slots(found, lead, design.budget))


def _no_new_owner(found: Conclusions) -> Sentence:
    most = max(found.subsidies, key=lambda each: (each.movers, each["budget_total"].value))
    several = bool(found.subsidies[1:])
    if most.movers:
        template = (
            "None of the subsidies makes a new owner: {name:name} costs {cost}, and all of its "
            "{movers:count} new buyers own a home already."
            if several
            else "{name:name} makes no new owner: it costs {cost}, and all of its {movers:count} new "
            "buyers own a home already."
        )
    elif most["budget_total"].value:
        template = (
            "None of the subsidies lets anyone buy who could not before, though {name:name} costs {cost}."
            if several
            else "{name:name} lets nobody buy who could not before, though it costs {cost}."
        )
    else:
        template = (
            "None of the subsidies is enough for any eligible household to buy, so none would be paid."
            if several
            else "{name:name} is not enough for any eligible household to buy, so it would not be paid."
        )
    return Sentence(template, **_slots(found, most))


def _undecided(found: Conclusions, leaders: list[Offer]) -> Sentence:
    costs = [each["cost_per_new_owner"] for each in leaders]
    priced = [Sentence("{name:name} ({each:money})", **_slots(found, each)) for each in leaders]
    if found.ranking.reason == "method":
        template = (
            "The figures cannot choose between {names}: which makes a new owner more cheaply depends on how "
            "costs are counted."
        )
    elif leaders[_MOST_NAMED:]:
        template = (
            "The figures cannot choose among {count:rows} of the subsidies: their costs for each new owner, "
            "from {least:money} for {first:name} to {most:money} for {last:name}, are too close to rank."
        )
    elif all(isclose(each.value, costs[0].value) for each in costs):
        template = (
            "The figures cannot choose between {names}: each makes a new owner for the same cost, "
            "{least:money}."
        )
    else:
        template = (
            "The figures cannot choose between {priced}: their costs for each new owner are the lowest, and "
            "too close to rank."
        )
    return Sentence(
        template,
        names=_names(leaders),
        priced=together(priced),
        count=len(leaders),
        least=costs[0],
        most=costs[-1],
        first=leaders[0].product.name,
        last=leaders[-1].product.name,
    )


def _names(offers: list[Offer]) -> Sentence:
    return together([Sentence("{name:name}", name=each.product.name) for each in offers])


def _who_can_buy(found: Conclusions) -> Sentence:
    base = found.base
    if not (found.has_renters and found.knows_tenure):
        template = "With {name:name}, {all:share} of households can afford to buy a home."
    elif found.has_owners and found.results.case == "trade_up":
        template = (
            "With {name:name}, {all:share} of households can afford to buy a home, and {renters:share} of "
            "renters."
        )
    else:
        template = "With {name:name}, {renters:share} of renters can afford to buy a home."
    return Sentence(
        template, name=base.product.name, all=base["buyer_share"], renters=base["renter_buyer_share"]
    )


def buyers_loans(offer: Offer) -> tuple[float, float]:
    """How many buyers borrow, and how much in all."""
    count, volume = (
        sum(offer[f"buyer_loan_{name}_{each}"].value for each in QUINTILES) for name in ("count", "volume")
    )
    return count, volume


def _buyers_loans(offer: Offer) -> Sentence:
    count, volume = buyers_loans(offer)
    if not count:
        return Sentence("No household buys with the help of the loan.")
    return Sentence(
        "Those that need a loan could borrow {average:money} on average, and at most {volume:money} in all.",
        average=Estimate(volume / count, offer["loan_average"].margin),
        volume=Estimate(volume, offer["loan_volume"].margin),
    )
