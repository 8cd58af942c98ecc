"""Keeping names and figures in their order among words that run the other way.

Only Unicode's two old marks are used, since its later isolates show as boxes in some spreadsheets.
"""

import re
import unicodedata

LEFT_MARK, RIGHT_MARK = "\u200e", "\u200f"
# With a sign before it or after it, which would change sides.
_SIGNED_FIGURE = re.compile(r"(?<![\d%])[−+±<>]\d+(?:[.,\u00a0\u202f]\d+)*%?|\d+(?:[.,]\d+)*%")
_NAME_OR_FIGURE = re.compile(
    rf"({LEFT_MARK}[^{RIGHT_MARK}]*?[A-Za-z][^{RIGHT_MARK}]*{LEFT_MARK}|[A-Za-z] ?[0-9][0-9.]*)"
    rf"|{LEFT_MARK}?([−+±<>]?[0-9]+(?:[.,][0-9]+)*%?)"
)
_MARKED_RUN = re.compile(f"{LEFT_MARK}([^{RIGHT_MARK}]*){RIGHT_MARK}")
# The mark that `closed` adds.
_CLOSING = re.compile(rf"{LEFT_MARK}(?![\w−+±<>(])")


def right_to_left(text: str) -> bool:
    return not text.isascii() and any(_side(letter) == "R" for letter in text)


def closed(text: str) -> str:
    """For a left-to-right sentence, where an Arabic or Hebrew name would draw the next number into itself."""
    return text + LEFT_MARK if right_to_left(text) else text


def set_apart(text: str) -> str:
    """For a right-to-left sentence. A Latin name keeps its digits and brackets, and takes no neighbour's."""
    letters = {_side(letter) for letter in text if letter.isalpha()}
    if "L" not in letters:
        return text
    return text + RIGHT_MARK if "R" in letters else f"{LEFT_MARK}{text}{LEFT_MARK}{RIGHT_MARK}"


def set_right_to_left(text: str) -> str:
    """A whole text, in which −5% then reads as it does elsewhere. A second pass changes nothing."""

    def marked(figure: re.Match[str]) -> str:
        is_among_latin = _first_side(text[: figure.start()][::-1]) == "L"
        return figure[0] if is_among_latin else f"{LEFT_MARK}{figure[0]}{RIGHT_MARK}"

    text = _CLOSING.sub(lambda mark: mark[0] * (_first_side(text[: mark.start()][::-1]) != "R"), text)
    said = _SIGNED_FIGURE.sub(marked, text)
    # A cell takes its direction from its first letter.
    return RIGHT_MARK + said if _first_side(said) == "L" and right_to_left(said) else said


def standing_alone(text: str) -> str:
    """For a right-to-left page, where a cell or heading may hold nothing but a Latin name."""
    return set_right_to_left(text if right_to_left(text) else set_apart(text))


def from_the_left(text: str) -> str:
    """For a chart's legend, which is laid out left to right: the words and figures in the order seen."""
    runs = _MARKED_RUN.split(text)
    if not (runs[1:] and right_to_left(text)):
        return text
    marks = (LEFT_MARK if place % 2 else RIGHT_MARK for place in range(len(runs)))
    seen = [f"{mark}{run.strip()}{mark}" for mark, run in zip(marks, runs, strict=True) if run.strip()]
    return LEFT_MARK + " ".join(reversed(seen))


def with_digits(text: str, table: dict[int, str]) -> str:
    """Figures in the digits of `table`, whose signs run right to left. Those in a Latin name stay."""

    def written(found: re.Match[str]) -> str:
        return found[1] or found[2].translate(table)

    return _NAME_OR_FIGURE.sub(written, text)


def _first_side(text: str) -> str:
    return next(filter(None, map(_side, text)), "")


def _side(letter: str) -> str:
    return {"L": "L", "R": "R", "AL": "R"}.get(unicodedata.bidirectional(letter), "")
