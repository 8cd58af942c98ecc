"""The Designer sheet: the best design of each kind of subsidy, and new buyers against budget."""

from collections.abc import Callable
from dataclasses import replace

from mortaff.model.subsidy_search import INSTRUMENTS
from mortaff.results.analyses.designer import Candidate, Design
from mortaff.results.indicators.catalogue import INDICATORS
from mortaff.results.results import Results
from mortaff.sentences import Sentence
from mortaff.sheets.charts import chart, column_series, numbered
from mortaff.sheets.grid import grid_sheet, input_cell
from mortaff.sheets.language import in_language
from mortaff.sheets.layout import Cell, Sheet, Style
from mortaff.sheets.number_formats import axis_format, number_format
from mortaff.sheets.words import Say
from mortaff.study.declarations import Unit
from mortaff.study.product import Product
from mortaff.wording.cases import case_label
from mortaff.wording.design_findings import DESIGNS, design_findings, goal_as_named
from mortaff.wording.numbers import Numbers

_CRITERIA = Product.inputs()
_CellOf = Callable[[Candidate, Say], Cell]
# The sheet's title, the header over the budgets, and the chart's title.
_BY_GOAL = {
    "new_buyers": (
        Sentence("The most new buyers for the budget"),
        Sentence("Budget, and the most new buyers that it brings"),
        Sentence("New buyers against budget"),
    ),
    "low_income_buyers": (
        Sentence("The most low-income new buyers for the budget"),
        Sentence("Budget, and the most low-income new buyers that it brings"),
        Sentence("Low-income new buyers against budget"),
    ),
    "new_owners": (
        Sentence("The most new owners for the budget"),
        Sentence("Budget, and the most new owners that it brings"),
        Sentence("New owners against budget"),
    ),
}


def _amount(unit: Unit, value: Callable[[Candidate], float]) -> _CellOf:
    return lambda candidate, _: Cell(value(candidate), number_format=number_format(unit))


def _indicator(name: str) -> tuple[Sentence, _CellOf]:
    return Sentence(INDICATORS[name].label), _amount(INDICATORS[name].unit, lambda each: each.figures[name])


_LIMIT = _CRITERIA["subsidy_income_limit"]
_Rows = dict[str, tuple[Sentence, _CellOf]]
_ROWS: _Rows = {
    "level": (
        Sentence("Size of the grant or cut"),
        lambda each, say: input_cell(each.level, _CRITERIA[each.instrument], say),
    ),
    "limit": (
        Sentence("{label}, per month", label=Sentence(_LIMIT.label)),
        lambda each, say: input_cell(each.product.subsidy_income_limit, _LIMIT, say),
    ),
    "group": (Sentence("Target group"), lambda each, _: Cell(each.product.subsidy_for)),
    "new_buyers": (Sentence("New buyers"), _amount(Unit.COUNT, lambda each: each.figures["new_buyers"])),
    "new_owners": _indicator("new_owners"),
    "low_income_buyers": (
        Sentence("Low-income new buyers"),
        _amount(Unit.COUNT, lambda each: each.figures["low_income_buyers"]),
    ),
    "cost_published": (
        Sentence("Cost under the published method"),
        _amount(Unit.MONEY, lambda each: each.costs["published"]),
    ),
    "cost_exact": (
        Sentence("Cost under the exact method"),
        _amount(Unit.MONEY, lambda each: each.costs["exact"]),
    ),
    **{
        name: _indicator(name)
        for name in (
            "cost_per_new_owner",
            "cost_per_new_buyer",
            "deadweight_share",
            "buyer_share",
            "budget_gini",
        )
    },
}


def designer_sheet(design: Design, results: Results) -> Sheet:
    say, winner, kept = Numbers(results.settings).say, design.winner, design.to_keep
    title, over_budgets, chart_title = map(say, _BY_GOAL[goal_as_named(design)])
    adds = Sentence(
        'Each design adds one subsidy to the loan of "{product}". Green does most.', product=design.base.name
    )
    note = f"{say(Sentence(case_label(results.study, results.case)))}. {say(adds)}"
    sheet = grid_sheet("Designer", title, INSTRUMENTS, results.settings, note)
    for number, sentence in enumerate(design_findings(design, results.settings.method)):
        sheet.text(f"finding/{number}", say(sentence))
    for number, caution in enumerate(kept.product.cautions() if kept else ()):
        sheet.text(f"warning/{number}", caution, Style.WARNING)

    labels = [say(DESIGNS[instrument]) for instrument in INSTRUMENTS]
    rows = {
        key: row for key, row in _ROWS.items() if key != "cost_published" or "published" in design.methods
    }
    _designs(
        sheet,
        "rounded",
        [say(Sentence("With terms that a law could have")), *labels],
        rows,
        design.rounded,
        kept,
        say,
    )
    if kept:
        sheet.text(
            "add",
            # Translators: "Add winner" is a button's label, and stays English.
            say(
                Sentence(
                    "To keep the green design, press Add winner. Or copy the column of the loan named above, "
                    "clear its subsidy, and type this size, income limit and target group."
                )
            ),
            Style.NOTE,
        )
    _designs(
        sheet,
        "best",
        [say(Sentence("Unrounded, as the search found them")), *labels],
        rows,
        design.candidates,
        winner,
        say,
    )

    space = sheet.chart_space("charts")
    header = sheet.header("frontier", [over_budgets, *labels])
    budgets = list(design.frontier[INSTRUMENTS[0]])
    for budget in budgets:
        offers = (design.frontier[instrument][budget] for instrument in INSTRUMENTS)
        gains = (Cell(each.gain if each else 0.0, number_format=number_format(Unit.COUNT)) for each in offers)
        sheet.add(f"frontier/{budget!r}", [Cell(budget, number_format=number_format(Unit.MONEY)), *gains])
    series = column_series(header + 1, len(sheet.rows) - 1, numbered(labels))
    drawn = chart(sheet, chart_title, "scatter", series, Unit.COUNT)
    sheet.draw(
        space, replace(drawn, x_title=say(Sentence("Budget")), x_format=axis_format(Unit.MONEY, max(budgets)))
    )
    return in_language(sheet, Numbers(results.settings))


def _designs(
    sheet: Sheet,
    name: str,
    header: list[str],
    rows: _Rows,
    designs: dict[str, Candidate | None],
    leader: Candidate | None,
    say: Say,
) -> None:
    sheet.add(f"{name}/gap")
    sheet.header(name, header)
    for key, (label, cell_of) in rows.items():
        cells = [Cell(say(label))]
        for each in designs.values():
            cell = (
                cell_of(each, say)
                if each
                else Cell(say(Sentence("brings nobody in")) if key == "level" else None)
            )
            cells.append(replace(cell, style=Style.MARKED) if each and each is leader else cell)
        sheet.add(f"{name}/{key}", cells)
