"""The Breakdown sheet: the headline figures for each group."""

from mortaff.results.analyses.breakdown import PRICES, Breakdown
from mortaff.results.indicators.catalogue import INDICATORS
from mortaff.results.indicators.figures import BLANK
from mortaff.results.results import Results
from mortaff.sentences import Sentence
from mortaff.sheets.charts import chart, column_series, numbered, of_products
from mortaff.sheets.grid import (
    case_title,
    cautions,
    explain_income_test,
    figure_cell,
    product_header,
    product_sheet,
)
from mortaff.sheets.layout import Cell, Sheet, Style
from mortaff.sheets.words import THIN_NOTE, in_a_sentence
from mortaff.wording.cases import case_label
from mortaff.wording.numbers import Numbers


def breakdown_sheet(breakdown: Breakdown, results: Results) -> Sheet:
    settings, products = results.settings, results.products
    say = Numbers(settings).say
    prices = Sentence(
        "Each group has its own target prices."
        if settings.prices_by_group
        else "All groups face the same target prices."
    )
    note = " ".join(map(say, [Sentence("Shares are of each group's own households."), prices, THIN_NOTE]))
    title = say(Sentence("Breakdown: {column}", column=breakdown.column))
    sheet = product_sheet("Breakdown", title, products, settings, note)
    product_header(sheet, products, say)
    cautions(sheet, results, costs_of=products)
    explain_income_test(sheet, results)
    space = sheet.chart_space("charts")
    indicators = [
        *results.headline_indicators,
        *(INDICATORS[name] for name in PRICES if settings.prices_by_group),
    ]
    for case in results.study.cases_in_order:
        sheet.section(case, case_title(results, case))
        for indicator in indicators:
            key = f"{breakdown.column}/{case}/{indicator.name}"
            sheet.text(key, say(Sentence(indicator.label)), Style.STRONG)
            first = len(sheet.rows)
            for group, figures in breakdown.groups.items():
                cells = (
                    figure_cell(figures.get((product.name, case, indicator.name), BLANK), indicator)
                    for product in products
                )
                sheet.add(f"{key}/{group}", [Cell(group), *cells])
            if case == results.case and indicator.name == "buyer_share":
                series = column_series(
                    first, len(sheet.rows) - 1, numbered(product.name for product in products)
                )
                series = of_products(series, range(len(products)))
                who = in_a_sentence(case_label(results.study, case), say)
                title = say(Sentence("Share that can buy a home: {case}", case=who))
                sheet.draw(space, chart(sheet, title, "column", series, indicator.unit))
    return sheet
