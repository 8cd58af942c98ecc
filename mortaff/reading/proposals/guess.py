"""Guessing the rows of the Columns sheet from a survey's names, labels and values."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from textwrap import shorten
from typing import TYPE_CHECKING

from mortaff.formulas.tokens import name_in_formula
from mortaff.reading.proposals import clues, misfits
from mortaff.reading.proposals.clues import CLUES, plain, says
from mortaff.reading.proposals.known_surveys import known_proposal
from mortaff.reading.proposals.misfits import label_misfit, suggests, value_misfit
from mortaff.reading.proposals.proposal import NO_GUESS, ColumnRow, Proposal, guessed
from mortaff.reading.proposals.rows import household_of_persons, is_published_table, varies_within
from mortaff.reading.proposals.tenure import owner_codes
from mortaff.study.fields import HOUSEHOLD_FIELDS

if TYPE_CHECKING:
    from mortaff.reading.proposals.first_look import Survey
    from mortaff.reading.proposals.summary import SurveyColumn

_MONTHLY_FIELDS = ("income", "obligations", "mortgage_payment")
_SUMMED_FIELDS = (*_MONTHLY_FIELDS, "savings")
_MOST_NAMED = 4
# So many columns with one name and a number are replicate weights, so none is guessed to be the weight.
_REPLICATES_TO_PASS_OVER = 8
_IF_UNGUESSED = {
    "income": "No column is plainly the household's income, which a study needs.",
    "weight": "No column is plainly the weight. With none, each row counts as one household.",
    "owner": "No column plainly says who owns their home. With none, all count as renters.",
}
_REMEDIES = {
    ("income", misfits.IN_BANDS): "If its codes are bands, type their ends on Schedules, and here "
    'between(lookup("From", {0}), lookup("To", {0})).',
    ("income", misfits.A_PART): "Add the parts up, as in {0} + another.",
    ("id", misfits.REPEATS): "If households are numbered within areas, type both columns, as in area, {0}.",
    (
        "owner",
        misfits.UNLABELLED,
    ): "Find the owners' codes in the questionnaire, and type {0} in (1, 2), say.",
}


def propose(survey: "Survey") -> Proposal:
    if known := known_proposal(survey):
        return known
    household = household_of_persons(survey)
    guesser = _Guesser(survey.columns, household)
    rows = list(guesser.rows())
    found = {row.field for row in rows if row.source} | set(guesser.headed)
    notes = [note for field, note in _IF_UNGUESSED.items() if field not in found]
    if household:
        return Proposal(
            [*rows, *guesser.member_rows()], {"rows_are": "persons"}, [_persons(household), *notes]
        )
    if is_published_table(survey):
        notes.insert(0, "If this is a published table of income groups, set Rows are to groups on Settings.")
    return Proposal(rows, notes=notes)


def _persons(household: "SurveyColumn") -> str:
    return (
        f"The file has a row for each person: {household.filled:,} rows share {household.distinct:,} values "
        f"of {household.name}. On Settings, Rows are must be persons."
    )


class _Guesser:
    def __init__(self, columns: Sequence["SurveyColumn"], household: "SurveyColumn | None") -> None:
        self._columns = columns
        # The household's id, in a file of persons.
        self._household = household
        # The reader takes a column that is headed as a field by itself.
        self.headed = {
            field: column
            for field, declared in HOUSEHOLD_FIELDS.items()
            for column in columns
            if column.name.strip().casefold() in (field, declared.label.casefold())
        }
        self._taken = {column.name for column in self.headed.values()}
        self._stems = Counter(map(_stem, columns))

    def rows(self) -> Iterator[ColumnRow]:
        for field in CLUES:
            if field == "id" and self._household:
                yield guessed(field, _reference(self._household), _persons(self._household))
            elif row := self._row(field):
                yield row

    def member_rows(self) -> Iterator[ColumnRow]:
        for column in self._columns:
            is_age = says(column.text, clues.AGE) and not says(column.text, clues.RANK)
            if is_age and column.name.casefold() != "age" and column.numbers and self._is_personal(column):
                why = f"Guessed from {_cited(column)}. Check that it is each person's age in years."
                yield guessed("age", _reference(column), why, _missing([column]), "members")
                return

    def _row(self, field: str) -> ColumnRow | None:
        faults = [
            (column, self._misfit(field, column))
            for column in self._columns
            if column.name not in self._taken
            and suggests(field, column)
            and not self._is_replicate(field, column)
        ]
        fitting = sorted((column for column, fault in faults if not fault), key=_vagueness)
        if field in self.headed:
            chosen = [self.headed[field]]
            if not self._needs_a_look(field, chosen[0], rivals=field == "weight" and bool(faults)):
                return None
        elif field == "obligations":
            chosen = [column for column, fault in faults if not fault]
        else:
            chosen = fitting[:1] if _stands_out(field, fitting) else []
        self._taken |= {column.name for column in chosen}
        others = sorted(
            ((column, fault) for column, fault in faults if column.name not in self._taken),
            key=lambda pair: (bool(pair[1]), _vagueness(pair[0])),
        )
        if chosen:
            return self._guess(field, chosen, _near_misses(field, others))
        remedies = (_REMEDIES.get((field, fault), "").format(_reference(each)) for each, fault in others)
        advice = _sentences(
            _near_misses(field, others),
            next(filter(None, remedies), ""),
            self._value_from_rent() if field == "dwelling_value" else "",
        )
        return ColumnRow(field, "", f"{HOUSEHOLD_FIELDS[field].help} {NO_GUESS} {advice}") if advice else None

    def _misfit(self, field: str, column: "SurveyColumn") -> str:
        if self._is_personal(column):
            if field != "income":
                return "differs within households"
            column = replace(
                column,
                name=clues.without(column.name, clues.PERSON),
                label=clues.without(column.label, clues.PERSON),
            )
        return label_misfit(field, column) or value_misfit(field, column)

    def _is_personal(self, column: "SurveyColumn") -> bool:
        return self._household is not None and varies_within(self._household, column)

    def _is_replicate(self, field: str, column: "SurveyColumn") -> bool:
        numbered = column.name[-1].isdigit() and self._stems[_stem(column)] >= _REPLICATES_TO_PASS_OVER
        return field == "weight" and numbered and says(column.name, clues.WEIGHT)

    def _needs_a_look(self, field: str, column: "SurveyColumn", *, rivals: bool) -> bool:
        """Whether a column with the field's own name could still be misread."""
        if self._is_personal(column):
            return field in _SUMMED_FIELDS
        return bool(
            rivals
            or (field == "income" and not says(column.name, "monthly"))
            or (field in _MONTHLY_FIELDS and _period(column)[1])
            or (field == "owner" and column.value_labels)
            or column.no_answers
            or self._warning(field, column)
        )

    def _warning(self, field: str, column: "SurveyColumn") -> str:
        if field not in self.headed or not column.filled:
            return ""
        if fault := value_misfit(field, column):
            return _sentences(
                f"But it {fault}.", _REMEDIES.get((field, fault), "").format(_reference(column))
            )
        return "But its label is about something else." if says(column.label, CLUES[field].never) else ""

    def _guess(self, field: str, chosen: Sequence["SurveyColumn"], near_misses: str) -> ColumnRow:
        formulas, remarks = zip(*(self._read(field, column) for column in chosen), strict=True)
        missing = _missing(chosen)
        why = _sentences(
            f"Guessed from {'; '.join(map(_cited, chosen))}.",
            self._warning(field, chosen[0]),
            *dict.fromkeys(remarks),
            CLUES[field].check,
            "The file marks the codes under Missing as no answer." if missing else "",
            near_misses,
        )
        return guessed(field, " + ".join(formulas), why, missing)

    def _read(self, field: str, column: "SurveyColumn") -> tuple[str, str]:
        """The formula, and a remark on it."""
        formula, remark = _reference(column), ""
        if field == "owner":
            return _as_owner(column)
        if field == "weight":
            return formula, f"It {_sum(column)}." if column.numbers else ""
        if field in _SUMMED_FIELDS and self._is_personal(column):
            formula, remark = (
                f"sum({formula})",
                "It differs within households, so it is summed over members. ",
            )
        if field not in _MONTHLY_FIELDS:
            return formula, remark.strip()
        period, conversion = _period(column)
        if not period:
            return formula, f"{remark}Nothing says its period. It must be monthly: if it is yearly, add / 12."
        return (
            formula + conversion,
            f"{remark}It reads as {period}{', so it is made monthly' * bool(conversion)}.",
        )

    def _value_from_rent(self) -> str:
        for column in self._columns:
            is_rent = says(column.text, clues.RENT) and says(column.text, clues.IMPUTED_RENT)
            if is_rent and not misfits.amount_misfit(column):
                return (
                    f"{_cited(column)} reads as the rent that the home would fetch. If homes there sell for, "
                    f"say, 200 times that rent, type {_reference(column)} * 200."
                )
        return ""


