"""From a checked study to its results."""

from dataclasses import replace

from mortaff.model.market import Market
from mortaff.progress import Progress, silent
from mortaff.results.analyses.breakdown import break_down, check_breakdown
from mortaff.results.analyses.designer import design_subsidy
from mortaff.results.analyses.margins import margins_of_error
from mortaff.results.analyses.outlook import outlook, purchase_rate
from mortaff.results.analyses.price_response import price_response
from mortaff.results.analyses.refusals import NotApplicableError
from mortaff.results.analyses.valuation import value_dwellings
from mortaff.results.analyses.what_if import what_if
from mortaff.results.indicators.figures import Figure, Key, by_both_methods, figures_of
from mortaff.results.results import Results
from mortaff.study.checked import Study
from mortaff.study.settings import outlook_inputs


def run_study(study: Study, *, analyses: bool = True, progress: Progress = silent) -> Results:
    """`analyses` adds the what-if tables and the subsidy designer, where the settings ask for them."""
    check_breakdown(study)
    if study.settings.hedonic_on:
        progress("Valuing dwellings")
    study, valuation = value_dwellings(study)
    settings, market = study.settings, Market(study)
    if settings.outlook_years:
        # So that a refusal does not wait for the rest of the run.
        purchase_rate(market)
    figures: dict[Key, Figure] = {}
    other_figures = {}
    for product in study.products:
        progress(f"Working out {product.name}")
        tallies, other = by_both_methods(market, product, market.batches)
        figures |= figures_of(product, tallies)
        if other:
            other_figures[product.name] = other
    margins = (
        margins_of_error(market, figures, progress) if settings.margins_of_error and study.is_sample else None
    )
    results = Results(market, figures, other_figures, valuation, break_down(market, progress), margins)
    if analyses and settings.what_if:
        try:
            results = replace(results, what_if=what_if(market, progress=progress))
        except NotApplicableError as refusal:
            results.refused["what_if"] = refusal
    if analyses and settings.subsidy_budget:
        try:
            results = replace(results, design=design_subsidy(market, progress=progress))
        except NotApplicableError as refusal:
            results.refused["designs"] = refusal
    if settings.outlook_years and results.projected:
        results = replace(results, outlook=outlook(market, results.projected, progress))
    if settings.supply_elasticity is not None and results.projected:
        response = price_response(market, results.projected, results.outlook, progress)
        results = replace(results, price_response=response)
    return results


def run_model(study: Study, progress: Progress = silent) -> Results:
    """The figures alone, with no margins or projections: all that a single analysis or formula needs."""
    no_outlook = {name: each.default for name, each in outlook_inputs().items()}
    settings = study.settings.changed(margins_of_error=False, supply_elasticity=None, **no_outlook)
    return run_study(replace(study, settings=settings), analyses=False, progress=progress)
