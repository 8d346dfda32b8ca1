"""Pieces of an HTML page. Whatever text they are given stays text."""

import base64
import io
import re
from collections.abc import Iterable, Sequence
from html import escape

import matplotlib
from matplotlib.figure import Figure

from lifesweep.tables.paper import Table

_MOST_CHARACTERS = 600
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2126; background: white;
  max-width: 1040px; margin: 1.5rem auto; padding: 0 1rem; }
h1 { margin-bottom: .2rem; } h1, p, td, figcaption, caption { overflow-wrap: break-word; }
h2 { margin-top: 2rem; border-bottom: 2px solid #0072B2; }
nav a { margin-right: 1rem; color: #005a8c; }
.warning { background: #fdf0e6; border-left: 4px solid #D55E00; padding: .5rem .8rem; }
.remark, figcaption { color: #505860; font-size: 13px; margin: .3rem 0; }
.pictures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(400px, 100%), 1fr));
  gap: 1.2rem; margin: 1rem 0; }
figure { margin: 0; break-inside: avoid; } img { width: 100%; }
figcaption { text-align: center; font-weight: 600; min-height: 1.45em; }
.tables { display: flex; flex-wrap: wrap; gap: 1rem 2.5rem; margin: 1rem 0; align-items: start; }
.tables .remark { width: 0; min-width: 100%; }
.tables > div { max-width: 100%; overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
caption { text-align: left; font-weight: 600; padding-bottom: .3rem; }
th, td { padding: .15rem .5rem; text-align: right; } td { white-space: nowrap; }
th { border-bottom: 1px solid #505860; vertical-align: bottom; }
tbody tr:nth-child(even) { background: #f3f5f7; }
.wide { font-size: 12px; } .wide th, .wide td { padding: .15rem .3rem; }
.prose th, .prose td { text-align: left; white-space: normal; vertical-align: top; }
summary { cursor: pointer; color: #005a8c; font-size: 13px; }
"""


def document(title: str, body: Iterable[str]) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f"{element('title', title)}<style>{_STYLE}</style>\n</head>\n"
        f"<body>\n{''.join(body)}</body>\n</html>\n"
    )


def element(tag: str, text: str, style: str = "") -> str:
    if len(text) > _MOST_CHARACTERS:
        text = f"{text[:_MOST_CHARACTERS]}... ({len(text):,} characters)"
    return f"<{tag}{f' class={style}' if style else ''}>{escape(text)}</{tag}>\n"


def remarks(texts: Iterable[str]) -> str:
    lines = (element("p", text, "remark") for text in texts if text)
    return "".join(re.sub("`(lifesweep [^`]*)`", r"<code>\1</code>", line) for line in lines)


def sections(parts: Sequence[tuple[str, str]]) -> str:
    """Links to the sections, then each under its heading."""
    links = (f'<a href="#s{i}">{escape(name)}</a>' for i, (name, _) in enumerate(parts))
    bodies = (f'<h2 id="s{i}">{escape(name)}</h2>\n{body}' for i, (name, body) in enumerate(parts))
    return f"<nav>{' '.join(links)}</nav>\n{''.join(bodies)}"


def folded(summary: str, body: str) -> str:
    return f"<details>{element('summary', summary)}{body}</details>\n"


def tables(found: Iterable[Table], prose: bool = False) -> str:
    return f'<div class="tables{" prose" if prose else ""}">\n{"".join(map(_table, found))}</div>\n'


def _table(table: Table) -> str:
    # A long name may break after an underscore, so that a wide table still fits.
    header = "".join(re.sub("_", "_<wbr>", element("th", cell)) for cell in table.header)
    rows = "".join(f"<tr>{''.join(element('td', c) for c in row)}</tr>\n" for row in table.rows)
    caption = element("caption", table.title) if table.title else ""
    return (
        f"<div><table{' class=wide' if len(table.header) > 11 else ''}>{caption}"
        f"<thead><tr>{header}</tr></thead>\n<tbody>{rows}</tbody></table>"
        f"{remarks([table.note])}</div>\n"
    )


def pictures(found: Iterable[tuple[Figure, str]]) -> str:
    figures = "".join(_picture(*picture) for picture in found)
    return f'<div class="pictures">\n{figures}</div>\n' if figures else ""


def _picture(figure: Figure, caption: str) -> str:
    buffer = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "lifesweep", "svg.fonttype": "path"}):
        figure.savefig(buffer, format="svg", dpi=150, metadata={"Date": None})
    source = f"data:image/svg+xml;base64,{base64.b64encode(buffer.getvalue()).decode()}"
    about = escape(figure.axes[0].get_title().replace("\n", " "))
    return f'<figure>{element("figcaption", caption)}<img alt="{about}" src="{source}"></figure>\n'
