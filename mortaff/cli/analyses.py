"""mortaff explain, what-if and design."""

import re
from dataclasses import replace
from functools import partial
from itertools import groupby
from math import nan
from typing import TYPE_CHECKING, Annotated

import typer

from mortaff.cli import options
from mortaff.cli.outputs import Outputs
from mortaff.cli.terminal import PRODUCTS_ACROSS, say, say_each, say_table, showing_progress
from mortaff.errors import InputError, Problem

if TYPE_CHECKING:
    from mortaff.results.results import Results
    from mortaff.study.checked import Study


def explain(
    study: options.StudyFile,
    id: Annotated[
        str, typer.Argument(metavar="ID", help="The household's id, or its number where there are no ids.")
    ],
    households: options.Households = None,
    members: options.Members = None,
    prices: options.Prices = None,
) -> None:
    """Follow one household from its income to the home that it can buy."""
    from mortaff.results.analyses import explain
    from mortaff.study.declarations import Unit
    from mortaff.wording.cases import case_label
    from mortaff.wording.numbers import Numbers

    with showing_progress() as progress:
        results = _plain_run(options.read(study, households, members, prices, progress), {})
    explanation, numbers = explain.explain(results.market, id), Numbers(results.settings, english=True)

    def shown(step: explain.Step) -> str:
        if isinstance(step.value, str):
            return step.value
        if step.unit is Unit.MONEY:
            return numbers.number(step.value)
        return numbers.typed(round(step.value, 4), step.unit)

    for case, by_product in explanation.steps.items():
        names = list(by_product)
        for start in range(0, len(names), PRODUCTS_ACROSS):
            part = names[start : start + PRODUCTS_ACROSS]
            rows = [[f"Household {explanation.id}. {case_label(results.study, case)}"], ["", *part]]
            for section, lines in groupby(explanation.lines(case, part), lambda line: line[0].section):
                rows.append([section])
                for line in lines:
                    # A formula is too wide for a column.
                    if not line[0].name.startswith("formula_"):
                        rows.append([f"  {line[0].label}", *map(shown, line)])
            say_table(rows)
    for product in results.products:
        if formulas := product.formulas:
            say(f"\nFormulas of {product.name}:")
            for name, formula in formulas.items():
                say(f"  {product.inputs()[name].label}: {formula.text}")


def what_if(
    study: options.StudyFile,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUES",
            help="A criterion or setting, such as term_years=15,20,25. Give two for a two-way table.",
            show_default="as in Settings",
        ),
    ] = None,
    product: options.ProductName = None,
    households: options.Households = None,
    members: options.Members = None,
    prices: options.Prices = None,
    out: options.Out = None,
    export: options.Export = None,
) -> None:
    """Vary a product's terms or the prices, and write what-if.xlsx."""
    from mortaff.results.analyses import what_if
    from mortaff.results.indicators.catalogue import INDICATORS, SHOCK
    from mortaff.sheets.grid import case_title
    from mortaff.sheets.pages.what_if import what_if_sheets
    from mortaff.wording.numbers import Numbers
    from mortaff.wording.readout import Readout
    from mortaff.wording.sections.buying import counts_owners
    from mortaff.wording.sections.savings import no_savings
    from mortaff.wording.sections.subsidies import higher_costs
    from mortaff.wording.sections.what_if import price_findings, what_if_cautions

    outputs = Outputs(study, out, export)
    flags = _varied(vary or []) | ({"what_if_product": ("--product", product)} if product else {})
    with showing_progress() as progress:
        results = _plain_run(options.read(study, households, members, prices, progress), flags)
        tables = what_if.what_if(results.market, progress=progress)
        outputs.inputs = [households, members, prices, *results.study.linked_files]
        outputs.write("what-if.xlsx", what_if_sheets(tables, results), tables.tables, progress)
    numbers, indicator = Numbers(results.settings, english=True), tables.indicator
    say(f"{tables.product.name}. {case_title(results, results.case, english=True)}.")
    say_each(map(numbers.say, no_savings(results.study)), "")
    shown = [indicator]
    if indicator.name == "buyer_share" and counts_owners(results):
        shown.append(INDICATORS["renter_buyer_share"])
    if tables.shocks and indicator.name != SHOCK:
        shown.append(INDICATORS[SHOCK])
    for table in tables.one_way:
        rows = [[table.input.label, *(each.label for each in shown), *what_if.SHIFT_LABELS.values()]]
        for value, scenario in table.scenarios.items():
            rows.append(
                [
                    numbers.typed(value, table.input.unit) + (" (today)" if scenario.is_today else ""),
                    *(numbers.estimate(scenario.figures.get(each.name, nan), each.unit) for each in shown),
                    *(numbers.count(scenario.figures[name]) for name in what_if.SHIFT_LABELS),
                ]
            )
        say_table(rows)
    costs = higher_costs(Readout(results), [tables.product] if indicator.subsidised_only else [])
    if said := [*what_if_cautions(tables), *price_findings(tables, results), *costs]:
        say()
        say_each(map(numbers.say, said))
    _say_doubts(results)
    outputs.report("what_if")


