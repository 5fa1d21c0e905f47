"""A plan, a front or any blocks as one HTML file that opens offline and prints well."""

from base64 import b64encode
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from chainwright.network.origin import Origin
from chainwright.resources import DASHBOARD
from chainwright.views.atlas import framed
from chainwright.views.blocks import Block, Chart, Controls, Facts, Format, Listing, Note
from chainwright.views.convergence import convergence
from chainwright.views.front_charts import pairs, parallel
from chainwright.views.fronts import metric_facts, shown_front
from chainwright.views.plan_views import TABLES_VIEW, views_of
from chainwright.wording import Units, number, percent

if TYPE_CHECKING:
    from chainwright.engine.checking import Checked
    from chainwright.planners.front import Front
    from chainwright.planners.plan import Plan

_MOST_ROWS = 200
# The page has one width on screen and on paper, so that a figure is drawn only once.
_PIXELS = {"full": 966, "wide": 627, "half": 458, "narrow": 288}
_DRAW = """
for (const [id, figure] of Object.entries(figures)) {
  Plotly.newPlot(id, figure.data, figure.layout, {displayModeBar: false, scrollZoom: false});
}"""


def cell_text(value: Any, form: Format, units: Units) -> str:
    if value is None:
        return "–"
    if form == "yes_no":
        return "Yes" if value else "No"
    if form == "text" or isinstance(value, str):
        return str(value)
    words = {"number": number, "money": units.money, "quantity": units.quantity, "percent": percent}
    return words[form](value)


def _table(listing: Listing, units: Units) -> str:
    if not listing.rows:
        return f"<p>{escape(listing.empty)}</p>"
    head = "".join(f'<th class="{c.format}">{escape(c.label)}</th>' for c in listing.columns)
    rows = [
        "".join(
            f'<td class="{c.format}">{escape(cell_text(row.get(c.key), c.format, units))}</td>'
            for c in listing.columns
        )
        for row in listing.rows[: None if listing.printable else _MOST_ROWS]
    ]
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    if len(rows) == len(listing.rows):
        return table
    return f"{table}<p>The first {len(rows)} of {len(listing.rows):,} rows.</p>"


class _Page:
    """Turns blocks into HTML, and collects the figures and outlines that the script needs."""

    def __init__(self, units: Units) -> None:
        self._units = units
        self._figures: dict[str, Any] = {}
        self._outlines: dict[str, str] = {}

    def grid(self, blocks: Sequence[Block]) -> str:
        return f'<div class="blocks">{"".join(self._block(block) for block in blocks)}</div>'

    def section(self, title: str, blocks: Sequence[Block], basis: str = "") -> str:
        basis = f'<p class="basis">{escape(basis)}</p>' if basis else ""
        return f"<section><h2>{escape(title)}</h2>{basis}{self.grid(blocks)}</section>"

    def _block(self, block: Block) -> str:
        if isinstance(block, Note):
            return f'<p class="full">{escape(block.text)}</p>'
        if isinstance(block, Facts):
            facts = "".join(
                f"<div><dt>{escape(f.label)}</dt><dd>{escape(f.value)}"
                f"<small>{escape(f.note)}</small></dd></div>"
                for f in block.facts
            )
            return f'<dl class="full">{facts}</dl>'
        body = self._chart(block) if isinstance(block, Chart) else _table(block, self._units)
        note = f"<p>{escape(block.note)}</p>" if block.note else ""
        return (
            f'<article class="{block.width}"><h3>{escape(block.title)}</h3>{note}{body}</article>'
        )

    def _chart(self, chart: Chart) -> str:
        figure = chart.figure.to_dict()
        layout = figure["layout"]
        layout["width"] = _PIXELS[chart.width]
        if frame := layout.get("meta", {}).get("frame"):
            geo = layout["geo"] | framed(frame, layout["width"], layout["height"])
            name = f"world_{geo['resolution']}m"
            outlines = DASHBOARD / "outlines" / f"{name}.json"
            if outlines.is_file():
                self._outlines[name] = outlines.read_text(encoding="utf-8")
            else:
                # A checkout whose dashboard is not built. Plotly must not go online for them.
                geo = {key: value for key, value in geo.items() if not key.startswith("show")}
                geo["visible"] = False
            layout["geo"] = geo
        name = f"figure-{len(self._figures)}"
        self._figures[name] = figure
        return f'<div id="{name}" class="figure"></div>'

    def scripts(self) -> str:
        if not self._figures:
            return ""
        outlines = ",".join(f"{name}:{text}" for name, text in self._outlines.items())
        figures = to_json_plotly(self._figures)  # which escapes "<", so no name can end the script
        return (
            f"<script>window.PlotlyGeoAssets={{topojson:{{{outlines}}}}}</script>"
            f"<script>{get_plotlyjs()}</script><script>const figures={figures};{_DRAW}</script>"
        )


