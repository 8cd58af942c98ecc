"""What a plan comes to, in sentences that its sheet, its brief and the command line share."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from mortaff.planner.plan import Plan
from mortaff.planner.tables import growth_summary
from mortaff.planner.wording.terms import behind, plan_numbers, span, terms_in_words
from mortaff.results.doubts import weigh_doubts
from mortaff.sentences import Sentence, message
from mortaff.wording.assumed import assumed_answers
from mortaff.wording.doubts import cautions_for_analyst, for_reader
from mortaff.wording.names import inline
from mortaff.wording.numbers import Numbers

PLAN_TITLE = message("A plan for the housing project")
# A group that pays this many times the share of income on offer gets a warning.
_STRETCHED = 1.1


def plan_findings(plan: Plan) -> list[str]:
    """For the terminal, and so in English."""
    topics = plan_findings_by_topic(plan, plan_numbers(plan, english=True))
    return [text for texts in topics.values() for text in texts]


def plan_findings_by_topic(plan: Plan, numbers: Numbers) -> dict[str, list[str]]:
    """The topics stay English, as they are rows' keys too."""
    topics = {
        message("The recommendation"): _recommendation(plan, numbers),
        message("What it costs"): _cost(plan),
        message("Why it wins"): _why_it_wins(plan),
        message("Who is not served"): _not_served(plan, numbers),
        message("What the state must borrow"): balance_findings(plan, numbers),
        message("If incomes grow more slowly"): growth_findings(plan),
        message("How many households"): _households(plan, numbers),
    }
    return {topic: texts for topic, found in topics.items() if (texts := list(map(numbers.say, found)))}


def plan_warnings(plan: Plan, *, english: bool = False) -> list[str]:
    warnings = [
        Sentence("At {cost:amount} per m², no terms serve any group.", cost=houses.cost_per_m2)
        for houses, ranking in plan.rankings
        if not ranking and houses.cost_per_m2
    ]
    offered = plan.chosen.offer.income_share
    if (highest := plan.groups.share_paid.max()) > offered * _STRETCHED:
        warnings.append(
            Sentence(
                "The group on {income:amount} would pay {paid:share} of its income, well over the "
                "{offered:rate} on offer, because the houses are far apart in cost. Add houses in finer "
                "steps.",
                income=plan.groups.income[plan.groups.share_paid == highest].min(),
                paid=highest,
                offered=offered,
            )
        )
    if plan.households is not None and plan.households.dropna(subset="units").households_share.sum() < 0.01:
        warnings.append(
            Sentence(
                "Almost none of the survey's households fall in these income groups. Check that the survey's "
                "incomes are monthly and the project's yearly, in the same currency."
            )
        )
    return list(map(plan_numbers(plan, english=english).say, warnings))


def survey_cautions(plan: Plan) -> list[str]:
    """For the analyst."""
    if plan.study:
        return cautions_for_analyst(weigh_doubts(plan.study), plan.study)
    return [
        f"Warning: {plan_numbers(plan, english=True).say(caution)}" for caution in plan.settings.cautions()
    ]


def survey_doubts(plan: Plan) -> list[str]:
    """For the reader."""
    if not plan.study:
        return []
    numbers = plan_numbers(plan)
    said = [
        *map(numbers.say, assumed_answers(plan.study)),
        *map(numbers.say, plan.study.checks.absences.values()),
    ]
    return [*for_reader(weigh_doubts(plan.study), numbers), *said]


def _recommendation(plan: Plan, numbers: Numbers) -> Iterator[Sentence]:
    chosen, served = plan.chosen, plan.groups[plan.groups.outcome == "served"]
    yield Sentence("Sell the houses with {terms}.", terms=terms_in_words(plan.project, chosen.offer))
    # Translators: {groups} is a phrase such as "both income groups", and {incomes} an amount or a range.
    yield Sentence.counting(
        "This serves {groups} ({incomes} a year) with {count:rows} kind of house.",
        "This serves {groups} ({incomes} a year) with {count:rows} kinds of house.",
        count=chosen.different_houses,
        groups=_groups_served(len(served), len(plan.groups)),
        incomes=span(served.income, numbers.amount),
    )
    # Translators: each slot holds a figure or a range.
    yield Sentence(
        "The first monthly payment is {payments}, or {shares} of income.",
        payments=span(served.first_monthly_payment, numbers.money),
        shares=span(served.share_paid, numbers.share),
    )
    if shorter := int((served.term_years < chosen.offer.term_years).sum()):
        yield Sentence.counting(
            "A shorter term applies to {count:rows} group.",
            "A shorter term applies to {count:rows} groups.",
            count=shorter,
        )


