"""The fraction of martensite through a run, and where along a ramp it forms and goes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..io.arrays import Array, Columns, Integers
from ..io.thermo import Table
from .atoms import formed_among

START, FINISH = 0.05, 0.95
"""Of the martensite's share of parent and martensite."""
UNDER_WAY = 0.2
"""A share that turns back before this has not started to transform."""
# Of its range: a ramp has turned once it has come back by this much.
_TURN = 0.15
# Of its range: a stretch with a larger jump is a quench, and no ramp.
_JUMP = 0.4
# A temperature is ramped if its range is this share of its mean, and a box if it is this strained.
_RAMPED, _STRAINED = 0.15, 0.02
# Of its range: a ramp that keeps this near to a line is one.
_STRAIGHT = 0.04
_TEMPERATURE = re.compile(r"temp|kelvin|^v_t$", re.IGNORECASE)
_UNITS = {
    "metal": {"Time": "ps", "L": "Å", "P": "bar", "E": "eV", "Volume": "Å³"},
    "real": {"Time": "fs", "L": "Å", "P": "atm", "E": "kcal/mol", "Volume": "Å³"},
}
_GIGAPASCALS = {"metal": 1e-4, "real": 1.01325e-4, "si": 1e-9}


@dataclass(frozen=True)
class Axis:
    name: str
    unit: str
    values: Array

    @property
    def label(self) -> str:
        return self.name + f" ({self.unit})" * bool(self.unit)


@dataclass(frozen=True)
class Crossing:
    value: float
    uncertainty: float
    """The distance between the two frames that it lies between."""
    row: float
    """Between those two."""


def smoothed(values: Array) -> Array:
    """A straight line, if only noise and latent heat leave it. Otherwise a running mean."""
    known = np.flatnonzero(np.isfinite(values))
    if len(known) < 8:
        return values
    own, result = values[known], values.copy()
    noise = 1.48 * np.median(abs(np.diff(own, 2))) / 6**0.5
    if noise <= 1e-6 * abs(own).max():
        return values
    line: Array = np.polyval(np.polyfit(known, own, 1), known * 1.0)
    is_usual = abs(own - line) <= 4 * np.median(abs(own - line))
    line = np.polyval(np.polyfit(known[is_usual], own[is_usual], 1), known * 1.0)
    if np.median(abs(own - line)) < max(2 * noise, _STRAIGHT * np.ptp(line)):
        result[known] = line
    else:
        # Reflected about the ends, so that a ramp keeps its slope there.
        padded = np.pad(own, 3, "reflect", reflect_type="odd")
        result[known] = np.convolve(padded, np.ones(7) / 7, "valid")
    return result


def branches(values: Array) -> list[slice]:
    """The stretches in which it rises or falls. Each shares a row with the next."""
    if len(values) < 2 or (least := _TURN * np.ptp(values)) == 0:
        return []
    turns, extreme, sign = [0], 0, 0.0
    for row, value in enumerate(values):
        if sign == 0 and abs(value - values[0]) > least:
            sign, extreme = np.sign(value - values[0]), row
        elif sign * (value - values[extreme]) >= 0 and sign:
            extreme = row
        elif sign * (values[extreme] - value) > least:
            turns.append(extreme)
            sign, extreme = -sign, row
    return [slice(first, last + 1) for first, last in pairwise([*turns, len(values) - 1])]


def crossings(x: Array, done: Array, first_row: int = 0) -> tuple[Crossing | None, Crossing | None]:
    """Where `done` last passes START, and first passes FINISH. Nothing is extrapolated."""

    def at(row: int, level: float) -> Crossing:
        part = (level - done[row - 1]) / (done[row] - done[row - 1])
        step = x[row] - x[row - 1]
        # On a stair, it is known only to the height of one.
        uncertainty = abs(step) or abs(np.diff(x)).max()
        return Crossing(
            float(x[row - 1] + part * step), float(uncertainty), first_row + row - 1 + part
        )

    if len(done) < 2 or done.max() < UNDER_WAY:
        return None, None
    end = int(np.argmax(done >= FINISH) if done.max() >= FINISH else done.argmax())
    below = np.flatnonzero(done[:end] < START)
    start = at(below[-1] + 1, START) if len(below) else None
    return start, at(end, FINISH) if end > 0 and done[end] >= FINISH else None


