"""What page one says of the budget by year."""

from collections.abc import Iterator

from mortaff.results.analyses.outlook import Outlook
from mortaff.results.conclusions import Conclusions, Offer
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
        "It could cost more: this assumes {rate} of possible buyers buy yearly, and all claim."
    ),
    (True, False): message(
        "It could cost more: this assumes {rate} of possible buyers buy yearly, and {claim:rate} claim."
    ),
    (False, True): message(
        "This is a projection: {rate} of those able to buy do so each year, and those beyond a "
        "yearly limit of {limit:money} are turned away."
    ),
    (True, True): message(
        "This is a projection: {rate} of those able to buy do so each year, {claim:rate} claim, "
        "and those beyond a yearly limit of {limit:money} are turned away."
    ),
}

# By whether it is still owed once it closes, and whether the survey tells renters from owners.
_AS_BUDGETED = {
    # Translators: {years} is "5 years". The other figures may be ranges, such as "2 m to 3 m".
    (False, True): message(
        "Open for {years}, {name} pays {first} in year 1 and commits {committed} in all, for {gained} new "
        "owners."
    ),
    (False, False): message(
        "Open for {years}, {name} pays {first} in year 1 and commits {committed} in all, for {gained} new "
        "buyers."
    ),
    (True, True): message(
        "Open for {years}, {name} pays {first} in year 1 and {cash} in all by year {last:rows}, for {gained} "
        "new owners."
    ),
    (True, False): message(
        "Open for {years}, {name} pays {first} in year 1 and {cash} in all by year {last:rows}, for {gained} "
        "new buyers."
    ),
}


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
        yield Sentence(
            "A rate cut's cash exceeds its “cost” and “committed”, since money set aside earns interest."
        )


def _is_given_in_cash(found: Conclusions, outlook: Outlook) -> bool:
    """A present value would pass for the whole bill, but cash that is only lent would pass for a cost."""
    courses = [each.courses[found.first_named.product] for each in outlook.guesses.values()]
    outlasts = max(each.last_outlay_year for each in courses) > (found.settings.outlook_years or 1)
    return outlasts and not any(each.receipts.any() for each in courses)


def as_budgeted(found: Conclusions) -> Iterator[Sentence]:
    """Stands under the answer, whose one-off cost would otherwise be the figure that gets quoted."""
    if not (outlook := found.results.outlook):
        return
    offer, years = found.first_named, found.settings.outlook_years or 1
    courses = [each.courses[offer.product] for each in outlook.guesses.values()]

    def money(amounts: list[float]) -> Sentence:
        return (
            span(amounts, "money") if offer.by_months else Sentence("{least:money}", least=Estimate(*amounts))
        )

    is_owed = _is_given_in_cash(found, outlook)
    if not found.rival_by_year:
        yield Sentence("The answer assumes all buy today.")
    yield Sentence(
        _AS_BUDGETED[is_owed, found.knows_tenure],
        years=years_counted(years),
        name=name_of(offer),
        first=money([each.outlay[0] for each in courses]),
        cash=money([each.outlay.sum() for each in courses]),
        committed=money([each.committed.sum() for each in courses]),
        last=max(each.last_outlay_year for each in courses),
        gained=span([each.new_owners.sum() for each in courses], "count"),
    )
    yield _pace(found, outlook)
    if is_owed and offer.product.discount_rate != 0:
        yield Sentence(
            "Those sums are what the treasury would pay out. The answer's cost, and “committed” in the "
            "table, give less weight to payments in later years, so the cash bill behind each is higher."
        )


def with_the_years(found: Conclusions, answer: list[Sentence]) -> list[Sentence]:
    """The answer ranks the subsidies as if all bought today. Where the years favour another, they lead."""
    rival, budget = found.rival_by_year, found.settings.subsidy_budget
    if not (found.lead and rival):
        return answer
    choice = choice_by_year(found.lead, rival, found.settings)
    if found.lead.is_designed:
        # Its all-at-once figures would read as a second offer, for a second budget.
        sized = Sentence(
            "The designed subsidy is {terms}, sized to fit {budget:money} even if all bought today, when it "
            "would cost {cost}.",
            terms=subsidy_in_words(found.lead.product, found.settings.method, found.results.market),
            budget=budget,
            cost=cost_in_words(found.lead, budget),
        )
        return [choice, sized]
    template = (
        "That holds only if all buy today, when {name} would exceed the budget."
        if budget and rival["budget_total"].value > budget
        else "That holds only if all buy today."
    )
    return [choice, *answer, Sentence(template, name=name_of(rival))]


def choice_by_year(lead: Offer, rival: Offer, settings: Settings) -> Sentence:
    programme = Sentence(
        # Translators: these two fill {programme}, after "For". {years} is "5 years".
        "a programme of {years} with at most {limit:money} a year"
        if settings.yearly_budget
        else "a programme of {years}",
        years=years_counted(settings.outlook_years or 1),
        limit=settings.yearly_budget,
    )
    template = (
        # Translators: {lead} and {name} are two subsidies.
        "For {programme}, {name} is the better choice, and no dearer per household gained: it brings in "
        "{gained:count} for {committed:money}, against {fewer:count} for {own:money} with {lead}."
        if rival.is_no_dearer_by_year(lead)
        else "For {programme}, choose {lead} for the lower cost per household gained (it brings in "
        "{fewer:count} for {own:money}), or {name} to bring in more ({gained:count} for "
        "{committed:money})."
    )
    return Sentence(
        template,
        programme=programme,
        lead=name_of(lead),
        name=name_of(rival),
        gained=Estimate.rough(rival["owners_in_all"].value),
        committed=Estimate(rival["committed"].value),
        fewer=Estimate.rough(lead["owners_in_all"].value),
        own=Estimate(lead["committed"].value),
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
