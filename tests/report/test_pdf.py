import os
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

from mortaff.errors import InputError, OutputError
from mortaff.report import browser, pdf
from mortaff.report.brief import write_brief
from tests.report.briefs import brief_pages, loan, pages_of, run

needs_browser = pytest.mark.skipif(not browser.browsers(), reason="no Edge, Chrome or Chromium is installed")
needs_weasyprint = pytest.mark.skipif(not pdf.has_weasyprint(), reason="WeasyPrint lacks Pango here")


@pytest.fixture
def no_pango(monkeypatch):
    monkeypatch.setattr(pdf, "has_weasyprint", lambda: False)


@pytest.fixture
def page_with_a_link(tmp_path):
    Image.new("RGB", (50, 50)).save(tmp_path / "crest.png")
    return f'<p>Text</p><img src="{(tmp_path / "crest.png").as_uri()}">'


@needs_browser
def test_without_pango_the_browser_prints_the_brief(no_pango, tmp_path):
    results = run(loan(), loan("Субсидия", grant_amount=10_000), made_up_data=True)
    folder = tmp_path / "Ann's папка"
    pages = brief_pages(results, folder)
    assert "Skia" in PdfReader(folder / "brief.pdf").metadata.producer
    assert 4 <= len(pages) <= 6
    assert "3,500 more renters buy a home, at a total cost of up to 75 m" in pages[0]
    assert "not yearly forecasts" in pages[0]
    assert all("MADE-UPDATA" in page.replace(" ", "") for page in pages)
    assert [path.name for path in folder.iterdir()] == ["brief.pdf"]


@needs_browser
def test_the_browser_loads_no_other_file_and_runs_no_script(no_pango, page_with_a_link, tmp_path):
    page = page_with_a_link + "<script>document.write('Scripted')</script>"
    written = pdf.write_pdf(page, tmp_path / "brief.pdf")
    assert pages_of(written) == ["Text"]
    assert (50, 50) not in [each.image.size for each in PdfReader(written).pages[0].images]


@needs_weasyprint
def test_weasyprint_refuses_a_page_that_links_to_another_file(page_with_a_link, tmp_path):
    for page in (page_with_a_link, '<img src="crest.png">'):
        with pytest.raises(InputError, match=r"crest\.png.*data: URL"):
            pdf.write_pdf(page, tmp_path / "brief.pdf")


def test_weasyprint_s_complaint_about_pango_is_not_shown(tmp_path):
    (tmp_path / "weasyprint.py").write_text("print('advice')\nraise OSError('no pango')", encoding="utf-8")
    code = "from mortaff.report import pdf; print(pdf.has_weasyprint())"
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("False\n", "")


# Python stands in for a browser that refuses to print.
@pytest.mark.parametrize("programs", [[], [Path(sys.executable), Path("no such browser")]])
def test_with_no_working_route_the_brief_is_a_web_page(no_pango, programs, monkeypatch, tmp_path):
    monkeypatch.setattr(browser, "browsers", lambda: programs)
    written = write_brief(run(), tmp_path / "brief.pdf")
    assert list(tmp_path.iterdir()) == [written] == [tmp_path / "brief.html"]
    assert "With “Loan”, 40.0% of renters" in written.read_text(encoding="utf-8")
    assert (pdf.route() is None) == (not programs)


@pytest.mark.parametrize(
    ("platform", "program"),
    [
        ("win32", "Microsoft/Edge/Application/msedge.exe"),
        ("win32", "Google/Chrome/Application/chrome.exe"),
        ("darwin", "Applications/Google Chrome.app/Contents/MacOS/Google Chrome"),
    ],
)
def test_a_browser_is_found_where_its_installer_puts_it(platform, program, monkeypatch, tmp_path):
    monkeypatch.setenv("PROGRAMFILES(X86)", str(tmp_path))
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    (tmp_path / program).parent.mkdir(parents=True)
    (tmp_path / program).touch(0o755)
    assert tmp_path / program in browser.browsers(platform)


@pytest.mark.parametrize("user", [0, 1000])
def test_the_browser_s_sandbox_is_off_only_for_root(user, monkeypatch, tmp_path):
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    command = browser.command(Path("chrome"), tmp_path / "brief.html", tmp_path / "brief.pdf")
    assert ("--no-sandbox" in command) == (user == 0)


@needs_weasyprint
def test_a_pdf_that_a_viewer_has_locked_is_kept_and_the_new_one_gets_a_number(monkeypatch, tmp_path):
    locked, replace = tmp_path / "brief.pdf", Path.replace
    for name in ("brief.pdf", "brief (2).pdf"):
        (tmp_path / name).write_bytes(b"earlier")

    def as_on_windows(source, target):
        if target == locked:
            raise PermissionError(13, "Access is denied", str(source), None, str(target))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    assert pdf.write_pdf("<p>New</p>", locked) == tmp_path / "brief (3).pdf"
    assert pages_of(tmp_path / "brief (3).pdf") == ["New"]
    assert [path.read_bytes() for path in tmp_path.iterdir() if "3" not in path.name] == [b"earlier"] * 2


def test_a_folder_that_cannot_be_made_gets_a_plain_message(tmp_path):
    (tmp_path / "out").touch()
    with pytest.raises(OutputError, match="could not be written"):
        pdf.write_pdf("<p>New</p>", tmp_path / "out" / "brief.pdf")
