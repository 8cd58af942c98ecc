"""What page one says of the budget by year."""

from collections.abc import Iterator

from mortaff.results.analyses.outlook import Outlook
from mortaff.results.conclusions import Conclusions, Offer, higher_cost
from mortaff.sentences import Estimate, Sentence, message
from mortaff.study.product import Product
from mortaff.study.settings import Settings
from mortaff.wording.costs import cost_in_words
from mortaff.wording.short_terms import years_counted
from mortaff.wording.spans import span
from mortaff.wording.terms import name_of, subsidy_in_words

# A last year with under this share of the first year's claims needs its reason.
_FEWER = 0.7
# By whether some do not claim, and whether a yearly limit turns anyone away.
_BUDGET_ASSUMES = {
    (False, False): message(
        "These sums are no ceiling: they assume {rate} of possible buyers buy yearly, and all claim the "
        "subsidy."
    ),
    (True, False): message(
        "These sums are no ceiling: they assume {rate} of possible buyers buy yearly, and {claim:rate} claim "
        "the subsidy."
    ),
    (False, True): message(
        "This is a projection: {rate} of possible buyers buy yearly, and claims beyond {limit:money} a year "
        "are refused."
    ),
    (True, True): message(
        "This is a projection: {rate} of possible buyers buy yearly, {claim:rate} claim, and claims beyond "
        "{limit:money} a year are refused."
    ),
}

# By whether it is still owed once it closes, and whether savings are guessed.
_AS_BUDGETED = {
    # Translators: {years} is "5 years", and {gained} is "900 new owners". Sums may be ranges: "2 m to 3 m".
    (False, False): message(
        "If open for {years}, {name} pays {first} in year 1 and commits {committed} in all, for {gained}."
    ),
    (False, True): message(
        "If open for {years}, {name} pays {first} in year 1 and commits {committed} in all, for {gained}, "
        "depending on savings."
    ),
    (True, False): message(
        "If open for {years}, {name} pays {first} in year 1 and {cash} in all by year {last:rows}, for "
        "{gained}."
    ),
    (True, True): message(
        "If open for {years}, {name} pays {first} in year 1 and {cash} in all by year {last:rows}, for "
        "{gained}, depending on savings."
    ),
}
# By whether the survey tells renters from owners.
_GAINED = {
    # Translators: these fill {gained} and {fewer}.
    True: (message("{least:count} new owners"), message("{least:count} to {most:count} new owners")),
    False: (message("{least:count} new buyers"), message("{least:count} to {most:count} new buyers")),
}
ALL_AT_ONCE = Sentence("These figures assume all possible buyers buy today.")


def purchase_rates(outlook: Outlook, settings: Settings) -> Sentence:
    if settings.purchase_rate:
        return Sentence("{rate:rate}", rate=settings.purchase_rate)
    return span([each.purchase_rate for each in outlook.guesses.values()], "share")


def _pace(found: Conclusions, outlook: Outlook) -> Sentence:
    settings = found.settings
    is_capped = any(
        each.courses[offer.product].capped_years
        for each in outlook.guesses.values()
        for offer in found.shown
        if offer.product.subsidised
    )
    template = _BUDGET_ASSUMES[settings.take_up < 1, is_capped]
    return Sentence(
        template, rate=purchase_rates(outlook, settings), claim=settings.take_up, limit=settings.yearly_budget
    )


def present_values(found: Conclusions, outlook: Outlook) -> Iterator[Sentence]:
    """In place of the line that calls costs no yearly forecasts."""
    products = [each.product for each in found.shown]
    if any(each.second_loan for each in products):
        yield Sentence(
            "“Cost” and “committed” are what is paid less what is repaid, weighing later years less. "
            "“Paid” is cash."
        )
    elif not _is_given_in_cash(found, outlook) and any(
        each.rate_subsidy and each.discount_rate != 0 for each in products
    ):
        yield Sentence("A rate cut's “cost” and “committed” are discounted: the cash to budget is more.")


def _is_given_in_cash(found: Conclusions, outlook: Outlook) -> bool:
    """A present value would pass for the whole bill, but cash that is only lent would pass for a cost."""
    courses = [each.courses[found.first_named.product] for each in outlook.guesses.values()]
    outlasts = max(each.last_outlay_year for each in courses) > (found.settings.outlook_years or 1)
    return outlasts and not any(each.receipts.any() for each in courses)


def _gained(found: Conclusions, offer: Offer) -> Sentence:
    counts = [each["owners_in_all"] for each in offer.under_any_guess]
    return span(counts, "count", _GAINED[found.knows_tenure])


