"""The planner's sheets, and the first of them: the recommended alternative in full."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from mortaff.planner.plan import Plan
from mortaff.planner.sheets.alternatives import alternatives_sheet, break_even_sheet
from mortaff.planner.sheets.parts import (
    COUNT,
    MONEY,
    SHARE,
    cells,
    key_of,
    money_width,
    paragraphs,
    start_sheet,
)
from mortaff.planner.sheets.years import cash_flow_sheet, slower_growth_sheet
from mortaff.planner.tables import OUTCOME_LABELS
from mortaff.planner.wording.findings import (
    PLAN_TITLE,
    plan_findings_by_topic,
    plan_warnings,
    survey_cautions,
)
from mortaff.planner.wording.terms import (
    DOWN_PAYMENTS,
    GROUP_MEANING,
    SUBSIDY_MEANING,
    inputs_in_words,
    label_of,
    plan_numbers,
)
from mortaff.results.indicators.measures import THIN_SAMPLE
from mortaff.sentences import Sentence
from mortaff.sheets.charts import chart
from mortaff.sheets.language import in_language
from mortaff.sheets.layout import Area, Cell, Column, Series, Sheet, Style
from mortaff.sheets.number_formats import RATE_FORMAT
from mortaff.sheets.words import THIN_NOTE, label_and_value
from mortaff.study.declarations import Unit
from mortaff.version import VERSION
from mortaff.wording.numbers import Numbers

_LOANS = ("affordable_loan", "loan_needed")
_PAYMENTS = ("monthly_payment_today", "first_monthly_payment")


def plan_sheets(plan: Plan) -> list[Sheet]:
    builders = (_plan_sheet, alternatives_sheet, break_even_sheet, cash_flow_sheet, slower_growth_sheet)
    return [in_language(build(plan), plan_numbers(plan)) for build in builders]


def _plan_sheet(plan: Plan) -> Sheet:
    numbers = plan_numbers(plan)
    incomes, width = plan.groups.income, money_width(max(plan.chosen.project_cost, plan.flow.peak))
    columns = [
        Column("label", max(40, 104 - width * len(incomes)), "left"),
        Column("project", width),
        *(Column(f"income/{key_of(income)}", width) for income in incomes),
    ]
    sheet = start_sheet(
        plan,
        "Plan",
        plan.settings.title or numbers.say(Sentence(PLAN_TITLE)),
        columns,
        numbers.say(Sentence("Incomes are yearly.")),
    )
    for topic, sentences in plan_findings_by_topic(plan, numbers).items():
        sheet.text(f"finding/{topic}", " ".join(sentences))
    paragraphs(sheet, "warning", [*plan_warnings(plan), *survey_cautions(plan)], Style.WARNING)
    space = sheet.chart_space("charts")
    header = sheet.add(
        "header",
        cells(
            [numbers.say(Sentence("Income group")), numbers.say(Sentence("Whole project")), *incomes],
            MONEY,
            Style.HEADER,
        ),
    )
    loans = _one_house(sheet, plan, numbers)
    _all_units(sheet, plan, numbers)
    _households(sheet, plan, numbers)
    sheet.add("notes/gap")
    paragraphs(
        sheet,
        "note",
        map(numbers.say, [SUBSIDY_MEANING, *([GROUP_MEANING] if plan.study else [])]),
        Style.NOTE,
    )
    sheet.section("inputs", numbers.say(Sentence("The inputs used, with mortaff {version}", version=VERSION)))
    for label, value in inputs_in_words(plan.project, numbers).items():
        sheet.text(f"input/{label}", numbers.say(label_and_value(Sentence(label), value)), Style.BODY)

    def across(row: int) -> Area:
        return Area(row, 2, row, len(columns) - 1)

    series = [Series(label_of(name, numbers), across(header), across(row)) for name, row in loans.items()]
    drawn = chart(
        sheet,
        numbers.say(Sentence("Affordable loan against loan needed")),
        "column",
        series,
        Unit.MONEY,
        hues=True,
    )
    sheet.draw(space, replace(drawn, x_title=label_of("income", numbers), x_format=MONEY))
    return sheet


def _add(
    sheet: Sheet,
    key: str,
    label: str,
    shown: str,
    whole: str | float | None,
    by_group: Iterable[str | float] = (),
) -> int:
    figures = cells(by_group, shown) or [Cell()] * (len(sheet.columns) - 2)
    return sheet.add(key, [Cell(label), *cells([whole], shown, Style.STRONG), *figures])


def _band(sheet: Sheet, plan: Plan, key: str, title: str) -> None:
    """A section's title, with the incomes again, since the header has scrolled away by then."""
    sheet.add(key, cells([title, None, *plan.groups.income], MONEY, Style.SECTION))