def _stands_out(field: str, fitting: Sequence["SurveyColumn"]) -> bool:
    """Whether the first is the household's own, or has no rival. Of two ids, either will do."""
    if len(fitting) < 2 or field == "id":
        return True
    first, second = map(_vagueness, fitting[:2])
    return first[:2] < second[:2]


def _vagueness(column: "SurveyColumn") -> tuple[bool, bool, int]:
    """Totals of the household come first, then the columns with the least else said about them."""
    text = column.text
    return not says(text, clues.HOUSEHOLD), not says(text, clues.TOTAL), len(plain(text).split())


def _near_misses(field: str, others: Sequence[tuple["SurveyColumn", str]]) -> str:
    if not others:
        return ""
    shown = others if field == "weight" else others[:_MOST_NAMED]
    phrases = [
        f"{_cited(column, 60)} {fault or 'would fit'}"
        + (f", and {_sum(column)}" if field == "weight" and column.numbers else "")
        for column, fault in shown
    ]
    if len(shown) < len(others):
        phrases.append(f"and {len(others) - len(shown):,} more")
    return f"{'Could be the weight' if field == 'weight' else 'Near misses'}: {'; '.join(phrases)}."


def _sum(column: "SurveyColumn") -> str:
    return f"adds up to {column.numbers.total if column.numbers else 0:,.0f}"


