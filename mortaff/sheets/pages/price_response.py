"""The Price response sheet: each subsidy's effect on prices, over a range of supply elasticities."""

from dataclasses import replace

from mortaff.results.analyses.price_response import COLUMNS, PriceResponse
from mortaff.results.results import Results
from mortaff.sentences import Sentence
from mortaff.sheets.charts import chart, column_series, numbered, of_products
from mortaff.sheets.grid import case_title, cautions, product_sheet, under_guess
from mortaff.sheets.layout import Cell, Sheet, Style
from mortaff.sheets.number_formats import RATE_FORMAT, number_format
from mortaff.study.declarations import Unit
from mortaff.wording.names import FEW_PRODUCTS
from mortaff.wording.readout import Readout
from mortaff.wording.sections import price_response as words


def price_response_sheet(response: PriceResponse, results: Results) -> Sheet:
    products, readout = results.subsidised, Readout(results)
    say, names = readout.numbers.say, [each.name for each in products]
    green = Sentence("Green marks the assumed elasticity.")
    note = f"{case_title(results, results.case)}. {say(green)}"
    sheet = product_sheet("Price response", say(words.TITLE), products, results.settings, note)
    assumed = [*words.assumed(response, has_outlook=bool(results.outlook)), words.WHO_GAINS]
    sheet.text("assumed", " ".join(map(say, assumed)))
    for product in products:
        # A blank needs its reason, however many products there are.
        if len(products) <= FEW_PRODUCTS or not response.products[product].has_answer:
            said = words.response_in_words(response, product, readout.name(product))
            sheet.text(f"finding/{product.name}", " ".join(map(say, said)))
    cautions(sheet, results, costs_of=products, guessed=True)
    space, charts = sheet.chart_space("charts"), []
    for months, guess in response.guesses.items():
        found = [guess.products[each] for each in products]
        key, title = under_guess("served", say(Sentence("At today's prices")), months, readout)
        sheet.section(key, title)
        sheet.header(f"{key}/header", [say(Sentence("Product")), *names])
        for name, label, shares in (
            ("share", say(Sentence("Eligible buyers served")), [each.take_up for each in found]),
            (
                "sellers",
                say(Sentence("Money to owners who sell")),
                [each.at_todays_prices.sellers_share for each in found],
            ),
        ):
            cells = (Cell(share, number_format=number_format(Unit.SHARE)) for share in shares)
            sheet.add(f"{key}/{name}", [Cell(label), *cells])
        for name, (label, unit) in COLUMNS.items():
            key, title = under_guess(name, say(Sentence(label)), months, readout)
            sheet.section(key, title)
            header = sheet.header(f"{key}/header", [say(Sentence("Supply elasticity")), *names])
            for elasticity in found[0].by_elasticity:
                style = Style.MARKED if elasticity == response.elasticity else Style.BODY
                shown = RATE_FORMAT if unit is Unit.SHARE else number_format(unit)
                cells = (Cell(getattr(each.by_elasticity[elasticity], name), style, shown) for each in found)
                sheet.add(f"{key}/{elasticity!r}", [Cell(elasticity, style), *cells])
            is_drawn = name == "price_rise" or (name == "net_new_buyers" and months is None)
            if is_drawn and any(each.has_answer for each in found):
                series = column_series(header + 1, len(sheet.rows) - 1, numbered(names))
                series = of_products(series, map(results.products.index, products))
                charts.append(
                    replace(
                        chart(sheet, title, "scatter", series, unit),
                        x_title=say(Sentence("Supply elasticity")),
                    )
                )
    sheet.add("limits/gap")
    sheet.text("limits", f"{say(words.SELLERS)} {say(words.LIMITS)}", Style.NOTE)
    sheet.draw(space, *charts)
    return sheet
