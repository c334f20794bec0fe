"""The ranking of the solvers, and their legend, as HTML."""

from html import escape
from typing import Any

import pandas as pd

from explorer.drawing.graph_style import Look
from explorer.views.runs.charts.plots import MARKERS, Style, solver_styles
from explorer.views.runs.charts.screen import dash_of
from explorer.views.runs.overview import Overview
from explorer.views.runs.wording import MISSING, duration_text, finding, gap_text
from ffp2core.bench.analysis import Verdict, ranking_method

_HEADINGS = {
    "Solver": "",
    "Instances": "Those on which this line rests",
    "Mean gap": "(loss − reference) / reference, with every instance weighing the same",
    "Wins": "Instances on which it alone has the least mean loss",
    "Ties": "Instances on which it shares the least mean loss",
    "Optima": "Instances on which one of its runs is optimal, of those whose optimum is proved",
    "Time": "The mean of a run",
    "Against the best": "With the corrected p-value",
}
_VERDICTS = {
    Verdict.BEST: "Best",
    Verdict.TIED: "Level on every instance",
    Verdict.WORSE: "Significantly worse",
    Verdict.BETTER: "Significantly better",
    Verdict.UNCLEAR: "No significant difference",
    Verdict.TOO_FEW: "Too few instances to tell",
    Verdict.APART: "No instance in common",
}
_TESTED = (Verdict.WORSE, Verdict.BETTER, Verdict.UNCLEAR)
_LEAST_P = 0.001


def standings_html(overview: Overview, look: Look) -> str:
    table, notes = overview.ranking
    heading = f"<h2>{escape(finding(table))}</h2>"
    if table.empty:
        return heading
    styles, widest = solver_styles(overview), table.gap.abs().max()
    head = "".join(f'<th title="{tip}">{name}</th>' for name, tip in _HEADINGS.items())
    rows = "".join(_line(row, styles[row.solver], widest, look) for row in table.itertuples())
    method = f"Gaps are to {overview.reference}."
    if len(table) > 1:
        method += f" {ranking_method()}."
    return (
        f'{heading}<div class="lines" tabindex="0" role="region" aria-label="Ranking">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table></div>"
        f"{_caution(notes)}<p>{escape(method)}</p>"
    )


def legend_html(overview: Overview, look: Look) -> str:
    entries = [
        f'<span class="entry">{_key(style, look)}{escape(name)}</span>'
        for name, style in solver_styles(overview).items()
    ]
    if entries:
        error = " ± error" * ("mean_se" in overview.instances)
        entries.append(f"<small>Small marks are instances; bands span the seeds{error}.</small>")
    return f'<div class="legend-line">{"".join(entries)}</div>{_caution(overview.notes)}'


def _line(row: Any, style: Style, widest: float, look: Look) -> str:
    share = abs(row.gap) / widest if abs(row.gap) > 0 else 0
    bar = f'<i class="bar" style="--share: {share:.3f}; color: {style.of(look.series)}"></i>'
    cells = [
        f"{row.instances:,}",
        f"<b>{gap_text(row.gap)}</b>{bar}",
        *(MISSING if pd.isna(count) else f"{count:,}" for count in (row.wins, row.ties)),
        MISSING if pd.isna(row.optima) else f"{row.optima:,} <small>of {row.proved:,}</small>",
        duration_text(row.seconds),
        _verdict(row),
    ]
    kind = "unranked" if pd.isna(row.rank) else "first" if row.rank == 1 else ""
    place = f'<small class="place">{MISSING if pd.isna(row.rank) else row.rank}</small>'
    name = f"<div>{place}{_key(style, look)}<span>{escape(row.solver)}</span></div>"
    return (
        f'<tr class="{kind}"><th scope="row">{name}</th>'
        f"{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>"
    )


def _verdict(row: Any) -> str:
    if row.verdict not in _TESTED:
        return _VERDICTS.get(row.verdict, MISSING)
    p = f"p &lt; {_LEAST_P}" if row.holm < _LEAST_P else f"p = {row.holm:.3f}"
    return f"{_VERDICTS[row.verdict]} <small>{p}</small>"


def _key(style: Style, look: Look) -> str:
    shape = f"{style.of(MARKERS)} {dash_of(style, look)}"
    return f'<i class="key {shape}" style="color: {style.of(look.series)}"></i>'


def _caution(notes: list[str]) -> str:
    return f'<p class="caution">{escape(" ".join(notes))}</p>' if notes else ""
