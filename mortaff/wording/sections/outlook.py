"""The budget by year: what it assumes, what each subsidy pays and when, and who is turned away."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from mortaff.results.analyses.outlook import Course, Outlook
from mortaff.sentences import Estimate, Sentence, message, together
from mortaff.study.declarations import Unit
from mortaff.study.product import Product
from mortaff.study.settings import Settings
from mortaff.wording.page_one.by_year import falling_claims, purchase_rates
from mortaff.wording.spans import span

TITLE = Sentence("The budget by year")
MEANINGS = Sentence(
    "Cash is in the prices of the year in which it moves. What is committed is the present value, on the day "
    "of each purchase, of all that is paid less all that is repaid. Purchases fall on the first day of their "
    "year."
)
# A first year that pays under this share of what it commits looks cheap.
_CHEAP = 0.5
MORE_TURNED_AWAY = Sentence("In a year that reaches its limit, more would be turned away instead.")
MAY_BE_LOW = Sentence(
    "Where a subsidy's cost depends on how it is counted, its yearly figures may be too low."
)


class Total(NamedTuple):
    """A figure that sums up a product's years. A year is a `Unit.YEARS`."""

    key: str
    label: Sentence
    unit: Unit
    value: Callable[[Course], float]


def _year(year: int, course: Course) -> float:
    return year if course.outlay.any() else np.nan


TOTALS = (
    Total("first", Sentence("Paid in year\u00a01"), Unit.MONEY, lambda each: each.outlay[0]),
    Total("most", Sentence("Paid in the dearest year"), Unit.MONEY, lambda each: each.outlay.max()),
    Total("dearest", Sentence("Dearest year"), Unit.YEARS, lambda each: _year(each.dearest_year, each)),
    Total(
        "last", Sentence("Last year of paying"), Unit.YEARS, lambda each: _year(each.last_outlay_year, each)
    ),
    Total("outlay", Sentence("Paid in all years"), Unit.MONEY, lambda each: each.outlay.sum()),
    Total("receipts", Sentence("Repaid in all years"), Unit.MONEY, lambda each: each.receipts.sum()),
    Total("committed", Sentence("Committed in\u00a0all"), Unit.MONEY, lambda each: each.committed.sum()),
    Total("recipients", Sentence("Recipients"), Unit.COUNT, lambda each: each.recipients.sum()),
    Total("new_buyers", Sentence("New buyers"), Unit.COUNT, lambda each: each.new_buyers.sum()),
    Total("new_owners", Sentence("New owners"), Unit.COUNT, lambda each: each.new_owners.sum()),
    Total("turned_away", Sentence("Turned away"), Unit.COUNT, lambda each: each.turned_away.sum()),
)


def totals_of(courses: Sequence[Course], *, knows_tenure: bool) -> list[Total]:
    """Without those that would add nothing."""
    idle = {
        "receipts": not any(each.receipts.any() for each in courses),
        "turned_away": not any(each.turned_away.any() for each in courses),
        "new_buyers": knows_tenure and all(np.allclose(each.new_buyers, each.new_owners) for each in courses),
        "new_owners": not knows_tenure,
    }
    return [each for each in TOTALS if not idle.get(each.key)]


def assumed(outlook: Outlook, settings: Settings) -> Iterator[Sentence]:
    years = settings.outlook_years or 1
    yield Sentence.counting(
        "These figures rest on the analyst's assumptions. Each subsidy is open for one year.",
        "These figures rest on the analyst's assumptions. Each subsidy is open for {count:rows} years.",
        count=years,
    )
    yield Sentence(
        # Translators: {rate} is a percentage.
        "Each year {rate} of the households able to buy do so, which makes {homes:count} purchases today."
        if settings.yearly_purchases
        else "Each year {rate} of the households able to buy do so.",
        rate=purchase_rates(outlook, settings),
        homes=settings.yearly_purchases,
    )
    yield Sentence(
        "Of the eligible buyers, {claim:rate} claim."
        if settings.take_up < 1
        else "All eligible buyers claim.",
        claim=settings.take_up,
    )
    if years > 1:
        yield Sentence(
            "Incomes change by {incomes:change} a year and home prices by {prices:change}, while each "
            "subsidy's amounts and limits stay as they are."
            if settings.income_trend or settings.price_trend
            else "Incomes and home prices stay as they are today.",
            incomes=settings.income_trend,
            prices=settings.price_trend,
        )
        yield Sentence("Similar households take the place of those who buy.")
    if settings.yearly_budget:
        yield Sentence("A year may commit at most {limit:money}.", limit=settings.yearly_budget)


