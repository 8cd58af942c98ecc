"""All that page one says, which Summary and the terminal say too."""

from collections.abc import Iterable
from dataclasses import dataclass

from mortaff.results.conclusions import Conclusions
from mortaff.results.results import Results
from mortaff.sentences import Sentence, message
from mortaff.wording.doubts import for_reader
from mortaff.wording.numbers import Numbers
from mortaff.wording.page_one import answer, assumptions, guessed_savings
from mortaff.wording.page_one.by_year import ALL_AT_ONCE, as_budgeted, with_the_years
from mortaff.wording.page_one.overview import Overview, Standing, overview, standing
from mortaff.wording.page_one.price_rise import before_the_rise

# On page one.
MOST_PRODUCTS = 12
_THE_ANSWER, MAIN_RISK, BY_SAVINGS = message("The answer"), message("Main risk"), message("By savings")


@dataclass(frozen=True)
class Findings:
    # The answer's sentences, by the template of their topic.
    answer: dict[str, list[str]]
    overview: Overview | None
    # What the table shows besides, and what its words mean.
    comparisons: list[str]
    definitions: list[str]
    marks: list[str]
    standing: Standing | None
    assumptions: list[str]
    # The open doubts, and what the survey lacks. The main risk may be one of them.
    warnings: list[str]

    @property
    def further_warnings(self) -> list[str]:
        return [each for each in self.warnings if each not in self.answer.get(MAIN_RISK, ())]


def findings(results: Results, most_products: int = MOST_PRODUCTS, *, english: bool = False) -> Findings:
    found = Conclusions(results, most_products)
    numbers = Numbers(results.settings, products=[each.name for each in results.products], english=english)
    topics = {topic: list(map(numbers.say, sentences)) for topic, sentences in _topics(found).items()}
    said = {topic: texts for topic, texts in topics.items() if texts}
    # The answer has said that there are no savings.
    lacking = (each for field, each in results.study.checks.absences.items() if field != "savings")
    warnings = [*for_reader(results.weighed_doubts, numbers), *map(numbers.say, lacking)]
    if not found.has_households:
        return Findings(said, None, [], [], [], None, [], warnings)
    comparisons, definitions, marks, assumed = (
        [text for text in map(numbers.say, part(found)) if text not in said.get(MAIN_RISK, ())]
        for part in (
            assumptions.comparisons,
            assumptions.definitions,
            assumptions.marks,
            assumptions.assumptions,
        )
    )
    return Findings(
        said, overview(found), comparisons, definitions, marks, standing(found), assumed, warnings
    )


def _topics(found: Conclusions) -> dict[str, Iterable[Sentence]]:
    answered, risk = answer.answer(found), list(filter(None, [answer.main_risk(found)]))
    if not found.has_households:
        return {_THE_ANSWER: answered, MAIN_RISK: risk}
    if risk != [answer.supply(found)]:
        risk += before_the_rise(found)
    answered, by_savings = with_the_years(found, answered), list(guessed_savings.under_each_guess(found))
    if found.results.outlook and not (found.leads_with_the_years or found.rival_by_year):
        # Straight after the one-off figures, which would otherwise be quoted as the budget.
        (by_savings or answered).append(ALL_AT_ONCE)
    return {
        _THE_ANSWER: answered,
        BY_SAVINGS: by_savings,
        # Translators: the heading of a few lines on the yearly budget.
        message("By year"): as_budgeted(found),
        message("Who gains"): answer.who_gains(found),
        MAIN_RISK: [*risk, *guessed_savings.grave_shock(found)],
    }
