"""Native charts over the figures of a sheet."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import ceil, floor, isclose, log10

from mortaff.palette import greys
from mortaff.sheets.layout import Area, Chart, ChartKind, Series, Sheet
from mortaff.sheets.number_formats import axis_format, number_format
from mortaff.study.declarations import Unit


def chart(
    sheet: Sheet, title: str, kind: ChartKind, series: Sequence[Series], unit: Unit, *, hues: bool = False
) -> Chart:
    """Series that are not products are grey. `hues` is for a workbook that has no products."""
    if not kind.endswith("column"):
        series = _merged(sheet, series)
    if not hues:
        series = in_grey(series)
    # A line's axis may span only a point or two.
    fine = unit is Unit.SHARE and kind == "scatter"
    largest = max(map(abs, _values(sheet, series)), default=0.0)
    return Chart(title, kind, series, number_format(unit) if fine else axis_format(unit, largest))


def in_grey(series: Sequence[Series]) -> list[Series]:
    """All but the products."""
    return [
        replace(each, grey=grey) if each.shade is None else each
        for each, grey in zip(series, greys(len(series)), strict=True)
    ]


def of_products(series: Iterable[Series], places: Iterable[int]) -> list[Series]:
    """Each in the colour of its product's place in the study."""
    return [replace(each, shade=place) for each, place in zip(series, places, strict=True)]


def _merged(sheet: Sheet, series: Sequence[Series]) -> list[Series]:
    """Lines that would hide each other are drawn once, and named together."""
    shown: dict[tuple[object, ...], Series] = {}
    for each in series:
        contents = (*_contents(sheet, each.x), *_contents(sheet, each.y))
        course = tuple(f"{value:.9g}" if isinstance(value, int | float) else value for value in contents)
        earlier = shown.get(course)
        shown[course] = replace(earlier, name=f"{earlier.name} = {each.name}") if earlier else each
    return list(shown.values())


def row_series(sheet: Sheet, header: int, rows: dict[str, int]) -> list[Series]:
    """A series for each named row, over the header's columns."""
    last = len(sheet.rows[header].cells) - 1
    return [
        Series(name, Area(header, 1, header, last), Area(row, 1, row, last)) for name, row in rows.items()
    ]


def column_series(first: int, last: int, columns: dict[str, int]) -> list[Series]:
    """A series for each named column, over the labels of some rows."""
    return [
        Series(name, Area(first, 0, last, 0), Area(first, column, last, column))
        for name, column in columns.items()
    ]


def numbered(names: Iterable[str]) -> dict[str, int]:
    """Each name with its column."""
    return {name: column for column, name in enumerate(names, 1)}


def on_one_scale(sheet: Sheet, charts: Sequence[Chart]) -> Sequence[Chart]:
    """So that a small change does not look as steep as a large one beside it, and close lines part."""
    values = _values(sheet, (series for each in charts for series in each.series))
    values += [0.0] * any(each.kind.endswith("column") for each in charts)
    if not values or isclose(low := min(values), high := max(values)):
        return charts
    step = 10.0 ** floor(log10(high - low))
    limits = floor(low / step) * step, ceil(high / step) * step
    return [replace(each, y_range=limits) for each in charts]


def _values(sheet: Sheet, series: Iterable[Series]) -> list[float]:
    contents = (content for each in series for content in _contents(sheet, each.y))
    return [content for content in contents if isinstance(content, int | float)]


def _contents(sheet: Sheet, area: Area) -> list[str | float | None]:
    rows = sheet.rows[area.first_row : area.last_row + 1]
    return [cell.content for row in rows for cell in row.cells[area.first_column : area.last_column + 1]]
