"""The Outlook sheet: each subsidy's totals, and its figures year by year."""

from collections.abc import Sequence
from dataclasses import replace

from mortaff.results.analyses.outlook import COLUMNS, Course, Outlook
from mortaff.results.results import Results
from mortaff.sentences import Sentence
from mortaff.sheets.charts import chart, column_series, numbered, of_products, on_one_scale
from mortaff.sheets.grid import case_title, cautions, product_header, product_sheet, under_guess
from mortaff.sheets.layout import Cell, Chart, Sheet, Style
from mortaff.sheets.number_formats import number_format
from mortaff.study.declarations import Unit
from mortaff.wording.names import FEW_PRODUCTS
from mortaff.wording.numbers import Numbers
from mortaff.wording.readout import Readout
from mortaff.wording.sections import outlook as words

_OF_CASH = ("outlay", "receipts")
# More years than this are drawn as lines.
_MOST_COLUMNS = 12


def outlook_sheet(outlook: Outlook, results: Results) -> Sheet:
    products, settings, readout = results.subsidised, results.settings, Readout(results)
    say = readout.numbers.say
    sheet = product_sheet(
        "Outlook", say(words.TITLE), products, settings, f"{case_title(results, results.case)}."
    )
    sheet.text("assumed", " ".join(map(say, words.assumed(outlook, settings))))
    cautions(sheet, results, costs_of=products, guessed=True)
    guesses = {months: [each.courses[one] for one in products] for months, each in outlook.guesses.items()}
    totals = words.totals_of(
        [course for courses in guesses.values() for course in courses],
        knows_tenure=results.study.knows_tenure,
    )
    for months, courses in guesses.items():
        key, title = under_guess("totals", say(Sentence("Over all years")), months, readout)
        sheet.section(key, title)
        product_header(sheet, products, say, key=f"{key}/header", freeze=False)
        for each in totals:
            cells = (
                Cell(float(each.value(course)), number_format=number_format(each.unit)) for course in courses
            )
            sheet.add(f"{key}/{each.key}", [Cell(say(each.label)), *cells])
    sheet.text("meanings", say(words.MEANINGS), Style.NOTE)
    space, charts = sheet.chart_space("charts"), []
    for product in products if len(products) <= FEW_PRODUCTS else ():
        said = words.course_in_words(outlook, product, readout.name(product), settings)
        sheet.text(f"finding/{product.name}", " ".join(map(say, said)))
    if any(each.key == "turned_away" for each in totals):
        sheet.text(
            "marked",
            say(Sentence("Amber marks the years in which the yearly limit turns people away.")),
            Style.NOTE,
        )
    for months, courses in guesses.items():
        for name in dict.fromkeys([*_OF_CASH, *COLUMNS]):
            key, title = under_guess(name, say(Sentence(COLUMNS[name][0])), months, readout)
            rows = _by_year(sheet, results, courses, name, key, title)
            if rows and (name == "outlay" or (name == "receipts" and months is None)):
                charts.append(_chart(sheet, results, title, rows))
    sheet.draw(space, *(on_one_scale(sheet, charts) if outlook.by_savings else charts))
    return sheet


def _by_year(
    sheet: Sheet, results: Results, courses: Sequence[Course], name: str, key: str, title: str
) -> range:
    """The rows of its years: those in which the programme is open, and any later one in which cash moves."""
    say = Numbers(results.settings).say
    columns = [getattr(course, name) for course in courses]
    last = max(int(column.nonzero()[0].max(initial=-1)) + 1 for column in columns)
    if name == "receipts" and not last:
        return range(0)
    sheet.section(key, title)
    first = (
        sheet.header(f"{key}/header", [say(Sentence("Year")), *(each.name for each in results.subsidised)])
        + 1
    )
    for year in range(1, max(last, results.settings.outlook_years or 1) + 1):
        cells = (
            Cell(
                float(column[year - 1]) if year <= len(column) else 0.0,
                Style.WARNING if name != "receipts" and year in course.capped_years else Style.BODY,
                number_format(COLUMNS[name][1]),
            )
            for column, course in zip(columns, courses, strict=True)
        )
        sheet.add(f"{key}/{year}", [Cell(year), *cells])
    return range(first, len(sheet.rows))


def _chart(sheet: Sheet, results: Results, title: str, rows: range) -> Chart:
    products, say = results.subsidised, Numbers(results.settings).say
    series = column_series(rows[0], rows[-1], numbered(each.name for each in products))
    series = of_products(series, map(results.products.index, products))
    drawn = chart(sheet, title, "column" if len(rows) <= _MOST_COLUMNS else "scatter", series, Unit.MONEY)
    return replace(drawn, x_title=say(Sentence("Year")), x_format="0")
