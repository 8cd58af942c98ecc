"""Text in a cell of a new workbook."""

from typing import Any


def write_text(sheet: Any, row: int, column: int, text: str, look: Any = None) -> None:
    """Write text that stays the same text, whatever it looks like."""
    # XlsxWriter 3.2 would take <r>...</r> for its own markup. In several runs it is escaped like any text.
    if text.startswith("<r>") and text.endswith("</r>"):
        # A later run does not take the cell's font by itself.
        own = [look] if look else []
        sheet.write_rich_string(row, column, text[0], *own, text[1], *own, text[2:], *own)
    else:
        sheet.write_string(row, column, text, look)
