"""The Margins sheet: 95% margins of error on the headline figures, and on differences from the base."""

from collections.abc import Sequence
from dataclasses import replace
from math import floor, inf, log10
from typing import NamedTuple

from mortaff.results.analyses.margins import Margins
from mortaff.results.results import Results
from mortaff.sentences import Sentence
from mortaff.sheets.grid import (
    case_title,
    cautions,
    explain_income_test,
    figure_cell,
    product_header,
    product_sheet,
)
from mortaff.sheets.layout import Cell, Sheet, Style
from mortaff.sheets.number_formats import BILLIONS, MILLIONS, THOUSANDS
from mortaff.sheets.words import THIN_NOTE
from mortaff.study.declarations import Unit
from mortaff.wording.numbers import Numbers

# A power of ten, and the end of a number format that counts in it.
_SCALES = ((0, ""), (3, THOUSANDS), (6, MILLIONS), (9, BILLIONS))


class _Rounding(NamedTuple):
    """The number format that shows only the digits that a margin supports, and the last of those digits."""

    shown: str
    step: float


def margins_sheet(margins: Margins, results: Results) -> Sheet:
    products, base = results.products, results.products[0].name
    numbers = Numbers(results.settings)
    say = numbers.say
    notes = [
        Sentence(
            "95% margins, from {method}. They cover the sampling of households, and nothing else. "
            "Those of shares are in percentage points. A difference in bold exceeds its margin.",
            method=margins.made_by,
        ),
        THIN_NOTE,
        # Translators: the slots hold abbreviations. Indicators is a sheet.
        Sentence(
            "Figures show only the digits that their margins support: {k} is thousands, {m} millions "
            "and {bn} billions. Indicators has every digit and standard error.",
            k=numbers.scale_name(1e3),
            m=numbers.scale_name(1e6),
            bn=numbers.scale_name(1e9),
        ),
    ]
    note = " ".join(map(say, notes))
    sheet = product_sheet(
        "Margins", say(Sentence("How sure the figures are")), products, results.settings, note
    )
    product_header(sheet, products, say)
    cautions(sheet, results, costs_of=products)
    explain_income_test(sheet, results)
    for case in results.study.cases_in_order:
        sheet.section(case, case_title(results, case))
        for indicator in results.headline_indicators:
            row = f"{case}/{indicator.name}"
            keys = [(product.name, case, indicator.name) for product in products]
            widths = [margins.margin(key) for key in keys]
            roundings = _roundings(widths, indicator.unit)
            figures = (
                figure_cell(results.figure(product, indicator.name, case), indicator) for product in products
            )
            cells = (
                replace(cell, number_format=rounding.shown)
                for cell, rounding in zip(figures, roundings, strict=True)
            )
            sheet.add(row, [Cell(say(Sentence(indicator.label)), Style.STRONG), *cells])
            sheet.add(
                f"{row}/margin",
                [
                    _indented(say(Sentence("Margin of error"))),
                    *map(_margin, widths, roundings),
                ],
            )
            if indicator.name != "households" and any(key in margins.differences for key in keys):
                gaps, gap_widths = zip(*map(margins.difference, keys), strict=True)
                roundings = _roundings(gap_widths, indicator.unit)
                sheet.add(
                    f"{row}/difference",
                    [
                        _indented(say(Sentence("Difference from {product}", product=base))),
                        *map(_difference, gaps, gap_widths, roundings),
                    ],
                )
                sheet.add(
                    f"{row}/difference/margin",
                    [
                        _indented(say(Sentence("Margin on that difference"))),
                        *map(_margin, gap_widths, roundings),
                    ],
                )
    return sheet


def _indented(label: str) -> Cell:
    return Cell(f"    {label}")


def _margin(margin: float, rounding: _Rounding) -> Cell:
    return Cell(margin, Style.BODY, f'"±"{rounding.shown}')


def _difference(gap: float, margin: float, rounding: _Rounding) -> Cell:
    shown, step = rounding
    # What shows as zero has no sign.
    signed = f"+{shown};-{shown}" if abs(gap) >= step / 2 else f"{shown};{shown}"
    return Cell(gap, Style.STRONG if abs(gap) > margin > 0 else Style.BODY, signed)


def _roundings(margins: Sequence[float], unit: Unit) -> list[_Rounding]:
    """For a row, all on one scale, or 0.12 m would pass for less than 25 k."""
    finest = {Unit.SHARE: -4, Unit.GINI: -3}.get(unit, 0)
    powers = {each: max(floor(log10(each / 2)), finest) for each in margins if 0 < each < inf}
    if unit is Unit.SHARE:
        scale, ending = -2, "%"
    else:
        least = min(powers.values(), default=finest)
        scale, ending = next((each for each in _SCALES if each[0] >= least), _SCALES[-1])

    def rounding(margin: float) -> _Rounding:
        power = min(powers.get(margin, scale - 1 if scale > 0 else finest), scale)
        decimals = "." + "0" * (scale - power) if scale > power else ""
        return _Rounding(f"#,##0{decimals}{ending}", 10.0**power)

    return list(map(rounding, margins))