def _groups_served(served: int, total: int) -> Sentence:
    if served < total:
        # Translators: the object of "This serves {groups}".
        return Sentence.counting(
            "{served:rows} of the {count:rows} income group",
            "{served:rows} of the {count:rows} income groups",
            count=total,
            served=served,
        )
    if total <= 2:
        # Translators: the object of "This serves {groups}".
        return Sentence("the one income group" if total == 1 else "both income groups")
    # Translators: the object of "This serves {groups}".
    return Sentence.counting("all {count:rows} income group", "all {count:rows} income groups", count=total)


def _cost(plan: Plan) -> Iterator[Sentence]:
    chosen = plan.chosen
    # Translators: {units} is a number of dwellings, such as "6,000 units".
    if chosen.houses.cost_per_m2:
        template = (
            "Building {units} at {per_m2:amount} per m² costs {cost:money}, and the state lends all of it."
            if chosen.loan == chosen.project_cost
            else "Building {units} at {per_m2:amount} per m² costs {cost:money}, and the state lends "
            "{loan:money} of it."
        )
    else:
        template = (
            "Building {units} costs {cost:money}, and the state lends all of it."
            if chosen.loan == chosen.project_cost
            else "Building {units} costs {cost:money}, and the state lends {loan:money} of it."
        )
    # Translators: dwellings, as the object of "Building {units} costs".
    units = Sentence.counting("{count:rows} unit", "{count:rows} units", count=plan.project.units)
    yield Sentence(
        template, units=units, per_m2=chosen.houses.cost_per_m2, cost=chosen.project_cost, loan=chosen.loan
    )
    if not chosen.full_subsidy:
        template = "At a cost of capital of {rate:rate}, no subsidy is needed."
    elif chosen.subsidy == chosen.full_subsidy:
        template = "At a cost of capital of {rate:rate}, the subsidy is {subsidy:money}."
    else:
        template = (
            "At a cost of capital of {rate:rate}, the subsidy is {subsidy:money}, or {full:money} with every "
            "small amount counted."
        )
    yield Sentence(
        template, rate=plan.project.cost_of_capital, subsidy=chosen.subsidy, full=chosen.full_subsidy
    )
    if chosen.groups_with_units < chosen.groups_served:
        # Translators: the peaked allocation builds mostly the middle house.
        yield Sentence.counting(
            "The peaked allocation puts the units with {some:rows} of the {count:rows} group served.",
            "The peaked allocation puts the units with {some:rows} of the {count:rows} groups served.",
            count=chosen.groups_served,
            some=chosen.groups_with_units,
        )


def _why_it_wins(plan: Plan) -> Iterator[Sentence]:
    best, tried = plan.chosen, plan.project.combinations
    if tried == 1:
        yield Sentence("It is the only combination of terms that was tried.")
        return
    if len(plan.ranking) == 1:
        yield Sentence.counting(
            "Of the {count:rows} combination of terms tried, it is the only one that serves any group.",
            "Of the {count:rows} combinations of terms tried, it is the only one that serves any group.",
            count=tried,
        )
        return
    second = plan.ranking[1]
    if second.groups_served == best.groups_served:
        yield Sentence.counting(
            "It ranks first of the {count:rows} combination of terms tried, and none serves more groups.",
            "It ranks first of the {count:rows} combinations of terms tried, and none serves more groups.",
            count=tried,
        )
    else:
        yield Sentence.counting(
            "It ranks first of the {count:rows} combination of terms tried.",
            "It ranks first of the {count:rows} combinations of terms tried.",
            count=tried,
        )
    yield behind(best, second, plan.project)[1]


