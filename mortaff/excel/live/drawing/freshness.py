"""Showing when results are older than the inputs.

Between runs, checksum formulas notice an edit. At a run, digests decide exactly, and cover linked files too.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress

from mortaff.errors import InputError
from mortaff.excel.buttons import label_of
from mortaff.excel.live.book import OpenWorkbook
from mortaff.excel.live.drawing.checksum import checksums
from mortaff.excel.live.drawing.paint import rectangles
from mortaff.excel.live.drawing.record import CHECKSUMS, CURRENT, SHEET, UNCHANGED, Drawn, Record, digest
from mortaff.excel.live.host import Host, address, one_cell
from mortaff.files import beside, split_part
from mortaff.reading.from_workbook import read_settings
from mortaff.reading.workbooks.input_sheet import sheet_named
from mortaff.sentences import Sentence, message
from mortaff.sheets.layout import Area
from mortaff.version import VERSION

OLDER = message("Results are older than the inputs.")
UP_TO_DATE = "Results are up to date."
_FILES = "files"
# Saved records hold the checksums in this order, so a new sheet goes last.
_SHEETS = ("Settings", "Products", "Project", "Columns", "Households", "Members", "Prices", "Schedules")
# Those whose sheets the Start sheet answers for.
_MAIN_MAKERS = ("recalculate", "plan_project")


class Freshness:
    def __init__(self, host: Host, book: OpenWorkbook, record: Record) -> None:
        """Stamp the inputs as they are read, so that an edit made during the run shows as well."""
        self._host, self._record = host, record
        self._digests = {name: self._stamp(book, name) for name in _SHEETS}
        self._digests[_FILES] = digest([VERSION, *_linked_files(book)])

    def inputs_of(self, maker: str) -> dict[str, str]:
        unused = "Products" if maker == "plan_project" else "Project"
        return {name: each for name, each in self._digests.items() if name != unused}

    def is_current(self, drawn: Drawn) -> bool:
        return drawn.inputs is not None and drawn.inputs.items() <= self._digests.items()

    def show(self, changed: Iterable[Drawn]) -> None:
        for formula, areas in rectangles(
            sorted((each.slot, CURRENT, self._flag(each)) for each in changed)
        ).items():
            for area in areas:
                self._host.fill(SHEET, area, formula, False)

    def _flag(self, drawn: Drawn) -> str:
        flags = [
            address(one_cell(row, UNCHANGED), fix_rows=True)
            for row, name in enumerate(_SHEETS, 1)
            if name in (drawn.inputs or ())
        ]
        return f"=IFERROR(AND({','.join(['TRUE', *flags])}),FALSE)" if self.is_current(drawn) else "=FALSE"

    def show_on_start(self) -> None:
        place = self._host.named_cell("mortaff_status")
        firsts = {drawn.maker: drawn for drawn in reversed(self._record.drawn.values()) if drawn.inputs != {}}
        main = [firsts[maker] for maker in _MAIN_MAKERS if maker in firsts]
        if main and place and not self._host.protected(place[0]):
            self._host.fill(place[0], one_cell(*place[1:]), status_formula(main, UP_TO_DATE), False)

    def _stamp(self, book: OpenWorkbook, name: str) -> str:
        tab, row = sheet_named(book, name), _SHEETS.index(name) + 1
        grid = book.cells(tab) if tab else []
        content = digest(grid)
        flag, column = one_cell(row, UNCHANGED), CHECKSUMS + 2 * (row - 1)
        stamped, length = self._record.stamps.get(name, ("", 0))
        if stamped == content and self._host.cells(SHEET, flag)[0][0] == 1:
            return content

        if length:
            self._host.clear(SHEET, Area(1, column, length, column + 1))
        formulas = list(checksums(tab, grid)) if tab else ["=0"]
        for at, formula in enumerate(formulas, 1):
            self._host.fill(SHEET, one_cell(at, column), formula, True)
        self._host.calculate()
        now, then = (Area(1, place, len(formulas), place) for place in (column, column + 1))
        values = self._host.cells(SHEET, now)
        self._host.write(
            SHEET, 1, column + 1, [[value if isinstance(value, float) else None] for (value,) in values]
        )
        # A saved file keeps 15 digits.
        gaps = f"ABS({address(now)}-{address(then)})>ABS({address(then)})/10^13"
        self._host.fill(SHEET, flag, f"=SUMPRODUCT(--({gaps}))=0", False)
        self._record.stamps[name] = content, len(formulas)
        return content


def status_formula(
    sheets: Iterable[Drawn], when_current: str = "", say: Callable[[Sentence], str] = str
) -> str:
    def quoted(sentence: Sentence) -> str:
        return '"' + say(sentence).replace('"', '""') + '"'

    formula = f'"{when_current}"'
    for drawn in reversed(list(sheets)):
        flag = f"{SHEET}!{address(one_cell(drawn.slot, CURRENT), fix_rows=True, fix_columns=True)}"
        # Translators: {button} is a button's English label.
        press = Sentence("Results are older than the inputs. Press {button}.", button=label_of(drawn.maker))
        formula = f"IF({flag},{formula},{quoted(press)})"
    return f"=IFERROR({formula},{quoted(Sentence(OLDER))})"


def _linked_files(book: OpenWorkbook) -> list[tuple[int, int]]:
    found = []
    # The run itself reports bad settings and missing files.
    with suppress(InputError):
        for name in read_settings(book).data_files:
            with suppress(OSError, ValueError):
                if path := beside(book.folder, name):
                    status = split_part(path)[0].stat()
                    found.append((status.st_size, status.st_mtime_ns))
    return found