def design(
    study: options.StudyFile,
    budget: Annotated[
        str | None,
        typer.Option(
            metavar="AMOUNT", help="The most that the subsidy may cost.", show_default="as in Settings"
        ),
    ] = None,
    low_income: Annotated[
        bool, typer.Option("--low-income", metavar=" ", help="Count only low-income new buyers.")
    ] = False,
    new_owners: Annotated[
        bool, typer.Option("--new-owners", metavar=" ", help="Count only new buyers that own no home.")
    ] = False,
    product: options.ProductName = None,
    households: options.Households = None,
    members: options.Members = None,
    prices: options.Prices = None,
    out: options.Out = None,
    export: options.Export = None,
) -> None:
    """Find the subsidy that brings in the most buyers for a budget, and write design.xlsx."""
    from mortaff.results.analyses.design_tables import design_tables
    from mortaff.results.analyses.designer import design_subsidy
    from mortaff.sheets.pages.designer import designer_sheet
    from mortaff.study.product import Product
    from mortaff.wording.design_findings import design_findings
    from mortaff.wording.numbers import Numbers

    outputs, flags = Outputs(study, out, export), _Flags()
    if budget is not None:
        flags["subsidy_budget"] = "--budget", _number("--budget", budget)
    if low_income and new_owners:
        raise InputError(Problem("--new-owners", "A design has one goal. Give this or --low-income."))
    if new_owners:
        flags["design_goal"] = "--new-owners", "new_owners"
    if low_income:
        flags["design_goal"] = "--low-income", "low_income_buyers"
    if product:
        flags["design_product"] = "--product", product
    with showing_progress() as progress:
        results = _plain_run(options.read(study, households, members, prices, progress), flags)
        found = design_subsidy(results.market, progress=progress)
        outputs.inputs = [households, members, prices, *results.study.linked_files]
        outputs.write(
            "design.xlsx",
            [designer_sheet(found, results)],
            partial(design_tables, found, results.settings.method),
            progress,
        )
    say_each(
        map(Numbers(results.settings, english=True).say, design_findings(found, results.settings.method))
    )
    if winner := found.to_keep:
        say(f'\nTo keep it, copy the column "{found.base.name}" on Products, clear its subsidy, and type:')
        for name in (winner.instrument, "subsidy_income_limit"):
            declared, value = Product.inputs()[name], getattr(winner.product, name)
            say(f"  {declared.label}: {'(leave blank)' if value is None else declared.shown(value)}")
        say(f"  {Product.inputs()['subsidy_for'].label}: {winner.product.subsidy_for}")
    _say_doubts(results)
    outputs.report("designs")


# By setting: the flag that overrules it, and the flag's value.
_Flags = dict[str, tuple[str, object]]


def _plain_run(study: "Study", flags: _Flags) -> "Results":
    from mortaff.results.run import run_model

    try:
        settings = study.settings.changed(**{name: value for name, (_, value) in flags.items()})
    except InputError as error:
        problems = (
            replace(each, where=flags.get(each.input_name or "", [each.where])[0]) for each in error.problems
        )
        raise InputError(*problems) from error
    cells = {name: cell for name, cell in (study.setting_cells or {}).items() if name not in flags}
    return run_model(replace(study, settings=settings, setting_cells=cells))


def _say_doubts(results: "Results") -> None:
    from mortaff.wording.doubts import cautions_for_analyst

    say_each(cautions_for_analyst(results.weighed_doubts, results.study), "")


def _varied(vary: list[str]) -> _Flags:
    axes = [("what_if_rows", "what_if_row_values"), ("what_if_columns", "what_if_column_values")]
    if len(vary) > len(axes):
        raise InputError(Problem("--vary", "A table has two sides. Give this at most twice."))
    flags = _Flags()
    for (axis, values), text in zip(axes, [*vary, ""] if vary else [], strict=False):
        name, _, numbers = text.partition("=")
        if found := re.search(r"(?<![\d.])[1-9]\d?,\d{3}(?![\d.%])", numbers):
            advice = "Leave out thousands separators, or put a space after each comma between values."
            raise InputError(Problem("--vary", f'"{found[0]}" could be one value or two. {advice}'))
        flags[axis] = "--vary", name
        flags[values] = "--vary", [_number("--vary", number) for number in numbers.split(",") if numbers]
    return flags


def _number(flag: str, text: str) -> float:
    """Commas part the values here, so a number has a decimal point and no thousands separator."""
    if not (found := re.fullmatch(r"\s*([-+]?(?!0\d)\d*\.?\d+(?:[eE]\d+)?)\s*(%?)\s*", text)):
        raise InputError(
            Problem(flag, f'"{text}" is not a plain number. Write it like 2500000, 0.085 or 8.5%.')
        )
    return float(found[1]) / (100 if found[2] else 1)
