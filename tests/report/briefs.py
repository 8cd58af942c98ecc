"""Small made-up studies that can be worked out in the head, and readers of their briefs and sheets."""

import pandas as pd
from pypdf import PdfReader

import mortaff
from mortaff.report.brief import compose, write_brief
from mortaff.sheets.result_sheets import result_sheets
from mortaff.wording.page_one.findings import findings

PRICES = {"median_price": 300_000, "modest_price": 200_000, "low_price": 100_000}
# A letter that Unicode has not assigned, so that no computer has a font for it.
NO_FONT = "\U0003fff0"


def loan(name="Loan", **terms):
    """With no interest, a low-priced home needs 20,000 in cash and an income of 1,000."""
    plain = {"interest_rate": 0, "term_years": 20, "max_ltv": 0.8, "payment_to_income": 1 / 3}
    return mortaff.Product(name=name, **plain | terms)


def households(ready=40, no_cash=35, no_income=25, **columns):
    """Renters who can buy a low-priced home with `loan`, who lack 10,000 in cash, and who lack income."""
    kinds = [(1500, 25_000)] * ready + [(1200, 10_000)] * no_cash + [(300, 21_000)] * no_income
    frame = pd.DataFrame(kinds, columns=["income", "savings"])
    return frame.assign(**{"weight": 100, "owner": False} | columns)


def with_owners(renters, count, **columns):
    """Owners have a home of 15,000, and by default no savings."""
    owner = {"income": 1500, "savings": 0, "weight": 100, "owner": True, "dwelling_value": 15_000} | columns
    return pd.concat([renters, pd.DataFrame([owner] * count)], ignore_index=True)


def run(*products, survey=None, prices=None, schedules=None, **settings):
    survey = households() if survey is None else survey
    typed = PRICES if prices is None else {}
    return mortaff.run(
        survey, products or [loan()], mortaff.Settings(**typed | settings), prices, schedules=schedules
    )


def squeezed(text):
    return " ".join(text.split())


def pages_of(path):
    return [squeezed(page.extract_text()) for page in PdfReader(path).pages]


def brief_pages(results, folder, **options):
    written = write_brief(results, folder / "brief.pdf", **options)
    assert written == folder / "brief.pdf"
    return pages_of(written)


def texts(block):
    if block.kind == "paragraph":
        return [block.topic, block.text]
    found = [block.title, block.subtitle, block.note]
    if block.kind == "beside":
        return found + [text for each in block.blocks for text in texts(each)]
    if block.kind == "table":
        found += [*(text for text, _ in block.groups), *block.header]
        return found + [getattr(cell, "text", cell) for row in block.rows for cell in row]
    return found + [f"{bar.label} {bar.figure}" for bar in getattr(block, "bars", ())]


def section(results, title=""):
    blocks = [block for each in compose(results).sections if title in each.title for block in each.blocks]
    return squeezed(" ".join(text for block in blocks for text in texts(block)))


def sheet(results, name):
    return {row.key: row.cells for each in result_sheets(results) if each.name == name for row in each.rows}


def figures(results, name, key):
    return [cell.content for cell in sheet(results, name)[key][1:]]


def sentences(results):
    """All the prose of page one."""
    said = findings(results)
    answered = [text for texts in said.answer.values() for text in texts]
    return [*answered, *said.comparisons, *said.definitions, *said.further_warnings, *said.assumptions]
