"""The links, commands and keys in the README and the docs all exist."""

import re
import shlex
import textwrap
from functools import cache
from pathlib import Path
from pkgutil import resolve_name

import pytest

from lifesweep.cli import COMMANDS, main
from lifesweep.clusters.kinds import KINDS
from lifesweep.scenarios.folders import group_files, shipped_sweeps
from lifesweep.scenarios.grid import lay_out
from lifesweep.scenarios.groups import Groups
from lifesweep.scenarios.resolver import Resolver
from lifesweep.scenarios.sweep_file import SweepFile

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FENCED = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)
FILE_TYPES = ("py", "md", "yaml", "csv", "html", "zarr")
# Figures of a search, which look like keys of the section `welfare`.
FIGURES = {"welfare.consumption_gain", "welfare.pooling_value"}

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@cache
def keys():
    clusters = [resolve_name(site).settings_type for site in KINDS.values()]
    found = {f"cluster.{name}" for kind in clusters for name in kind.model_fields}
    for model in group_files([])["model"]:
        found |= set(
            Resolver(Groups([]), {"model": model}, lay_out(SweepFile(model), [])).schema.types
        )
    return found


@each_page
def test_links_and_anchors(page):
    broken = []
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert not broken


@each_page
def test_commands_and_their_options(page, capsys):
    text = page.read_text("utf-8").replace("\\\n", " ")
    text = FENCED.sub(lambda block: textwrap.indent(block[0], "    "), text)
    for line in re.findall(r"(?:^ {4,}|`)lifesweep ([a-z][^`#\n]*)", text, re.MULTILINE):
        command, *words = shlex.split(line)
        assert command in COMMANDS, line
        with pytest.raises(SystemExit):
            main([command, "--help"])
        options = set(re.findall(r"--[\w-]+", capsys.readouterr().out))
        assert set(re.findall(r"--[\w-]+", line)) <= options, line
        if command in ("run", "plan", "submit") and words and re.fullmatch(r"[a-z]\w*", words[0]):
            assert words[0] in shipped_sweeps(), line


@each_page
def test_keys_and_group_options(page):
    text = page.read_text("utf-8")
    sections = "|".join({key.partition(".")[0] for key in keys() if "." in key})
    named = re.findall(rf"(?<![\w./-])(?:{sections})\.[a-z_]+\b", text)
    assert not {key for key in named if key.partition(".")[2] not in FILE_TYPES} - keys() - FIGURES
    for group, options in group_files([]).items():
        if group != "cluster":  # the docs show users' own clusters
            for values in re.findall(rf"(?<![\w.]){group}=([a-z][\w,]*)(?![\w./:])", text):
                assert set(values.strip(",").split(",")) <= set(options), values
