"""The data behind a study: who was counted, who was left out, and what was assumed or estimated."""

from collections.abc import Iterable, Iterator

import numpy as np

from mortaff.results.analyses.valuation import FORM_LABELS, Valuation
from mortaff.results.results import Results
from mortaff.sentences import Sentence, in_turn, together
from mortaff.study.checked import Study
from mortaff.study.topics import topic_of
from mortaff.wording.names import inline, shortened

_LONGEST_FORMULA, _LONGEST_SOURCE = 200, 160


def data_credit(study: Study) -> Sentence | None:
    """Under the title. A survey that the analyst has not named gives at least its size."""
    if source := study.settings.data_source:
        return Sentence("Data: {source}.", source=inline(shortened(source, _LONGEST_SOURCE)).rstrip("."))
    if not study.is_sample:
        return None
    return Sentence.counting(
        "Data: one surveyed household.", "Data: {count:rows} surveyed households.", count=_answered(study)
    )


def _answered(study: Study) -> int:
    households = study.households
    return round(households.sampled(np.ones(len(households), bool)))


def who_was_counted(results: Results) -> Iterator[Sentence]:
    study, settings, groups = results.study, results.settings, results.market.income_groups
    if study.checks.rows_not_kept:
        yield Sentence(
            "The study covers only the rows for which “{rule}” holds. The others ({rows:rows}) are no "
            "part of its population.",
            rule=_formula(settings.keep_rows or ""),
            rows=study.checks.rows_not_kept,
        )
    used = study.checks.rows_used
    if not study.is_sample:
        yield Sentence("Groups used: {used:rows}, from a published table.", used=used)
    elif _has_copies(study):
        yield Sentence(
            "Households used: {answered:rows}, in {used:rows} rows that are imputed copies of their answers.",
            answered=_answered(study),
            used=used,
        )
    else:
        yield Sentence("Households used: {used:rows}.", used=used)
    yield Sentence(
        "They stand for {households:count} households, with a median income of {income:money} a month.",
        households=study.population,
        income=groups.median,
    )
    if settings.income_change:
        yield Sentence(
            "That is after incomes, savings, obligations and living costs were changed by {change:change}, "
            "to bring the survey up to date.",
            change=settings.income_change,
        )
    if settings.low_income_share:
        yield Sentence(
            "Low-income households are the poorest {share:rate}, with up to {limit:money} a month.",
            share=settings.low_income_share,
            limit=groups.low_income_limit,
        )
    if settings.unreported_savings:
        yield Sentence(
            "Unreported savings of {total:money}, or {each:money} a household, are shared out by income.",
            total=results.market.unreported_savings,
            each=results.market.unreported_savings / study.population,
        )


def _has_copies(study: Study) -> bool:
    households = study.households
    if households.respondent is None or not study.is_sample:
        return False
    return households.sampled(households.respondent >= 0) < len(households)


def who_was_left_out(study: Study) -> Iterator[Sentence]:
    checks = study.checks
    if not checks.left_out:
        yield Sentence("No household of the population was left out.")
        return
    yield Sentence(
        "{out:rows} of the {read:rows} households read, or {share:share} by weight: {reasons}."
        if study.is_sample and not _has_copies(study)
        else "{out:rows} of the {read:rows} rows read, or {share:share} by weight: {reasons}.",
        out=checks.rows_read - checks.rows_used,
        read=checks.rows_read,
        share=checks.weight_left_out,
        reasons=in_turn(
            [
                Sentence("{reason} ({rows:rows})", reason=each.for_reader, rows=each.rows)
                for each in checks.left_out
            ]
        ),
    )
    to_owners = [each.to_owners for each in checks.left_out]
    if any(to_owners):
        yield Sentence(
            "Owners with no home value hand their weight on to the other owners. That keeps the share of "
            "owners, and takes the two groups to be alike."
        )
    if not any(to_owners):
        yield Sentence("The weights of the rest were scaled up to stand for them.")
    elif not all(to_owners):
        yield Sentence("All weights were then scaled up to stand for the others who were left out.")


def formulas_behind(study: Study, fields: Iterable[str]) -> Iterator[Sentence]:
    uses = {use.field: use for use in study.checks.columns if use.table == "households"}
    for use in (uses[field] for field in fields if field in uses):
        yield Sentence(
            "The figures on {topic} are worked out as “{origin}”."
            if use.is_formula
            else "The figures on {topic} are taken from the column “{origin}”.",
            topic=topic_of(use.field),
            origin=_formula(use.origin),
        )


def _formula(text: str) -> str:
    return inline(shortened(text, _LONGEST_FORMULA))


def how_homes_were_valued(valuation: Valuation) -> Iterator[Sentence]:
    yield Sentence(
        "The prices of {sales:rows} sales were regressed on {characteristics}, in {form} form, as set in the "
        "study."
        if valuation.named
        else "The prices of {sales:rows} sales were regressed on {characteristics}, in {form} form, the one "
        "of three that predicts best.",
        sales=valuation.sales,
        characteristics=together(
            [Sentence("{name}", name=inline(each)) for each in valuation.characteristics]
        ),
        form=Sentence(FORM_LABELS[valuation.form]),
    )
    yield Sentence(
        "Its R² is {fit:number}, and on sales that it has not seen it typically misses by {error:money}.",
        fit=round(valuation.r_squared, 2),
        error=valuation.error,
    )
    yield Sentence(
        "Owners who gave no value and got one from it: {valued:rows}, of whom {outside:rows} with a home "
        "outside the range of the sales."
        if valuation.estimated
        else "No owner's home was valued with it.",
        valued=valuation.estimated,
        outside=valuation.outside_range,
    )
