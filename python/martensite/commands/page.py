"""Writes a report's summary.json, and report.html: one file that needs no network."""

import json
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import Any

from ..io.table import Table
from ..plots.notebook import data_url
from .captions import FIGURES, TABLES, unit_of
from .outputs import Outputs
from .viewer import Viewer

SUMMARY_VERSION = 1
_MOST_ROWS = 300
# The names from before there was any product but titanium's, and what replaces them in the page.
_OLD_NAMES = {
    "beta": "parent",
    "alpha": "martensite",
    "beta_plane": "parent_plane",
    "alpha_plane": "product_plane",
}


def version_of(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "(from a checkout)"


def _tables(outputs: Outputs, length: str) -> Iterator[dict[str, Any]]:
    for name, title in TABLES.items():
        if table := outputs.tables.get(name):
            shown = [key for key in table.columns if _OLD_NAMES.get(key) not in table.columns]
            yield {
                "name": name,
                "title": title,
                "count": len(table),
                "columns": [(key, unit_of(key, length)) for key in shown],
                "rows": list(table.only(shown, slice(_MOST_ROWS)).texts(5)),
            }


def write_page(outputs: Outputs, viewer: Viewer, source: str) -> Path:
    from jinja2 import Environment, FileSystemLoader
    from plotly.offline import get_plotlyjs

    length = viewer.unit or "length"
    units = [
        (f"{name}.csv", key, unit)
        for name, table in outputs.tables.items()
        for key in table.columns
        if (unit := unit_of(key, length))
    ]
    outputs.write("units.csv", Table.of_rows(("file", "column", "unit"), units).write_csv)
    summary = {"version": SUMMARY_VERSION, **outputs.numbers, "warnings": outputs.warnings}
    summary["units"] = {name: unit for name, unit in outputs.units.items() if unit}
    text = json.dumps(summary, indent=2, allow_nan=False) + "\n"
    outputs.write("summary.json", lambda file: file.write_text(text))

    templates = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True)
    page = templates.get_template("page.html").render(
        source=source,
        outputs=outputs,
        figures=[
            (name, caption, data_url(outputs.pictures[name]))
            for name, caption in FIGURES.items()
            if name in outputs.pictures
        ],
        tables=list(_tables(outputs, length)),
        viewer=viewer,
        plotly=get_plotlyjs() if viewer.points else "",
    )
    outputs.write("report.html", lambda file: file.write_text(page, "utf-8", "backslashreplace"))
    return outputs.folder / "report.html"