def budget_in_words(found: Conclusions, outlook: Outlook) -> Sentence:
    """Of the subsidy that the answer names first."""
    offer = found.first_named

    def money(name: str) -> Sentence:
        if offer.by_months:
            return span([each[name] for each in offer.under_any_guess], "money")
        return Sentence("{least:money}", least=offer[name])

    return Sentence(
        _AS_BUDGETED[_is_given_in_cash(found, outlook), bool(offer.by_months)],
        years=years_counted(found.settings.outlook_years or 1),
        name=name_of(offer),
        first=money("first_outlay"),
        cash=money("outlay"),
        committed=money("committed"),
        last=max(each.courses[offer.product].last_outlay_year for each in outlook.guesses.values()),
        gained=_gained(found, offer),
    )


def as_budgeted(found: Conclusions) -> Iterator[Sentence]:
    """Stands under the answer, and gives of the budget what the answer has not."""
    if not (outlook := found.results.outlook):
        return
    offer, rival, is_owed = found.first_named, found.rival_by_year, _is_given_in_cash(found, outlook)
    if rival and not is_owed:
        yield Sentence(
            "In year 1, {lead} pays {own:money} and {name} {first:money}.",
            lead=name_of(offer),
            own=offer["first_outlay"],
            name=name_of(rival),
            first=rival["first_outlay"],
        )
    elif not found.leads_with_the_years:
        yield budget_in_words(found, outlook)
    yield _pace(found, outlook)
    if is_owed and offer.product.discount_rate != 0:
        yield Sentence(
            "The total is the cash that the treasury would pay. In the table, “cost” and “committed” are "
            "discounted, so they understate the cash."
        )


def with_the_years(found: Conclusions, answer: list[Sentence]) -> list[Sentence]:
    """The answer ranks the subsidies as if all bought today. Where the years favour another, they lead."""
    lead, rival, budget = found.lead, found.rival_by_year, found.settings.subsidy_budget
    if not (lead and rival):
        return answer
    choice = choice_by_year(found, lead, rival)
    if lead.is_designed:
        # Its all-at-once cost would read as a second offer, so it is given only where it may be too low.
        template = (
            "The designed subsidy is {terms}, sized to fit {budget:money} even if all bought today, when it "
            "would cost {cost}."
            if higher_cost(lead.figures, budget)
            else "The designed subsidy is {terms}, sized so that {budget:money} would suffice even if all "
            "bought today."
        )
        terms = subsidy_in_words(lead.product, found.settings.method, found.results.market)
        return [choice, Sentence(template, terms=terms, budget=budget, cost=cost_in_words(lead, budget))]
    template = (
        "That holds only if all buy today, when {name} would exceed the budget."
        if budget and rival["budget_total"].value > budget
        else "That holds only if all buy today."
    )
    return [choice, *answer, Sentence(template, name=name_of(rival))]


def choice_by_year(found: Conclusions, lead: Offer, rival: Offer) -> Sentence:
    settings = found.settings
    programme = Sentence(
        # Translators: these two fill {programme}, after "For". {years} is "5 years".
        "a programme of {years} with at most {limit:money} a year"
        if settings.yearly_budget
        else "a programme of {years}",
        years=years_counted(settings.outlook_years or 1),
        limit=settings.yearly_budget,
    )
    template = (
        # Translators: {lead} and {name} are two subsidies. {gained} and {fewer} are like "900 new owners".
        "For {programme}, {name} is the better choice, and no worse value: it gives {gained} for "
        "{committed:money}, against {fewer} for {own:money} with {lead}."
        if rival.is_no_dearer_by_year(lead)
        else "For {programme}, choose {lead} for value for money ({fewer} for {own:money}), or {name} to "
        "help more households ({gained} for {committed:money})."
    )
    return Sentence(
        template,
        programme=programme,
        lead=name_of(lead),
        name=name_of(rival),
        gained=_gained(found, rival),
        committed=rival["committed"],
        fewer=_gained(found, lead),
        own=lead["committed"],
    )


def falling_claims(outlook: Outlook, product: Product, settings: Settings) -> dict[str, Estimate]:
    """Those of the first and the last year, where they fall far enough to say so."""
    first, last = outlook.courses[product].claimants[[0, (settings.outlook_years or 1) - 1]]
    if last >= _FEWER * first or outlook.by_savings:
        return {}
    return {"first": Estimate.rough(first), "last": Estimate.rough(last)}


def with_fixed_terms(found: Conclusions, outlook: Outlook) -> Iterator[Sentence]:
    """Why the total in the answer is far below year 1 times the years."""
    offer = found.first_named
    if claims := falling_claims(outlook, offer.product, found.settings):
        template = (
            "The terms of {name} stay fixed while incomes and prices move, so claims fall from {first:count} "
            "a year to {last:count}."
        )
        yield Sentence(template, name=name_of(offer), **claims)
