"""Writes a report's summary.json, and report.html: one file that needs no network."""

import json
import re
from importlib import metadata
from pathlib import Path

from ..io.table import Table
from ..plots.notebook import data_url
from .outputs import Outputs, files_of
from .sections import all_sections
from .viewer import Viewer

SUMMARY_VERSION = 1
_MOST_ROWS = 300
PAGE_FILES = ("units.csv", "summary.json", "report.html")
_UNITS = {
    "{}": "a|diameter|spacing",
    "{}²": "area",
    "{}³": "volume",
    "degrees": "angle|turn|phi1|Phi|phi2|misorientation|deviation|median|.*_quartile|.*_off",
    "MJ/m³": "work",
}


def _unit_of(column: str, length: str) -> str:
    """Nothing for a count, a fraction or a name."""
    found = (unit for unit, names in _UNITS.items() if re.fullmatch(names, column))
    return next(found, "").format(length)


def files_of_report(format: str) -> list[str]:
    """All that it may write."""
    figures, tables, others = (
        [name for section in all_sections() for name in getattr(section, kind, ())]
        for kind in ("FIGURES", "TABLES", "FILES")
    )
    return [*files_of(figures, tables, format), *others, *PAGE_FILES]


def version_of(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "(from a checkout)"


def write_page(outputs: Outputs, viewer: Viewer, source: str) -> None:
    from jinja2 import Environment, FileSystemLoader
    from plotly.offline import get_plotlyjs

    length = viewer.unit or "length"
    units = [
        (f"{name}.csv", key, unit)
        for name, table in outputs.tables.items()
        for key in table.columns
        if (unit := _unit_of(key, length))
    ]
    Table.of_rows(("file", "column", "unit"), units).write_csv(outputs.folder / "units.csv")
    summary = {"version": SUMMARY_VERSION, **outputs.numbers, "warnings": outputs.warnings}
    summary["units"] = {name: unit for name, unit in outputs.units.items() if unit}
    text = json.dumps(summary, indent=2, allow_nan=False) + "\n"
    (outputs.folder / "summary.json").write_text(text)

    figures = [
        (name, outputs.captions[name], data_url(picture))
        for name, picture in outputs.pictures.items()
    ]
    tables = [
        {
            "name": name,
            "title": outputs.captions[f"{name}.csv"],
            "count": len(table),
            "columns": [(key, _unit_of(key, length)) for key in table.columns],
            "rows": list(table.only(rows=slice(_MOST_ROWS)).texts(5)),
        }
        for name, table in outputs.tables.items()
        if table
    ]
    templates = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True)
    page = templates.get_template("page.html").render(
        source=source,
        outputs=outputs,
        figures=figures,
        tables=tables,
        viewer=viewer,
        plotly=get_plotlyjs() if viewer.points else "",
    )
    (outputs.folder / "report.html").write_text(page, "utf-8", "backslashreplace")