def _one_house(sheet: Sheet, plan: Plan, numbers: Numbers) -> dict[str, int]:
    """The terms and the figures of one house. Gives the rows of the two loans."""
    groups, offer, add = plan.groups, plan.chosen.offer, partial(_add, sheet)
    served = groups.outcome == "served"

    outcomes = [
        Cell(numbers.say(Sentence(OUTCOME_LABELS[each])), Style.MARKED if each == "served" else Style.BODY)
        for each in groups.outcome
    ]
    sheet.add("outcome", [Cell(label_of("outcome", numbers)), Cell(), *outcomes])
    add(
        "house",
        numbers.say(Sentence("House" if served.all() else "House (the nearest, if not served)")),
        MONEY,
        None,
        groups.house,
    )
    sheet.text("terms", numbers.say(Sentence("The terms")), Style.SECTION)
    add(
        "down_payment",
        label_of("down_payment", numbers),
        SHARE,
        numbers.say(DOWN_PAYMENTS[offer.down_payment]),
        groups.down_payment_share,
    )
    add("interest_rate", label_of("interest_rate", numbers), RATE_FORMAT, offer.interest_rate)
    add(
        "income_share",
        numbers.say(Sentence("Share of income: on offer, and as paid")),
        SHARE,
        offer.income_share,
        groups.share_paid,
    )
    add("term_years", label_of("term_years", numbers), COUNT, offer.term_years, groups.term_years)
    _band(sheet, plan, "one", numbers.say(Sentence("For one house")))
    names = (
        "house_cost",
        "down_payment_amount",
        *_LOANS,
        "gap",
        "tolerance",
        *_PAYMENTS,
        "subsidy",
        "full_subsidy",
    )
    rows = {name: add(name, label_of(name, numbers), MONEY, None, groups[name]) for name in names}
    return {name: rows[name] for name in _LOANS}


def _all_units(sheet: Sheet, plan: Plan, numbers: Numbers) -> None:
    chosen, groups = plan.chosen, plan.groups
    _band(sheet, plan, "all", numbers.say(Sentence("For all units")))
    _add(sheet, "units", label_of("units", numbers), COUNT, plan.project.units, groups.units)
    each = {
        "project_cost": "house_cost",
        "loan": "loan_needed",
        "subsidy": "subsidy",
        "full_subsidy": "full_subsidy",
    }
    for name, of_one in each.items():
        _add(
            sheet,
            f"all/{name}",
            label_of(name, numbers),
            MONEY,
            getattr(chosen, name),
            groups[of_one] * groups.units,
        )
    _add(sheet, "peak", numbers.say(Sentence("Peak balance")), MONEY, plan.flow.peak)
    for name in ("groups_served", "groups_with_units"):
        _add(sheet, name, label_of(name, numbers), COUNT, getattr(chosen, name))


def _households(sheet: Sheet, plan: Plan, numbers: Numbers) -> None:
    if plan.households is None:
        return
    bands = plan.households.dropna(subset="units")
    _band(sheet, plan, "survey", numbers.say(Sentence("Households in the survey")))
    _add(
        sheet,
        "income_under",
        numbers.say(Sentence("From the group's income to under")),
        MONEY,
        None,
        bands.income_under,
    )
    styles = [Style.THIN if sampled < THIN_SAMPLE else Style.BODY for sampled in bands.sampled_households]
    for name, shown in (("households", COUNT), ("households_share", SHARE), ("sampled_households", COUNT)):
        figures = [Cell(float(value), style, shown) for value, style in zip(bands[name], styles, strict=True)]
        sheet.add(
            name, [Cell(label_of(name, numbers)), *cells([bands[name].sum()], shown, Style.STRONG), *figures]
        )
    if Style.THIN in styles:
        sheet.text("thin", numbers.say(THIN_NOTE), Style.NOTE)
