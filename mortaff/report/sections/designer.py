"""The best use of a subsidy budget, by each kind of subsidy."""

from mortaff.report.blocks import Block, Cell, Paragraph, Section, Table
from mortaff.report.charts import NEUTRAL, Line, Lines, line_chart
from mortaff.report.sections.exhibits import BY_METHOD, Exhibits, without_savings
from mortaff.results.analyses.designer import BUDGET_MULTIPLES, GOAL_WORDS, Design
from mortaff.results.conclusions import Conclusions
from mortaff.sentences import Sentence
from mortaff.study.declarations import Unit
from mortaff.study.product import Product
from mortaff.wording.design_findings import DESIGNS, design_findings, goal_as_named, group_in_words
from mortaff.wording.names import capitalised
from mortaff.wording.numbers import BLANK
from mortaff.wording.page_one.by_year import choice_by_year
from mortaff.wording.page_one.price_rise import rival_at_higher_prices

_AGAINST_BUDGET = {
    "new_buyers": Sentence("New buyers against budget"),
    "low_income_buyers": Sentence("Low-income new buyers against budget"),
    "new_owners": Sentence("New owners against budget"),
}


def designer_section(brief: Exhibits, design: Design) -> Section:
    base = next(product for product in brief.products if product.name == design.base.name)
    opening = Sentence(
        "Each kind of subsidy was searched over its size and income limit, on the loan terms of {name:name}.",
        name=base.name,
    )
    found = Conclusions(brief.results, len(brief.products))
    said = [
        opening,
        Sentence("The designs and their figures assume that all who could buy do so today."),
        *design_findings(design, brief.settings.method),
        *rival_at_higher_prices(found),
    ]
    if found.lead and found.rival_by_year:
        said.append(choice_by_year(found, found.lead, found.rival_by_year))
    blocks: list[Block] = [Paragraph(brief.text(said))]
    if design.proposal:
        blocks.append(_candidates(brief, design))
    if any(candidate for by_budget in design.frontier.values() for candidate in by_budget.values()):
        blocks.append(_frontier(brief, design))
    return Section(brief.say(Sentence("The best use of a budget")), blocks)


def _candidates(brief: Exhibits, design: Design) -> Table:
    numbers, rows = brief.numbers, []
    for instrument, candidate in design.rounded.items():
        declared = Product.inputs()[instrument]
        texts = [BLANK] * (6 + len(design.methods))
        if candidate:
            limit = candidate.product.subsidy_income_limit
            texts = [
                # Translators: percentage points off the interest rate.
                brief.say(Sentence("{points:number} points off", points=round(candidate.level * 100, 10)))
                if instrument == "rate_subsidy"
                else numbers.rate(candidate.level)
                if declared.unit is Unit.SHARE
                else numbers.plain(candidate.level),
                capitalised(numbers.say(group_in_words(candidate.product.subsidy_for))),
                # Translators: there is no income limit.
                numbers.plain(limit) if isinstance(limit, float) else brief.say(Sentence("none")),
                *(
                    numbers.count(candidate.figures[name])
                    for name in ("new_buyers", "new_owners", "low_income_buyers")
                ),
                *(numbers.short(candidate.costs[method]) for method in design.methods),
            ]
        style = "marked" if design.proposal and candidate is design.proposal.design else ""
        rows.append([Cell(text, style) for text in (brief.say(DESIGNS[instrument]), *texts)])
    goal = Sentence(GOAL_WORDS[goal_as_named(design)])
    notes = [
        Sentence("Designs are ranked by their number of {gains}.", gains=goal),
        Sentence(
            "The shaded one does most, and is the designed subsidy of page one. Terms are rounded to two "
            "digits. Designs are fitted to this sample and have no margins of error, so a narrow lead may "
            "be chance."
        ),
    ]
    if None in design.rounded.values():
        template = "A dash means that the budget brings in no {gains} that way."
        notes.append(Sentence(template, gains=Sentence(GOAL_WORDS[design.goal])))
    title = Sentence("The leading design of each kind for {budget:money}", budget=design.budget)
    return Table(
        brief.say(without_savings(title) if brief.results.savings else title),
        brief.header(
            # Translators: the size of a subsidy.
            Sentence("Size"),
            # Translators: the households that a subsidy is for.
            Sentence("For"),
            Sentence("Monthly income limit"),
            Sentence("All"),
            Sentence("New owners"),
            Sentence("Low-income"),
            Sentence("Cost"),
            *(BY_METHOD[other] for other in design.methods[1:]),
        ),
        rows,
        brief.say(brief.amounts),
        brief.text(notes),
        label_width=23,
        groups=brief.groups((None, 4), (Sentence("New buyers"), 3), (None, len(design.methods))),
    )


def _frontier(brief: Exhibits, design: Design) -> Lines:
    lines = [
        Line(
            brief.say(DESIGNS[instrument]),
            [(0.0, 0.0), *((budget, each.gain if each else 0.0) for budget, each in by_budget.items())],
            NEUTRAL,
        )
        for instrument, by_budget in design.frontier.items()
    ]
    currency = brief.numbers.currency
    return line_chart(
        brief.title(_AGAINST_BUDGET[goal_as_named(design)]),
        lines,
        x_label=brief.numbers.short,
        y_label=brief.numbers.short,
        x_ticks=[design.budget * multiple for multiple in (0, 0.5, 1, 1.5, max(BUDGET_MULTIPLES))],
        x_title=brief.say(Sentence("Budget, {currency}" if currency else "Budget", currency=currency)),
        subtitle=brief.say(
            Sentence("The leading design of each kind, found anew for each budget and not rounded")
        ),
        say=brief.say,
        height=34,
    )