def _not_served(plan: Plan, numbers: Numbers) -> Iterator[Sentence]:
    for outcome in ("short", "above"):
        groups = plan.groups[plan.groups.outcome == outcome]
        if groups.empty:
            continue
        slots: dict[str, Any] = {
            "count": len(groups),
            "incomes": span(groups.income, numbers.amount),
            "gap": span(groups.gap.abs(), numbers.money),
            "house": inline(groups.house.iloc[0]),
        }
        if outcome == "short":
            # Translators: {incomes} and {gap} are amounts or ranges, and {house} is a name.
            yield Sentence.counting(
                "The group on {incomes} falls {gap} short of the loan for the cheapest house ({house}).",
                "The {count:rows} groups on {incomes} fall {gap} short of the loan for the cheapest house "
                "({house}).",
                **slots,
            )
        else:
            # Translators: {incomes} and {gap} are amounts or ranges, and {house} is a name.
            yield Sentence.counting(
                "The group on {incomes} is above the range: it can borrow {gap} more than the dearest house "
                "needs ({house}).",
                "The {count:rows} groups on {incomes} are above the range: they can borrow {gap} more than "
                "the dearest house needs ({house}).",
                **slots,
            )
    lowest = plan.project.lowest_income or 0
    if dropped := [income for income in plan.project.incomes if income < lowest]:
        yield Sentence.counting(
            "The plan leaves out {count:rows} group ({incomes} a year) below the lowest income to be served, "
            "{lowest:amount}.",
            "The plan leaves out {count:rows} groups ({incomes} a year) below the lowest income to be "
            "served, {lowest:amount}.",
            count=len(dropped),
            incomes=span(dropped, numbers.amount),
            lowest=lowest,
        )


def balance_findings(plan: Plan, numbers: Numbers) -> Iterator[Sentence]:
    flow = plan.flow
    if years := flow.growing_years.tolist():
        runs = groupby(enumerate(years), lambda pair: pair[1] - pair[0])
        spans = [span((year for _, year in run), numbers.number) for _, run in runs]
        # Translators: years of the loans, counted from 1. {years} lists them, as in "1 to 4 and 9".
        yield Sentence(
            "Payments do not cover interest in years {years}."
            if years[1:]
            else "Payments do not cover interest in year {years}.",
            years=numbers.listed(each if isinstance(each, str) else numbers.say(each) for each in spans),
        )
        yield Sentence(
            "The balance peaks at {peak:money} in year {year:rows}, against {loan:money} lent: the state "
            "must be able to borrow the peak.",
            peak=flow.peak,
            year=flow.peak_year,
            loan=plan.chosen.loan,
        )
    else:
        yield Sentence(
            "Payments cover interest in every year, so the {peak:money} lent is the peak.", peak=flow.peak
        )
    yield Sentence("The loans are repaid in year {year:rows}.", year=len(flow.balance) - 1)


def growth_findings(plan: Plan) -> Iterator[Sentence]:
    last_share = growth_summary(plan.slower_growth).last_share
    planned, *slower = last_share.index
    middle, slowest = slower[(len(slower) - 1) // 3], slower[-1]
    yield Sentence(
        "The plan assumes that incomes grow by {rate:rate} a year."
        if planned
        else "The plan assumes that incomes stand still.",
        rate=planned,
    )
    if middle > 0:
        template = (
            "If they grow by {rate:rate} a year, the last payments take up to {share:share} of income in "
            "place of {planned:share}."
        )
    elif middle < 0:
        template = (
            "If they fall by {rate:rate} a year, the last payments take up to {share:share} of income in "
            "place of {planned:share}."
        )
    else:
        template = (
            "If they stand still, the last payments take up to {share:share} of income in place of "
            "{planned:share}."
        )
    yield Sentence(template, rate=abs(middle), share=last_share[middle], planned=last_share[planned])
    if slowest == middle:
        return
    if slowest > 0:
        template = "If incomes grow by {rate:rate} a year, that share is {share:share}."
    elif slowest < 0:
        template = "If incomes fall by {rate:rate} a year, that share is {share:share}."
    else:
        template = "If incomes stand still, that share is {share:share}."
    yield Sentence(template, rate=abs(slowest), share=last_share[slowest])


def _households(plan: Plan, numbers: Numbers) -> Iterator[Sentence]:
    if plan.households is None:
        return
    bands = plan.households.dropna(subset="units")
    served = bands[plan.chosen.match.served]
    if not served.households.any():
        yield Sentence("The survey has no households in the groups served.")
        return
    yield Sentence.counting(
        "The survey puts {households} households ({share:share} of all) in the groups served, for "
        "{count:rows} unit.",
        "The survey puts {households} households ({share:share} of all) in the groups served, for "
        "{count:rows} units.",
        count=plan.project.units,
        households=numbers.count(served.households.sum()),
        share=served.households_share.sum(),
    )
    if crowded := served.income_from[served.units > served.households].tolist():
        yield Sentence(
            "There are more units than households at {incomes} a year.",
            incomes=numbers.listed(map(numbers.amount, crowded)),
        )
