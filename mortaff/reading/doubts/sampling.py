"""Weights, and the survey design behind the margins of error."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from mortaff.formulas.tokens import name_in_formula
from mortaff.reading.doubts.doubt import Found, doubt
from mortaff.reading.doubts.evidence import Evidence
from mortaff.reading.proposals.clues import says
from mortaff.reading.survey.unused import unused_columns
from mortaff.sentences import Remark, Sentence, message
from mortaff.spelling import listed
from mortaff.study.checked import OtherReading

_DESIGN = {
    "stratum": "strat|estrat|страт|hv 022$|varstr",
    "cluster": (
        "psu$|upm$|upa$|cluster|conglomer|grappe|primary sampling|unidad primaria|кластер|hv 021$|varunit"
    ),
}
_REPLICATE = re.compile(r"(?i)(.*(?:rep|wgt|wt|weight|brr|jk|boot|bsw|peso|factor)\D*)(\d{1,4})")
# More than a proposal needs to pass over such columns, since a doubt is told to the brief's reader.
_REPLICATES_TO_DOUBT = 10
# China has about 550 million households.
_MOST_HOUSEHOLDS = 700e6
_FAR = 1.5
_MARGIN = message(
    "Done properly, the margin on the share that can buy is {other:points} points and not {now:points}."
)


@doubt
def population(seen: Evidence) -> Iterator[Found]:
    """There are more households than any country has, or `population` is far from the sum of weights that
    look like numbers of households."""
    checks, typed, cell = seen.study.checks, seen.settings.population, seen.places.setting("population")
    in_millionths = not typed and checks.rows_read >= 100 and checks.weight_read / checks.rows_read > 500_000
    if seen.study.population > _MOST_HOUSEHOLDS or (in_millionths and seen.study.is_sample):
        advice = (
            "{total:count} households are more than any country has. Check {cell}."
            if typed
            else "The weights add up to {total:count} households, which is not credible. They may be in "
            "millionths, or pool several years. Type the number of households in {cell}."
        )
        yield Found(
            Remark(advice, total=seen.study.population, cell=cell),
            Sentence(
                "The survey is taken to stand for {total:count} households, which cannot be right. Shares "
                "hold, but counts and costs do not.",
                total=seen.study.population,
            ),
        )
    elif typed and _are_households(total := checks.weight_read, checks.rows_read):
        ratio = max(typed / total, total / typed)
        # One of several imputed copies, or several waves together.
        is_whole = ratio < 10.5 and abs(ratio / round(ratio) - 1) < 1e-3
        if ratio > _FAR and not is_whole:
            yield Found(
                Remark(
                    "The population is {typed:count}, and the weights add up to {total:count}. It must count "
                    "households, not people: check {cell}.",
                    typed=typed,
                    total=total,
                    cell=cell,
                ),
                Sentence(
                    "Counts and costs are scaled to {typed:count} households, though the survey itself "
                    "stands for {total:count}.",
                    typed=typed,
                    total=total,
                ),
            )


@doubt
def unused_design(seen: Evidence) -> Iterator[Found]:
    """Margins of error are on, and unused columns look like strata, clusters or replicate weights."""
    settings, survey = seen.settings, seen.survey
    if (
        not (settings.margins_of_error and seen.study.is_sample and seen.study.products)
        or settings.replicate_weights
    ):
        return
    for_reader = Sentence("The margins of error ignore how the sample was drawn, so they may be too narrow.")
    names = (name for table in survey.tables for name in table.names)
    stems = Counter(found[1] for name in names if (found := _REPLICATE.fullmatch(name)))
    if stems and (most := stems.most_common(1)[0])[1] >= _REPLICATES_TO_DOUBT:
        yield Found(
            Remark(
                "{count:rows} columns look like replicate weights, and are not used. Type {stem}* in {cell}, "
                "and the factor from the survey's guide in {factor}.",
                count=most[1],
                stem=most[0],
                cell=seen.places.setting("replicate_weights"),
                factor=seen.places.setting("replicate_factor"),
            ),
            for_reader,
        )
        return
    sources = {}
    for field, words in _DESIGN.items():
        if field not in survey.recipes:
            columns = unused_columns(survey, named=lambda about, words=words: says(about, words))  # type: ignore[misc]
            fitting = (each for each in columns if 1 < len(each.distinct[1]) < survey.rows)
            if (values := next(fitting, None)) is not None:
                sources[field] = name_in_formula(values.name)
    if sources:
        typing = " and ".join(f"{column} in {seen.cell(field, 'from')}" for field, column in sources.items())
        yield Found(
            Remark(
                "The survey's design seems not to be used. If it is in these columns, type {typing}.",
                typing=typing,
            ),
            for_reader,
            OtherReading(seen.reread(sources=sources), _MARGIN, "margin"),
        )


@doubt
def replicate_scale(seen: Evidence) -> Iterator[Found]:
    """A replicate weight's total is far from the weight's, or a pattern has caught a column unlike the
    rest."""
    replicates, weight = seen.everyone.replicates, seen.everyone.weight
    if replicates is None:
        return
    names = [table.names[position] for table, position in seen.read.replicate_columns]
    ratios = np.array([np.nansum(column) for column in replicates.T]) / np.nansum(weight)
    usual, cell = float(np.median(ratios)), seen.places.setting("replicate_weights")
    shapes = [re.sub(r"\d+", "#", name.casefold()) for name in names]
    shape, alike = Counter(shapes).most_common(1)[0]
    by_pattern = any("*" in item for item in seen.settings.replicate_weights) and 2 * alike > len(names)
    odd = [
        name
        for name, own, ratio in zip(names, shapes, ratios, strict=True)
        if not usual / 2 <= ratio <= usual * 2 or (by_pattern and own != shape)
    ]
    for_reader = Sentence(
        "The survey's own measures of sampling error look misread, so the margins may be far off."
    )
    as_factors = abs(np.nanmean(replicates[:, 0]) - 1) < 0.3 and seen.settings.replicates_are == "weights"
    if odd:
        said = (
            "{odd} is unlike the other replicate weights. If it is none, name the others as a range in "
            "{cell}."
        )
        yield Found(Remark(said, odd=listed(odd, 4), cell=cell), for_reader)
    elif as_factors and (not 1 / _FAR < usual < _FAR or _ignore_the_weight(replicates, weight)):
        yield Found(
            Remark(
                "The replicate weights average about 1, so they look like factors of the weight. If so, type "
                "factors in {cell}.",
                cell=seen.places.setting("replicates_are"),
            ),
            for_reader,
            OtherReading(seen.reread(settings={"replicates_are": "factors"}), _MARGIN, "margin"),
        )
    elif not 1 / _FAR < usual < _FAR and not (
        seen.settings.population and seen.settings.replicates_are == "weights"
    ):
        yield Found(
            Remark(
                "The replicate weights add up to {usual:number} times the weights. Check {cell} and {kind}. "
                "If they are only in other units, type the number of households in {population}.",
                usual=float(f"{usual:.3g}"),
                cell=cell,
                kind=seen.places.setting("replicates_are"),
                population=seen.places.setting("population"),
            ),
            for_reader,
        )


@doubt
def replicate_factor(seen: Evidence) -> Iterator[Found]:
    """`replicate_factor` is far from any usual one for the number of replicates."""
    factor = seen.settings.replicate_factor
    if seen.everyone.replicates is None or factor is None:
        return
    count = seen.everyone.replicates.shape[1]
    # Bootstrap and BRR; Fay's method with 0.3, 0.5 and 0.7; and the jackknives.
    usual = [
        1 / count,
        1 / (count - 1),
        *(1 / (count * (1 - k) ** 2) for k in (0.3, 0.5, 0.7)),
        0.5,
        1 - 1 / count,
        1,
    ]
    if all(max(factor / each, each / factor) > 1.25 for each in usual):
        yield Found(
            Remark(
                "A factor of {factor:number} is unusual for {count:rows} replicates. It is "
                "{bootstrap:number} for a bootstrap, {fay:number} for Fay's method or successive "
                "differences, and about 1 for a jackknife. Check {cell} against the survey's guide.",
                factor=factor,
                count=count,
                bootstrap=float(f"{1 / count:.3g}"),
                fay=float(f"{4 / count:.3g}"),
                cell=seen.places.setting("replicate_factor"),
            ),
            Sentence("The margins of error are scaled in an unusual way, and may be far off."),
        )


def _are_households(total: float, rows: int) -> bool:
    """Weights may also be shares, per cents or per mille, or average 1 or a million."""
    scales = (total / rows, total / rows / 1e6, total, total / 100, total / 1000)
    return (
        total <= _MOST_HOUSEHOLDS
        and not any(0.8 < scale < 1.25 for scale in scales[:2])
        and not any(abs(scale - 1) < 0.02 for scale in scales[2:])
    )


def _ignore_the_weight(replicates: np.ndarray, weight: np.ndarray) -> bool:
    """Where the weights average 1 too, whole replicate weights still follow them, and factors do not."""
    means = np.nanmean(replicates[:5000], axis=1)
    own = weight[:5000]
    return bool(np.nanstd(own) > 0.2 and np.nanmean(np.abs(means - 1)) < np.nanmean(np.abs(means - own)))
