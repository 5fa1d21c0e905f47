"""What the manual names exists, and what exists is named."""

import re

import pytest
from typer.main import get_command

from chainwright.cli.app import app
from chainwright.planners import REGISTERED, get_planner
from chainwright.settings import Settings
from tests.manual.pages import PAGES, ROOT, code, prose, text

# Lines whose flags belong to other programs.
_FOREIGN = re.compile(r"\b(docker|pip|benchmarks|jq)\b")


def commands(command, words=()):
    yield words, {"--help"} | {flag for option in command.params for flag in option.opts}
    for name, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, (*words, name))


FLAGS = dict(commands(get_command(app)))


def links(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        yield ((ROOT / page).parent / path).resolve() if path else ROOT / page, anchor


def headings(page):
    return re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)


def anchors(page):
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in headings(page)}


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.is_file()
        assert not anchor or anchor in anchors(target)


def test_the_readme_leads_to_every_page():
    linked = {target for target, _ in links("README.md")}
    assert [page for page in PAGES[1:] if (ROOT / page).resolve() not in linked] == []


@pytest.mark.parametrize("page", PAGES)
def test_the_commands_and_flags_that_a_page_names_exist(page):
    for line in code(page):
        if call := re.search(r"(?<![\w./])chainwright ([a-z]+)( [a-z-]+)?([^&'#]*)", line):
            words = (call[1], call[2].strip()) if call[1] == "users" and call[2] else (call[1],)
            assert words in FLAGS, line
            assert set(re.findall(r"--[a-z-]+", call[0])) <= FLAGS[words], line
        elif page != "docs/benchmarks.md" and not _FOREIGN.search(line):
            assert set(re.findall(r"--[a-z][a-z-]+", line)) <= set().union(*FLAGS.values()), line


def test_every_command_and_flag_is_in_the_manual():
    listed = text("docs/command-line.md")
    assert [w for w in FLAGS if len(w) == 1 and f"`chainwright {w[0]}" not in listed] == []
    named = set(re.findall(r"--[a-z-]+", "\n".join(map(text, PAGES))))
    assert {flag for flags in FLAGS.values() for flag in flags if flag.startswith("--")} <= named


def test_the_table_of_settings_is_whole():
    table = text("docs/deployment.md").partition("## Settings")[2]
    listed = set(re.findall(r"`([A-Z_]+)`", table)) - {"CHAINWRIGHT_"}
    assert listed == {name.upper() for name in Settings.model_fields}


@pytest.mark.parametrize("name", REGISTERED)
def test_planners_pages_are_alike_and_have_every_method(name):
    page = f"docs/planners/{name}.md"
    assert re.findall(r"^## (.*)", prose(page), re.MULTILINE) == [
        "Decisions",
        "Rules",
        "Methods",
        "What a gap means",
        "Screens",
        "Generated networks",
        "Where it departs from the paper",
    ]
    assert [m.name for m in get_planner(name).methods if f"| `{m.name}` |" not in text(page)] == []
