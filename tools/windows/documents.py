"""What the zip holds for people to read: the read-me, the help, the manual and the pages for IT."""

import re
from collections.abc import Sequence
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markdown_it import MarkdownIt

from mortaff.excel.addin.help_page import help_page
from mortaff.version import VERSION
from mortaff.windows.bundle import EXAMPLE
from mortaff.windows.shortcuts import RUN
from tools.windows.packages import Package
from tools.windows.programs import HERE, ROOT

_FOR_MAINTAINERS = ("architecture.md", "speed.md")


def documents(packages: Sequence[Package], programs: dict[str, str]) -> dict[str, bytes]:
    """`programs` has the hash of each .exe."""
    sources = [path for path in sorted((ROOT / "docs").glob("*.md")) if path.name not in _FOR_MAINTAINERS]
    # In the order of the README's table.
    table = (ROOT / "README.md").read_text(encoding="utf-8").partition("## Documentation")[2]
    sources.sort(key=lambda path: table.find(f"docs/{path.name}"))
    pages = {f"Manual/{path.stem}.html": _page(path, sources) for path in sources}
    titles = {name: re.findall("<title>(.*)</title>", page)[0] for name, page in pages.items()}
    manual = " · ".join(f'<a href="{name}">{title}</a>' for name, title in titles.items())
    texts = pages | {
        "Help.html": help_page().replace("<h2>", f"<h2>The manual</h2>\n<p>{manual}</p>\n<h2>", 1),
        "Read me.txt": _filled("read-me.txt", shortcut=RUN),
        "For IT/Contents.html": _filled("contents.html", packages=packages, programs=programs),
        "For IT/What to allow.html": _page(ROOT / "docs" / "it-department.md", sources, "../Manual/"),
        "python/commands/mortaff.cmd": '@"%~dp0..\\python.exe" -I -m mortaff %*\n',
        "python/commands/prompt.cmd": _filled("prompt.cmd"),
    }
    pictures = {f"Manual/images/{path.name}": path for path in (ROOT / "docs" / "images").iterdir()}
    copied = pictures | {EXAMPLE: ROOT / "workbooks" / "example.xlsx"}
    written = {name: text.replace("\n", "\r\n").encode() for name, text in texts.items()}
    return written | {name: path.read_bytes() for name, path in copied.items()}


def _page(source: Path, sources: list[Path], manual: str = "") -> str:
    def heading(found: re.Match[str]) -> str:
        anchor = re.sub(r"<.*?>|&\w+;|[^\w -]", "", found[2]).lower().replace(" ", "-")
        return f'<{found[1]} id="{anchor}">{found[2]}</{found[1]}>'

    def link(found: re.Match[str]) -> str:
        target, mark, anchor = found[1].partition("#")
        if source.parent / target in sources:
            return f'<a href="{manual}{target.removesuffix(".md")}.html{mark}{anchor}">{found[2]}</a>'
        # The project's other files are not in the zip.
        return found[0] if not target or target.startswith("http") else found[2]

    text = re.sub("<!--.*?-->", "", source.read_text(encoding="utf-8"), flags=re.S).lstrip()
    body = MarkdownIt("js-default").render(text)
    body = re.sub('<a href="(.*?)">(.*?)</a>', link, re.sub(r"<(h\d)>(.*?)</h\d>", heading, body), flags=re.S)
    return _filled("page.html", title=text.splitlines()[0].removeprefix("# "), body=body)


def _filled(name: str, **values: object) -> str:
    templates = Environment(
        loader=FileSystemLoader(HERE / "texts"),
        autoescape=name.endswith(".html"),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    return templates.get_template(name).render(version=VERSION, **values)
