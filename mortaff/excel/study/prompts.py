"""The help prompt, validation and number format of an input cell, from its declaration."""

from fractions import Fraction
from textwrap import shorten
from typing import Any

from mortaff.cells import LONG_ID
from mortaff.sheets.number_formats import RATE_FORMAT, number_format
from mortaff.study.declarations import LARGEST_AMOUNT, Input, Unit

# Excel refuses a workbook whose prompts are longer.
TITLE_LIMIT, MESSAGE_LIMIT = 32, 255
TEXT_FORMAT = "@"
# Excel's bounds are inclusive. This much inside a bound makes it strict.
_HAIR = 1e-9

Rule = dict[str, Any]


def as_typed(value: Any) -> Any:
    """A value as a user would put it in a cell."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value) if isinstance(value, int) and abs(value) >= LONG_ID else value


def if_blank(declared: Input) -> str:
    """What a blank stands for, in a few words. Empty where it stands for nothing."""
    if declared.required:
        return "required"
    if declared.blank:
        return declared.blank
    defaults = declared.default if declared.many else [declared.default]
    shown = declared.shown if declared.unit.numeric else as_typed
    return "; ".join(shown(value) for value in defaults or () if value is not None)


def help_with_default(declared: Input, when: str = "If blank") -> str:
    if declared.required:
        return f"{declared.help} Required."
    default = if_blank(declared)
    return f"{declared.help} {when}: {default}." if default else declared.help


def field_help(declared: Input) -> str:
    """A field's default stands in for a whole column. A blank weight, for one, leaves its row out."""
    return help_with_default(declared, "With no such column")


def cell_format(declared: Input) -> str:
    if declared.unit in (Unit.TEXT, Unit.FILE):
        return TEXT_FORMAT
    if declared.unit is Unit.SHARE:
        return RATE_FORMAT
    return number_format(declared.unit)


def prompt(title: str, message: str) -> Rule:
    """A prompt on a cell that takes anything."""
    return {
        "validate": "any",
        "input_title": shorten(title, TITLE_LIMIT, placeholder="…"),
        "input_message": shorten(message, MESSAGE_LIMIT, placeholder="…"),
    }


def input_prompt(declared: Input) -> Rule:
    formula = f" Or a formula with no = in front: {declared.example}" * bool(declared.example)
    return prompt(declared.label, help_with_default(declared) + formula)


def validation(declared: Input) -> Rule:
    """Bounds are numbers and choices are plain words, so that they hold in an Excel of any language."""
    if declared.unit is Unit.FLAG:
        return one_of(["yes", "no"])
    if declared.choices:
        return one_of(list(declared.choices))
    if declared.suggested:
        return suggestions(list(declared.suggested))
    if not declared.unit.numeric:
        return {}
    whole = declared.unit is Unit.COUNT
    step = 1 if whole else _HAIR
    lowest = declared.at_least if declared.above is None else declared.above + step
    highest = declared.at_most if declared.below is None else declared.below - step
    return {
        "validate": "integer" if whole else "decimal",
        "criteria": "between",
        "minimum": _plain(-LARGEST_AMOUNT if lowest is None else lowest),
        "maximum": _plain(LARGEST_AMOUNT if highest is None else highest),
        "error_title": "mortaff",
        "error_message": f"Type {_wanted(declared)}.",
    }


def number_or_formula(declared: Input, cell: str) -> Rule:
    """Written for `cell`. Text sorts after every number, so the test needs no function and no decimal mark,
    which an Excel of another language would not read."""
    bounds = {
        ">": declared.above,
        ">=": declared.at_least if declared.above is None else None,
        "<": declared.below,
        "<=": declared.at_most,
    }
    in_range = "*".join(
        f"({cell}{sign}{Fraction(bound).limit_denominator()})"
        for sign, bound in bounds.items()
        if bound is not None
    )
    return {
        "validate": "custom",
        "value": f'=({cell}>="")+{in_range}>0',
        "error_title": "mortaff",
        "error_message": f"Type {_wanted(declared)}. Or type a formula, with no = in front.",
    }


def _wanted(declared: Input) -> str:
    kind = {Unit.COUNT: "a whole number", Unit.SHARE: "a percentage"}.get(declared.unit, "a number")
    return ", ".join(filter(None, [kind, declared.range_in_words]))


def one_of(choices: list[str]) -> Rule:
    message = f"Type one of: {', '.join(choices)}."
    return {"validate": "list", "source": choices, "error_title": "mortaff", "error_message": message}


def suggestions(source: str | list[str]) -> Rule:
    """A drop-down list, of words or of a range's values, that does not refuse others."""
    return {"validate": "list", "source": source, "show_error": False}


def _plain(bound: float) -> str:
    return f"{bound:.15G}"
