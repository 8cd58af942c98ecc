"""The Schedules sheet."""

from collections.abc import Sequence
from typing import Any

from mortaff.excel.study.contents import ScheduleRow
from mortaff.excel.study.page import HEADER_ROW, HELP, INPUT, Page
from mortaff.excel.study.prompts import TEXT_FORMAT, prompt
from mortaff.reading.workbooks.schedules import HEADINGS

_FEWEST_ROWS, _SPARE_ROWS = 25, 10
# A line to a row, so that the rows to type in keep one height.
_HELP = (
    "A formula reads a schedule by its name, in one of four ways:",
    'lookup("Regions", x) gives the value of the row whose key is x, by code or by label.',
    'steps("Fees", x) gives the value of the first row whose key is x or more.',
    'slope("Grant", x) draws straight lines between the rows, and is flat beyond the ends.',
    'marginal("Duty", x) is a tax: each value is the rate on the slice of x up to its key.',
    "Keys must rise, except for lookup, whose keys and values may also be text.",
    'A blank key, in the last row of a schedule, is "all the rest". slope takes none.',
    "For example, the three rows Fees, 1000, 50 and Fees, 5000, 80 and Fees, blank, 120",
    'make steps("Fees", x) 50 up to 1,000, then 80 up to 5,000, and 120 above that.',
)
_PROMPTS = (
    "The name that formulas call it by. Repeat it in each of its rows.",
    'A number, or for lookup a code or a label. Leave it blank for "all the rest".',
    "A number or a percentage, or for lookup also text.",
)


def schedules_sheet(book: Any, given: Sequence[ScheduleRow]) -> Page:
    page = Page(book, "Schedules", [24, 18, 18, 72], landscape=True)
    page.heading(
        "Schedules",
        "Optional. Small tables for formulas to read, such as the ends of income bands or the names of "
        "regions. Type one under another, with a row for each key.",
    )
    page.header(HEADER_ROW, [*map(str.title, HEADINGS), "Help"])
    looks = [page.look(**INPUT, num_format=TEXT_FORMAT), *[page.look(**INPUT, align="left")] * 2]
    spare = [(None, None, None)] * max(_FEWEST_ROWS - len(given), _SPARE_ROWS)
    first, last = HEADER_ROW + 1, HEADER_ROW + len(given) + len(spare)
    for row, cells in enumerate([*given, *spare], first):
        for column, (cell, look) in enumerate(zip(cells, looks, strict=True)):
            page.put(row, column, cell, look)
    for row, line in enumerate(_HELP, first):
        page.put(row, len(HEADINGS), line, page.look(**HELP, indent=1, text_wrap=False, bottom=0))
    for column, (heading, message) in enumerate(zip(HEADINGS, _PROMPTS, strict=True)):
        page.rule(first, column, prompt(heading.title(), message), to=(last, column))
    return page
