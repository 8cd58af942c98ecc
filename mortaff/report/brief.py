"""The policy brief."""

from dataclasses import replace
from pathlib import Path

from mortaff.errors import InputError, nearest_hint
from mortaff.report.blocks import Brief, Section
from mortaff.report.document import write_document
from mortaff.report.page_one import holds_every_warning, is_readable
from mortaff.report.sections.affordability import affordability_section, products_section
from mortaff.report.sections.annex import annex_section
from mortaff.report.sections.breakdown import breakdown_section
from mortaff.report.sections.designer import designer_section
from mortaff.report.sections.distribution import distribution_section
from mortaff.report.sections.exhibits import Exhibits
from mortaff.report.sections.front import front_chart, front_table
from mortaff.report.sections.margins import margins_section
from mortaff.report.sections.outlook import outlook_section
from mortaff.report.sections.price_response import price_response_section
from mortaff.report.sections.refusal import refusal_section
from mortaff.report.sections.subsidies import subsidies_section
from mortaff.report.sections.what_if import what_if_section
from mortaff.results.indicators.catalogue import INDICATORS
from mortaff.results.results import Results
from mortaff.sentences import Sentence
from mortaff.study.settings import CASE_LABELS, Case
from mortaff.wording.page_one.findings import BY_SAVINGS, MOST_PRODUCTS, findings
from mortaff.wording.sections.survey import data_credit

TITLE = Sentence("Who can afford a home")
_PRODUCTS_ON_PAGE_ONE = (MOST_PRODUCTS, 8, 5)


def write_brief(results: Results, path: Path, *, templates: Path | None = None) -> Path:
    """The file really written: a .html where no PDF can be made, a numbered name where `path` is locked."""
    names = [product.name for product in results.products]

    def value(product: str, indicator: str, case: Case | None = None) -> float:
        """For templates. Blank for a subsidy's figure of a product that has none, so that a loop runs."""
        for word, known in ((product, names), (indicator, INDICATORS), (case or results.case, CASE_LABELS)):
            if word not in known:
                raise LookupError(f'value() knows no "{word}".{nearest_hint(str(word), known)}')
        return results.figure(results.products[names.index(product)], indicator, case).value

    brief, study = compose(results), results.study
    try:
        return write_document(
            "brief.html",
            brief,
            study.settings,
            path,
            folder=study.folder,
            templates=templates,
            products=names,
            value=value,
        )
    except InputError as error:
        problem = error.problems[0]
        if problem.input_name:
            raise study.refusal(problem.input_name, problem.message) from error
        raise


def compose(results: Results) -> Brief:
    exhibits, settings = Exhibits(results), results.settings
    # Products leave page one before any warning does.
    for most_products in _PRODUCTS_ON_PAGE_ONE:
        brief = _page_one(exhibits, most_products)
        page = brief, settings.title or brief.title, settings.made_up_data
        if not results.products[_PRODUCTS_ON_PAGE_ONE[-1] :] or (
            holds_every_warning(*page) and is_readable(*page)
        ):
            break
    compared = products_section(exhibits)
    if results.savings and results.products[most_products:]:
        # No other table has their figures under each guess at savings.
        whole = _page_one(exhibits, len(results.products)).table
        compared = replace(compared, blocks=[*filter(None, [whole]), *compared.blocks])
    later = _sections(exhibits) if brief.table else []
    return replace(brief, sections=[compared, *later, annex_section(exhibits)])


def _page_one(exhibits: Exhibits, most_products: int) -> Brief:
    credit, said = data_credit(exhibits.results.study), findings(exhibits.results, most_products)
    note = " ".join([*said.definitions, *said.marks])
    return Brief(
        exhibits.say(TITLE),
        exhibits.say(credit) if credit else "",
        [],
        {
            exhibits.say(Sentence(topic)): ("\n" if topic == BY_SAVINGS else " ").join(texts)
            for topic, texts in said.answer.items()
        },
        front_chart(exhibits, said.standing) if said.standing else None,
        said.assumptions,
        said.warnings,
        [],
        compact=exhibits.many,
        table=front_table(exhibits, said.overview, note) if said.overview else None,
        comparisons=said.comparisons,
    )


def _sections(exhibits: Exhibits) -> list[Section]:
    results = exhibits.results
    sections = [
        affordability_section(exhibits),
        subsidies_section(exhibits) if exhibits.subsidised else None,
        outlook_section(exhibits, results.outlook) if results.outlook else None,
        price_response_section(exhibits, results.price_response) if results.price_response else None,
        distribution_section(exhibits),
        margins_section(exhibits, results.margins) if results.margins else None,
        breakdown_section(exhibits, results.breakdown) if results.breakdown else None,
        what_if_section(exhibits, results.what_if) if results.what_if else None,
        designer_section(exhibits, results.design) if results.design else None,
        *(refusal_section(exhibits, *each) for each in results.refused.items()),
    ]
    return [section for section in sections if section]
