"""The README and the manual are run and followed as a reader would.

Each page has an empty folder that holds the examples. Its `fjsp` lines in `sh` blocks and its `python`
blocks run there from top to bottom, with every search cut short.
"""

import re
import shlex
import shutil
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

from fjsp_desktop import cli
from fjsp_desktop.ui.help import manual
from solver import running

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = ROOT / "resources" / "examples"


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def runnable(page):
    """Each command as a list of arguments and each Python block as compiled code, in the page's order."""
    for block in tokens(page):
        if block.info == "python":
            # Blank lines in front make a traceback give the line in the page.
            yield compile("\n" * (block.map[0] + 1) + block.content, str(page), "exec")
        elif block.info == "sh":
            lines = block.content.replace("\\\n", " ").splitlines()
            yield from (shlex.split(line, comments=True)[1:] for line in lines if line.startswith("fjsp "))


def links(page):
    parts = (part for token in tokens(page) for part in token.children or ())
    targets = (urlsplit(part.attrs.get("href") or part.attrs.get("src") or "") for part in parts)
    return [target for target in targets if not target.scheme and (target.path or target.fragment)]


def sections(page):
    return manual.parse(page.stem, page.read_text(encoding="utf-8")).sections


def status_of(arguments):
    try:
        return cli.main(arguments)
    except SystemExit as leaving:
        return leaving.code


def for_each(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def short_searches(monkeypatch):
    carry_out = running.carry_out

    def briefly(problem, request, *rest):
        stop = replace(request.stop, seconds=0.05, iterations=2)
        return carry_out(problem, replace(request, stop=stop), *rest)

    monkeypatch.setattr(running, "carry_out", briefly)


@for_each([page for page in PAGES if list(runnable(page))])
def test_commands_and_code_run(page, tmp_path, monkeypatch, short_searches):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    shutil.copytree(EXAMPLES, tmp_path / EXAMPLES.relative_to(ROOT))
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for step in runnable(page):
        if isinstance(step, list):
            assert status_of(step) == 0, f"fjsp {shlex.join(step)}"
        else:
            exec(step, namespace)


@for_each(PAGES)
def test_links_and_images_lead_somewhere(page):
    for link in links(page):
        target = (page.parent / unquote(link.path)).resolve() if link.path else page
        assert target.exists(), link.geturl()
        assert target.is_relative_to(page.parent), f"Help cannot follow {link.geturl()} out of the manual"
        if link.fragment:
            assert unquote(link.fragment) in [section.anchor for section in sections(target)], link.geturl()


@for_each(PAGES)
def test_the_scripts_named_exist(page):
    text = page.read_text(encoding="utf-8")
    modules = [name.replace(".", "/") for name in re.findall(r"python -m (tests[\w.]*\w)", text)]
    for script in [*modules, *re.findall(r"python (\w+/[\w/]+)\.py", text)]:
        assert (ROOT / f"{script}.py").exists() or (ROOT / script / "__main__.py").exists(), script


@for_each(PAGES)
def test_a_page_has_one_title_and_begins_with_it(page):
    first, *rest = [section.level for section in sections(page)]
    assert first == 1
    assert 1 not in rest


def test_the_readme_lists_every_page():
    listed = {ROOT / link.path for link in links(ROOT / "README.md")}
    assert listed >= set(PAGES[1:])