def _period(column: "SurveyColumn") -> tuple[str, str]:
    """A text that names two periods, as "monthly income last year" does, settles nothing."""
    text, found = plain(column.text), []
    for period, conversion, clue in clues.PERIODS:
        if says(text, clue):
            found.append((period, conversion))
            text = clues.without(text, clue)
    return found[0] if len(found) == 1 else ("", "")


def _as_owner(column: "SurveyColumn") -> tuple[str, str]:
    codes = owner_codes(column)
    if not codes:
        is_flag = any(isinstance(value, bool) for value in column.counts)
        return _reference(
            column
        ), "" if is_flag else "No label says which code is owners: 1 is the usual one."
    owners, others = (
        "; ".join(
            shorten(label, 60, placeholder="…")
            for code, label in column.answers.items()
            if (code in codes) == side and code not in column.no_answers
        )
        for side in (True, False)
    )
    listed = ", ".join(map(_code, codes))
    formula = f"{_reference(column)} in ({listed})" if len(codes) > 1 else f"{_reference(column)} = {listed}"
    return formula, f"Owners: {owners}. Not owners: {others or 'all others'}."


def _missing(columns: Sequence["SurveyColumn"]) -> str:
    codes = dict.fromkeys(_code(code) for column in columns for code in column.no_answers)
    return "; ".join(codes) if any("," in code for code in codes) else ", ".join(codes)


def _sentences(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def _stem(column: "SurveyColumn") -> str:
    return re.sub(r"\d+$", "", column.name)


def _cited(column: "SurveyColumn", longest: int = 120) -> str:
    # A long question usually ends with what sets it apart.
    label = column.label
    label = label if len(label) <= longest else "…" + label[-longest * 3 // 4 :].split(" ", 1)[-1]
    return f'{column.name} ("{label}")' if label else column.name


def _reference(column: "SurveyColumn") -> str:
    return name_in_formula(column.name)


def _code(code: float | str) -> str:
    return '"' + code.replace('"', '""') + '"' if isinstance(code, str) else f"{code:.15g}"
