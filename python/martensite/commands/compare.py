"""martensite compare: the curves of several reports on one plot."""

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from ..io.own_files import own_files
from ..plots.drawing import legend_beside, literal
from ..plots.palette import family_color
from ..report.outputs import FORMATS, Outputs, announce, files_of

_FORMED = ("martensite", "twinned")


def _curve_in(folder: Path) -> list[dict[str, str]]:
    file = folder / "curves-data.csv"
    if not file.is_file():
        raise ValueError(f"there is no {file}. Give the folders of reports on several frames each")
    with file.open(encoding="utf-8", newline="") as stream:
        rows = [row for row in csv.DictReader(stream) if row.get("series", "").startswith(_FORMED)]
    if not rows or not {"x", "y", "x_axis"} <= set(rows[0]):
        raise ValueError(
            f"{file} has no curve of martensite. Write it again with martensite report"
        )
    return rows


def compare(folders: Sequence[Path], given: Path | None) -> None:
    output = given or Path("compare.png")
    if output.suffix[1:] not in FORMATS:
        raise ValueError(f"the name of the plot must end with one of {', '.join(FORMATS)}")
    runs = {str(folder): _curve_in(folder) for folder in folders}
    if len(labels := {rows[0]["x_axis"] for rows in runs.values()}) > 1:
        raise ValueError(
            f"the curves are against {' and '.join(sorted(labels))}. Report each with the same "
            "--against"
        )

    is_martensite = all(rows[0]["series"].startswith("martensite") for rows in runs.values())
    ylabel = "fraction of martensite" if is_martensite else "fraction of the atoms"

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        for number, (name, rows) in enumerate(runs.items(), 1):
            for series in dict.fromkeys(row["series"] for row in rows):
                points = [
                    (float(row["x"] or "nan"), float(row["y"]))
                    for row in rows
                    if row["series"] == series
                ]
                style = "--" if series.endswith(("heating", "unloading")) else "-"
                # Matplotlib hides a label that starts with an underscore.
                label = literal(f" {name}{series.removeprefix('martensite')}")
                axes.plot(*np.transpose(points), style, color=family_color(number), label=label)
        axes.set(xlabel=literal(min(labels)), ylabel=ylabel, ylim=(-0.03, 1.03))
        legend_beside(axes)

    folder, format = output.parent.resolve(), output.suffix[1:]
    names, told = files_of([output.stem], (), format), [output.name] * bool(given)
    with own_files(folder, output.stem + ".compare", names, "give another -o", told) as place:
        outputs = Outputs(place, format)
        outputs.draw(output.stem, (7.5, 4), draw)
        written = outputs.finish()
    announce(folder, written)