def course_in_words(
    outlook: Outlook, product: Product, name: object, settings: Settings
) -> Iterator[Sentence]:
    courses = [each.courses[product] for each in outlook.guesses.values()]
    if not any(each.claimants.any() for each in courses):
        yield Sentence("{name} pays nothing, since nobody draws it.", name=name)
        return
    yield _under_guesses(courses, name) if outlook.by_savings else _cash(courses[0], name, settings)
    if settings.method == "published" and product.rate_subsidy and product.insurance_rate:
        yield Sentence("It ends before the loans do, as the published method counts insurance as repayment.")
    if claims := falling_claims(outlook, product, settings):
        yield Sentence(
            "As incomes and prices move and its terms do not, those who would claim fall from {first:count} "
            "a year to {last:count}.",
            **claims,
        )
    if settings.yearly_budget:
        yield _turned_away(courses)


def _cash(course: Course, name: object, settings: Settings) -> Sentence:
    outlay, open_years = course.outlay, settings.outlook_years or 1
    slots = {
        "name": name,
        "first": Estimate(outlay[0]),
        "most": Estimate(outlay.max()),
        "dearest": course.dearest_year,
        "last": course.last_outlay_year,
        "all": Estimate(outlay.sum()),
        "committed": Estimate(course.committed.sum()),
        "back": Estimate(course.receipts.sum()),
        "end": course.years,
    }
    if course.last_outlay_year > open_years:
        template = (
            "{name} looks cheap in year 1, at {first:money}, but is owed until year {last:rows}. It pays "
            "{most:money} in its dearest year, year {dearest:rows}, and {all:money} in all."
            if outlay[0] < _CHEAP * course.committed[0] and course.dearest_year > 1
            else "{name} pays {first:money} in year 1, but is owed until year {last:rows}. It pays "
            "{most:money} in its dearest year, year {dearest:rows}, and {all:money} in all."
            if course.dearest_year > 1
            else "{name} pays {first:money} in year 1, its dearest, but is owed until year {last:rows}: "
            "{all:money} in all."
        )
    elif open_years == 1:
        template = "{name} pays {first:money}, all in year 1."
    elif course.dearest_year > 1:
        template = (
            "{name} pays {first:money} in year 1, {most:money} in its dearest year, year {dearest:rows}, and "
            "{all:money} in all. It owes nothing once it closes."
        )
    else:
        template = (
            "{name} pays {first:money} in year 1, at most that in each later year, and {all:money} in all. "
            "It owes nothing once it closes."
        )
    paid = Sentence(template, **slots)
    if course.receipts.any():
        more = message("By year {end:rows} it gets {back:money} back, so that it commits {committed:money}.")
    elif outlay.sum() > course.committed.sum() * 1.005:
        more = message("At its present value, that is a commitment of {committed:money}.")
    else:
        return paid
    return Sentence("{paid} {more}", paid=paid, more=Sentence(more, **slots))


def _under_guesses(courses: Sequence[Course], name: object) -> Sentence:
    spans = {
        each.key: span([each.value(course) for course in courses], "money")
        for each in TOTALS
        if each.unit is Unit.MONEY
    }
    return Sentence(
        "Depending on savings, {name} pays {first} in year 1, {most} in its dearest year and {outlay} in "
        "all. Its last payment is in year {last:rows}."
        if any(each.dearest_year > 1 for each in courses)
        else "Depending on savings, {name} pays {first} in year 1, its dearest, and {outlay} in all. Its "
        "last payment is in year {last:rows}.",
        name=name,
        last=max(each.last_outlay_year for each in courses),
        **spans,
    )


def _turned_away(courses: Sequence[Course]) -> Sentence:
    years = sorted({year for each in courses for year in each.capped_years})
    if not years:
        return Sentence("The yearly limit turns nobody away.")
    if courses[1:]:
        template = "Depending on savings, the yearly limit turns away {away} who would claim, in {years}."
    else:
        template = "The yearly limit turns away {away} of the {all:count} who would claim, in {years}."
    return Sentence(
        template,
        away=span([each.turned_away.sum() for each in courses], "count"),
        all=Estimate.rough(courses[0].claimants.sum()),
        years=years_in_words(years),
    )


def years_in_words(years: Sequence[int]) -> Sentence:
    runs = ([year for _, year in run] for _, run in groupby(enumerate(years), lambda pair: pair[1] - pair[0]))
    return together(
        [
            Sentence(
                # Translators: years of a programme, numbered from 1.
                "years {first:rows} to {last:rows}" if run[1:] else "year {first:rows}",
                first=run[0],
                last=run[-1],
            )
            for run in runs
        ]
    )
