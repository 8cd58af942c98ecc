"""Page one, in a terminal."""

from math import isnan

from mortaff.cli.terminal import PRODUCTS_ACROSS, say, say_each, say_table
from mortaff.results.analyses.refusals import in_words
from mortaff.results.results import Results
from mortaff.wording.doubts import cautions_for_analyst
from mortaff.wording.names import shortened
from mortaff.wording.numbers import Numbers
from mortaff.wording.page_one.findings import findings
from mortaff.wording.page_one.overview import Measure
from mortaff.wording.sections.method import NEEDS_EXACT


def say_findings(results: Results) -> None:
    said, numbers = findings(results, english=True), Numbers(results.settings, english=True)
    say()
    for topic, texts in said.answer.items():
        say_each([" ".join(texts)], f"{topic}: ")
    if table := said.overview:
        names = [shortened(numbers.say(name), 22) for name in table.names]
        for start in range(0, len(names), PRODUCTS_ACROSS):
            part = slice(start, start + PRODUCTS_ACROSS)
            rows = []
            for period, measures in table.by_period:
                rows += [[f"{numbers.say(period)}:", *[""] * len(names[part])]] if period else []
                rows += [_row(each, part, numbers) for each in measures]
            say_table([["", *names[part]], *rows])
        say()
        say_each(f"{name}: {numbers.say(terms)}." for name, terms in zip(names, table.terms, strict=True))
    say()
    lacking = (
        numbers.say(each) for field, each in results.study.checks.absences.items() if field != "savings"
    )
    say_each([*said.comparisons, *said.definitions, *lacking, *said.assumptions])
    if not results.study.has_both_methods:
        say_each([numbers.say(NEEDS_EXACT)])
    say_each(cautions_for_analyst(results.weighed_doubts, results.study, absences=False), "")
    say_each((in_words(*each) for each in results.refused.items()), "Warning: ")


def _row(measure: Measure, part: slice, numbers: Numbers) -> list[str]:
    figures = ("" if isnan(one.value) else numbers.rounded(one, measure.unit) for one in measure.values[part])
    return ["  " * bool(measure.period) + numbers.say(measure.full_label), *figures]
