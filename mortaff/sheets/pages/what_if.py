"""The what-if sheets: one input varied at a time, and two together."""

from dataclasses import replace
from math import nan

from mortaff.results.analyses.what_if import SHIFT_LABELS, TwoWay, WhatIf
from mortaff.results.indicators.catalogue import INDICATORS, SHOCK
from mortaff.results.results import Results
from mortaff.sentences import Sentence
from mortaff.sheets.charts import chart, column_series, numbered, of_products, on_one_scale
from mortaff.sheets.grid import case_title, cautions, input_cell, input_text, subtitle
from mortaff.sheets.language import in_language
from mortaff.sheets.layout import Cell, Chart, Column, Series, Sheet, Style
from mortaff.sheets.number_formats import number_format
from mortaff.sheets.words import Say, in_a_sentence
from mortaff.study.declarations import Input, Unit
from mortaff.wording.numbers import Numbers
from mortaff.wording.sections.buying import ANY_SIZE, counts_any_loan
from mortaff.wording.sections.what_if import price_findings, what_if_cautions

_SHOWN = ("buyer_share", "renter_buyer_share", *SHIFT_LABELS, "loan_share", "loan_volume", "budget_total")


def what_if_sheets(what_if: WhatIf, results: Results) -> list[Sheet]:
    green = Numbers(results.settings).say(Sentence("Green marks today's terms."))
    note = subtitle(results.settings, f"{case_title(results, results.case)}. {green}")
    sheets = [_one_way_sheet(what_if, results, note)]
    if what_if.two_way:
        sheets.append(_two_way_sheet(what_if, what_if.two_way, results, note))
    return [in_language(sheet, Numbers(results.settings)) for sheet in sheets]


def _one_way_sheet(what_if: WhatIf, results: Results, note: str) -> Sheet:
    say = Numbers(results.settings).say
    known = {
        name
        for table in what_if.one_way
        for scenario in table.scenarios.values()
        for name in scenario.figures
    }
    wanted = [what_if.indicator.name, *_SHOWN, *[SHOCK] * bool(what_if.shocks)]
    names = [name for name in dict.fromkeys(wanted) if name in known]
    labels = [say(Sentence(SHIFT_LABELS.get(name) or INDICATORS[name].label)) for name in names]
    formats = [number_format(Unit.COUNT if name in SHIFT_LABELS else INDICATORS[name].unit) for name in names]
    sheet = Sheet("What if", [Column("value", 26, "left"), *(Column(name, 20) for name in names)])
    shifts = Sentence("Priced out: can buy today, but not then. Brought in: the reverse.")
    sheet.heading(say(Sentence("What if: {product}", product=what_if.product.name)), f"{note} {say(shifts)}")
    cautions(sheet, results, costs_of=[what_if.product])
    if said := list(what_if_cautions(what_if)):
        sheet.text("caution/formulas", " ".join(map(say, said)), Style.WARNING)
    if said := list(price_findings(what_if, results)):
        sheet.text("prices", " ".join(map(say, said)))
    if counts_any_loan([what_if.product]):
        sheet.text("any_size", say(ANY_SIZE), Style.NOTE)
    space, charts = sheet.chart_space("charts"), []
    for table in what_if.one_way:
        key = f"{what_if.product.name}/{table.input.name}"
        sheet.add(f"{key}/gap")
        header = sheet.header(key, [say(Sentence(table.input.label)), *labels])
        for value, scenario in table.scenarios.items():
            style = Style.MARKED if scenario.is_today else Style.BODY
            cells = (
                Cell(scenario.figures.get(name, nan), style, shown)
                for name, shown in zip(names, formats, strict=True)
            )
            sheet.add(f"{key}/{value!r}", [input_cell(value, table.input, say, style), *cells])
        series = column_series(header + 1, len(sheet.rows) - 1, {say(Sentence(what_if.indicator.label)): 1})
        series = of_products(series, [results.products.index(what_if.product)])
        charts.append(_chart(sheet, what_if, table.input, series, say))
    sheet.draw(space, *on_one_scale(sheet, charts))
    return sheet


def _two_way_sheet(what_if: WhatIf, grid: TwoWay, results: Results, note: str) -> Sheet:
    numbers = Numbers(results.settings)
    say = numbers.say
    rows, across = (in_a_sentence(each.label, say) for each in (grid.rows, grid.columns))
    indicator, count = what_if.indicator, len(grid.column_values)
    columns = (Column(f"{grid.columns.name}/{value!r}", 18) for value in grid.column_values)
    sheet = Sheet("What if two-way", [Column("value", max(26, 110 - 18 * count), "left"), *columns])
    # Translators: {rows} and {columns} are inputs' labels, with their capitals: put them in quotes.
    title = Sentence(
        "What if: {product}, by {rows} and {columns}", product=what_if.product.name, rows=rows, columns=across
    )
    sheet.heading(say(title), note)
    cautions(sheet, results, costs_of=[what_if.product] if indicator.subsidised_only else ())
    space = sheet.chart_space("charts")
    blocks = [
        (indicator.name, indicator.label, indicator.unit),
        *((name, label, Unit.COUNT) for name, label in SHIFT_LABELS.items()),
    ]
    for name, label, unit in blocks:
        key = f"{what_if.product.name}/{name}/{grid.rows.name}"
        # Translators: {input} is an input's label, with its capital: put it in quotes.
        along = Sentence("{figure}, with {input} along the top", figure=Sentence(label), input=across)
        sheet.section(key, say(along))
        tops = (input_cell(value, grid.columns, say, Style.HEADER) for value in grid.column_values)
        header = sheet.add(f"{key}/header", [Cell(say(Sentence(grid.rows.label)), Style.HEADER), *tops])
        for first in grid.row_values:
            cells = [input_cell(first, grid.rows, say, Style.STRONG)]
            for second in grid.column_values:
                scenario = grid.scenarios.get((first, second))
                style = Style.MARKED if scenario and scenario.is_today else Style.BODY
                cells.append(Cell(scenario.figures[name] if scenario else nan, style, number_format(unit)))
            sheet.add(f"{key}/{first!r}", cells)
        if name == indicator.name:
            names = (input_text(value, grid.columns, numbers) for value in grid.column_values)
            series = column_series(header + 1, len(sheet.rows) - 1, numbered(names))
            (drawn,) = on_one_scale(sheet, [_chart(sheet, what_if, grid.rows, series, say)])
            # Translators: {input} is an input's label, with its capital: put it in quotes.
            title = Sentence("{figure}: a line for each {input}", figure=Sentence(label), input=across)
            sheet.draw(space, replace(drawn, title=say(title)))
    return sheet


def _chart(sheet: Sheet, what_if: WhatIf, varied: Input, series: list[Series], say: Say) -> Chart:
    drawn = chart(sheet, say(Sentence(what_if.indicator.label)), "scatter", series, what_if.indicator.unit)
    return replace(drawn, x_title=say(Sentence(varied.label)), x_format=number_format(varied.unit))