def _styles() -> str:
    styles = files("chainwright.views").joinpath("report.css").read_text(encoding="utf-8")
    for font in DASHBOARD.glob("assets/inter-latin-wght-normal*.woff2"):
        source = f"url(data:font/woff2;base64,{b64encode(font.read_bytes()).decode()})"
        styles += f'@font-face{{font-family:"Inter Variable";font-weight:100 900;src:{source}}}'
    return styles


def _html(title: str, basis: str, headline: str, notes: Sequence[str], body: str) -> str:
    paragraphs = "".join(f"<p>{escape(note)}</p>" for note in notes)
    return (
        f'<!doctype html><html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>'
        f"<style>{_styles()}</style></head><body><header>"
        f'<p class="basis">Chainwright · {escape(basis)}</p>'
        f"<h1>{escape(headline)}</h1>{paragraphs}</header>{body}</body></html>"
    )


def _document(
    checked: "Checked", result: "Plan | Front", noun: str, origin: Origin | None, body: str
) -> str:
    name = origin.network if origin else checked.network.setting("name") or "Network"
    notes = [note for note in result.notes if note not in result.summary]
    basis = f"{checked.planner.title} {noun} · {name}"
    solved = origin.in_words() if origin else []
    return _html(f"{name}: {noun}", basis, result.summary, [*solved, *notes], body)


def blocks_report(title: str, subtitle: str, blocks: Sequence[Block], units: Units) -> bytes:
    """`title` is the headline, and `subtitle` says what the page is about."""
    page = _Page(units)
    main = f"<main>{page.grid(blocks)}</main>"
    return _html(title, subtitle, title, [], main + page.scripts()).encode()


def plan_report(checked: "Checked", plan: "Plan", origin: Origin | None = None) -> str:
    """Every view at its first choices, but for the raw tables: the workbook is for those."""
    page, sections = _Page(checked.lookup.units), []
    checked = checked.as_solved(plan)
    for view in views_of(checked, plan):
        if view.name != TABLES_VIEW.name:
            controls = Controls()
            blocks = view.build(checked.shown(plan), controls)
            basis = " · ".join(f"{c.label}: {c.options[c.chosen]}" for c in controls.offered)
            sections.append(page.section(view.title, blocks, basis))
    if plan.trace:
        curve = Chart("Best plan and bound", convergence(plan.trace, checked))
        basis = f"Method: {plan.method} · Time: {number(plan.seconds)} s"
        sections.append(page.section("The search", [curve], basis))
    return _document(
        checked, plan, "plan", origin, f"<main>{''.join(sections)}</main>{page.scripts()}"
    )


def front_report(checked: "Checked", front: "Front", origin: Origin | None = None) -> str:
    """Without the 3D view, which is of little use on paper."""
    page, sections = _Page(checked.lookup.units), []
    if front.found:
        shown = shown_front(checked.planner.objectives, checked.lookup.units, front.to_dict())
        named = [point.id for point in shown.points if point.balanced or point.number == 1]
        charts = [*pairs(shown, named), *parallel(shown, named)]
        basis = f"Method: {front.method} · Time: {number(front.seconds)} s"
        sections = [
            page.section("The front", [Note(shown.suggestion()), *charts, shown.listing()]),
            page.section("The search", [Facts(metric_facts(front.metrics))], basis),
        ]
    return _document(
        checked, front, "front", origin, f"<main>{''.join(sections)}</main>{page.scripts()}"
    )