@dataclass(frozen=True)
class Curves:
    """A row for each moment."""

    fractions: dict[str, Array]
    """At least parent and martensite."""
    columns: Columns
    """The log's, and the box's."""
    ramps: Columns
    """The same, without their noise."""
    units: str
    """LAMMPS's name for them."""

    @classmethod
    def of(
        cls, fractions: dict[str, Array], own: Mapping[str, Array], log: Sequence[Table], units: str
    ) -> "Curves":
        """`own` has the steps of the fractions, and any columns that come with them."""
        columns, ramps = dict(own), dict(own)
        steps = own.get("Step", np.arange(len(fractions["martensite"]), dtype=float))
        found: dict[str, list[Array]] = {}
        for run, rows in _runs_and_rows(log, steps):
            for name, values in run.items():
                raw, ramp = found.setdefault(name, [np.full(len(steps), np.nan) for _ in "ab"])
                raw[rows] = np.interp(steps[rows], run["Step"], values)
                ramp[rows] = np.interp(steps[rows], run["Step"], smoothed(values))
        for name, (raw, ramp) in found.items():
            if name != "Step" and (name not in own or np.isfinite(raw).all()):
                columns[name], ramps[name] = raw, ramp
        return cls(fractions, columns, ramps, units)

    @property
    def formed(self) -> str:
        """The name of the fraction that grows."""
        return formed_among(self.fractions)

    @property
    def transformed(self) -> Array:
        """The martensite's share of parent and martensite, so that boundaries do not count."""
        martensite = self.fractions["martensite"]
        return np.asarray(martensite / np.maximum(martensite + self.fractions["parent"], 1e-9))

    def _is_whole(self, name: str) -> bool:
        return name in self.columns and bool(np.isfinite(self.columns[name]).all())

    def temperature(self, asked: str | None = None) -> Axis | None:
        """If it is ramped. The overdamped fixes leave Temp at 0, and a variable then has it."""
        names = [asked] if asked and _TEMPERATURE.search(asked) else list(self.columns)
        for name in (name for name in names if _TEMPERATURE.search(name) and self._is_whole(name)):
            values = self.ramps[name]
            # The first moments of a run are not yet at its temperature.
            settled = values[len(values) // 10 :]
            if np.ptp(settled) > _RAMPED * abs(settled).mean():
                return Axis("temperature", "" if self.units == "lj" else "K", values)
        return None

    def _loaded_edge(self) -> str | None:
        edges = [k for k in "xyz" if self._is_whole(f"L{k}")]
        loaded = [k for k in edges if self._is_whole(f"P{k}{k}")]
        if loaded:
            return max(loaded, key=lambda k: np.ptp(self.ramps[f"P{k}{k}"]))
        return max(edges, key=lambda k: np.ptp(np.log(self.columns[f"L{k}"])), default=None)

    def strain(self) -> Axis | None:
        """Along the edge whose stress changes most, or else whose length does."""
        if (edge := self._loaded_edge()) is None:
            return None
        lengths = self.columns[f"L{edge}"]
        return Axis(f"strain along {edge}", "", lengths / lengths[0] - 1)

    def stress(self, is_smooth: bool = False) -> Axis | None:
        """Along that edge, with tension positive, if the box is strained by it."""
        strain, name = self.strain(), f"P{2 * (self._loaded_edge() or '')}"
        if strain is None or np.ptp(strain.values) < _STRAINED or not self._is_whole(name):
            return None
        raw, ramp = self.columns[name], self.ramps[name]
        if np.ptp(ramp) < 5 * np.std(raw - ramp):
            return None
        values = -_GIGAPASCALS.get(self.units, 1) * (ramp if is_smooth else raw)
        return Axis(f"stress along {name[1]}", "GPa" * (self.units in _GIGAPASCALS), values)

    def _column(self, name: str) -> Axis:
        kind = "E" if name.endswith("Eng") else name if name in ("Time", "Volume") else name[0]
        is_stock = re.fullmatch(r"Time|Volume|Press|L[xyz]|P[xyz]{2}|\w+Eng", name)
        unit = _UNITS.get(self.units, {}).get(kind, "") if is_stock else ""
        if name == "v_tau":
            return Axis("reduced time τ", "Å²/eV", self.columns[name])
        unit = "K" if name == "Temp" and self.units != "lj" else unit
        return Axis({"Step": "step", "Time": "time"}.get(name, name), unit, self.columns[name])

    def axis(self, against: str | None = None) -> Axis:
        """A column in any case, or "strain". By default, what the run ramps."""
        if against is None:
            if chosen := self.temperature() or (self.stress() and self.strain()):
                return chosen
            clock = next((k for k in ("v_tau", "Time", "Step") if self._is_whole(k)), None)
            rows = np.arange(len(self.transformed), dtype=float)
            return self._column(clock) if clock else Axis("frame", "", rows)
        aliases = {"temperature": "temp", "pe": "poteng", "vol": "volume"}
        wanted = aliases.get(against.lower(), against.lower())
        name = next(
            (k for k in (against, *self.columns) if k in self.columns and k.lower() == wanted), None
        )
        if name is not None:
            return (_TEMPERATURE.search(name) and self.temperature(name)) or self._column(name)
        if wanted == "strain" and (strain := self.strain()):
            return strain
        raise ValueError(
            f"there is no column {against} to draw against. Give the log too, or one of: "
            + " ".join(
                [*(k for k in self.columns if "[" not in k), *["strain"] * bool(self.strain())]
            )
        )

    def transitions(self, axis: Axis, forward_sign: float) -> list[Crossing | None]:
        """The start and the finish of the martensite, and those of its reversion. Each pair is from
        the last stretch of the ramp that has the most of them."""
        found: dict[bool, list[Crossing | None]] = {True: [None, None], False: [None, None]}
        for part in branches(axis.values):
            x, share = axis.values[part], self.transformed[part]
            if abs(np.diff(x)).max(initial=0) > _JUMP * np.ptp(x):
                continue
            is_forward = bool(np.sign(x[-1] - x[0]) == forward_sign)
            pair = list(crossings(x, share if is_forward else 1 - share, part.start))
            if pair.count(None) <= found[is_forward].count(None):
                found[is_forward] = pair
        return found[True] + found[False]


def _runs_and_rows(log: Sequence[Table], steps: Array) -> Iterator[tuple[Columns, Integers]]:
    """Each run, with the rows whose steps it covers. Where steps were reset, they go in order."""
    runs = [table.columns() for table in log]
    runs = [run for run in runs if "Step" in run]
    series = np.cumsum(np.diff(steps, prepend=steps[:1]) < 0)
    ends = [(run["Step"][0], run["Step"][-1]) for run in runs]
    resets = np.cumsum([0, *(later[0] < earlier[1] for earlier, later in pairwise(ends))])
    for run, (first, last), reset in zip(runs, ends, resets, strict=False):
        # The last stretches of both belong together.
        is_own = series.max(initial=0) - series == resets[-1] - reset
        yield run, np.flatnonzero(is_own & (steps >= first) & (steps <= last))


def stress_at(log: Sequence[Table], step: int, units: str) -> Array | None:
    """In MPa with tension positive, around that step. Nothing if the log shows no load that could
    choose among variants: a pressure cannot. A component that it lacks is taken as 0."""
    names = ("Pxx", "Pyy", "Pzz", "Pxy", "Pxz", "Pyz")
    for run, rows in reversed(list(_runs_and_rows(log, np.array([float(step)])))):
        if len(rows) == 0 or not set(names) & set(run) or units not in _GIGAPASCALS:
            continue
        near = np.argsort(abs(run["Step"] - step), kind="stable")[: max(len(run["Step"]) // 20, 3)]
        values = np.array([run.get(name, 0 * run["Step"])[near] for name in names])
        stress = -1e3 * _GIGAPASCALS[units] * values.mean(axis=1)
        noise = 1e3 * _GIGAPASCALS[units] * values.std(axis=1).max() / len(near) ** 0.5
        shear = abs(stress - stress[:3].mean() * np.repeat([1, 0], 3)).max()
        return np.asarray(stress) if shear > max(4 * noise, 20) else None
    return None
