"""The analysis as modifiers for OVITO. They need the extra martensite[ovito]."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb
from ovito.data import DataCollection, ElementType
from ovito.pipeline import ModifierInterface
from traits.api import Bool, Enum, Range, Str

from .analysis.analyse import product_of, result_of
from .analysis.choice import choose
from .analysis.configuration import Configuration
from .analysis.crystallites import crystallite_table, misorientation_table
from .analysis.microstructure import KINDS, Analysis
from .analysis.oriented import OrientedAnalysis
from .analysis.oriented_tables import pair_table, prior_grain_table
from .analysis.request import Request, Specimen
from .analysis.tables import boundary_table, domain_table, grain_table
from .crystallography.products import ALL_IDS, AnyProduct, product_or_file
from .crystallography.variants import Product
from .io.arrays import Integers
from .io.box import Box, box_around
from .io.table import Table
from .plots.crystal import FAULT_COLORS, PHASE_COLORS, crystallite_colors
from .plots.drawing import Legend, colors_of
from .plots.microstructure import KIND_COLORS, PHASE_LEGEND
from .plots.oriented import Coloring, keys_and_legend
from .plots.variants import label_legend

_COLORINGS: dict[str, Coloring] = {
    "Variant": "variant",
    "Packet": "packet",
    "Bain Group": "Bain group",
    "Grain": "grain",
}


def _legends(product: Product) -> dict[str, Legend]:
    return {
        "Variant": label_legend(product),
        "Phase": {k: (name, PHASE_LEGEND[k][1]) for k, name in enumerate(product.phases)},
        "Boundary": dict(enumerate(zip(KINDS, ("#E4E4E4", *KIND_COLORS), strict=True))),
    }


def _is_empty(data: DataCollection) -> bool:
    return data.particles is None or data.particles.count == 0


def _specimen(data: DataCollection, only_selected: bool) -> tuple[Specimen, Integers]:
    """And each particle's place in it."""
    particles = data.particles
    if only_selected and particles.selection is None:
        raise ValueError("no particles are selected. Select some first, or turn only_selected off")
    ids = np.arange(particles.count) + 1 if particles.identifiers is None else particles.identifiers
    order = np.argsort(ids)
    positions = np.asarray(particles.positions, float)[order]
    cell = np.zeros((3, 3)) if data.cell is None else np.asarray(data.cell)[:, :3].T
    periodic = (False,) * 3 if data.cell is None else tuple(data.cell.pbc)
    box = Box(np.zeros(3), box_around(positions, cell, periodic).cell, periodic)
    chosen = np.asarray(particles.selection)[order] if only_selected else None
    atoms = Configuration.checked(np.asarray(ids)[order], positions, box, chosen, "the frame")
    types = particles.particle_types
    species = None if types is None else np.asarray(types)[order]
    atoms = atoms if only_selected else atoms.without_interstitials(species)
    return Specimen.of(atoms, "the frame", species), np.argsort(order)


def _domain_colors(result: Analysis) -> Any:
    """The variant's colour, in a shade that the domain's ID picks."""
    legend = label_legend(result.product)
    colors = np.array([to_rgb(legend[k][1]) for k in (0, *result.product.variants)])
    shades = 0.55 + 0.45 * (result.domains * 0.618034 % 1)
    is_domain = result.domains > 0
    return colors[result.variants * is_domain] * np.where(is_domain, shades, 1)[:, None]


def _add_typed(particles: Any, name: str, values: Integers, legend: Legend) -> None:
    added = particles.create_property(name, data=values.astype(np.int32))
    del added.types[:]
    for key, (text, color) in legend.items():
        added.types.append(ElementType(id=key, name=text, color=to_rgb(color)))


def _add_table(data: DataCollection, name: str, table: Table) -> None:
    added = data.tables.create(identifier=name, title=name.capitalize())
    for column, values in table.columns.items():
        if values.dtype.kind != "U":
            added.create_property(column, data=values)
            continue
        texts, keys = np.unique(values, return_inverse=True)
        _add_typed(
            added, column, keys, {k: (str(text) or "none", "grey") for k, text in enumerate(texts)}
        )


class CrystalModifier(ModifierInterface):
    """Adds the particle properties Crystal Phase, Crystallite, Planar Fault and Orientation, the
    fractions of the phases, and tables of the crystallites and their misorientations."""

    only_selected = Bool(False, label="Use only selected particles")
    color_by = Enum("Crystal Phase", "Crystallite", "Planar Fault", "nothing", label="Color by")

    def modify(self, data: DataCollection, **_: Any) -> None:
        if _is_empty(data):
            return
        specimen, places = _specimen(data, self.only_selected)
        seen, particles = specimen.seen, data.particles_
        colors = {"Crystallite": crystallite_colors(seen.crystallites)}
        for name, values, legend in (
            ("Crystal Phase", seen.kinds, PHASE_COLORS),
            ("Planar Fault", seen.faults, FAULT_COLORS),
        ):
            _add_typed(particles, name, values[places], legend)
            colors[name] = colors_of(values, legend)
        particles.create_property("Crystallite", data=seen.crystallites[places])
        # OVITO has w last.
        particles.create_property("Orientation", data=np.roll(seen.quaternions[places], -1, axis=1))
        if self.color_by != "nothing":
            particles.create_property("Color", data=colors[self.color_by][places])

        for name, share in seen.fractions.items():
            data.attributes[f"Crystal.{name}"] = share
        crystallites = crystallite_table(seen)
        data.attributes["Crystal.crystallites"] = len(crystallites)
        _add_table(data, "crystallites", crystallites)
        _add_table(data, "misorientations", misorientation_table(seen))


class VariantModifier(ModifierInterface):
    """Adds the particle properties Variant and Grain, their fractions, and tables.

    By correspondence it also adds Phase, Domain and Boundary, and by orientation Packet, Bain Group
    and Deviation.
    """

    product = Enum("auto", *ALL_IDS, label="Martensite")
    transformation_file = Str("", label="Or the file of a transformation")
    reference_frame = Range(low=-1, value=-1, label="Reference frame (-1: none)")
    keep_numbers = Bool(True, label="Number the variants as in the first frame")
    only_selected = Bool(False, label="Use only selected particles")
    color_by = Enum(
        "Variant",
        "Phase",
        "Domain",
        "Boundary",
        "Packet",
        "Bain Group",
        "Grain",
        "nothing",
        label="Color by",
    )

    _chosen: tuple[tuple[int, ...], AnyProduct] | None = None

    def input_caching_hints(self, frame: int, *, input_slots: Any, **_: Any) -> list[int]:
        last = input_slots["upstream"].num_frames - 1 if self.product == "auto" else frame
        return [frame, max(int(self.reference_frame), 0), last]

    def _request(self, specimen: Specimen, frame: int, upstream: Any) -> Request:
        if (given := int(self.reference_frame)) >= upstream.num_frames:
            raise ValueError(f"reference_frame must be below {upstream.num_frames}, or -1 for none")
        if given >= 0 and _is_empty(upstream.compute(given)):
            raise ValueError(f"frame {given} has no particles. Give another reference_frame")

        def first_of(frames: Iterable[int]) -> Specimen | None:
            data = next(
                (data for data in map(upstream.compute, frames) if not _is_empty(data)), None
            )
            return None if data is None else _specimen(data, False)[0].as_reference_of(specimen)

        request = Request(reference=first_of([given] * (given >= 0)))
        # A frame with other atoms says nothing of these.
        first = last = specimen
        with suppress(ValueError):
            first = request.reference or first_of(range(frame)) or specimen
        if self.keep_numbers and given < 0 and first is not specimen:
            request = replace(request, numbered_as=first)
        if (name := self.transformation_file or self.product) != "auto":
            return replace(request, product=product_or_file(name))
        with suppress(ValueError):
            last = first_of(range(upstream.num_frames - 1, frame, -1)) or specimen

        def frames() -> Iterator[Specimen]:
            for number in range(upstream.num_frames):
                with suppress(ValueError):
                    yield from filter(None, [first_of([number])])

        # The choice is the run's, and holds for as long as its ends do.
        ends = (own.atoms.positions[own.atoms.chosen].tobytes() for own in (first, last))
        key = (upstream.num_frames, *map(hash, ends))
        if self._chosen is None or self._chosen[0] != key:
            whole = frames() if upstream.num_frames > 2 else None
            asked = replace(request, wants_variants=True)
            self._chosen = key, product_of(choose(first, last, asked, whole))
        return replace(request, product=self._chosen[1])

    def _add_oriented(
        self, data: DataCollection, places: Integers, result: OrientedAnalysis
    ) -> None:
        for name, coloring in _COLORINGS.items():
            keys, legend = keys_and_legend(result, coloring)
            _add_typed(data.particles_, name, keys[places], legend)
            if name == (self.color_by if self.color_by in (*_COLORINGS, "nothing") else "Variant"):
                data.particles_.create_property("Color", data=colors_of(keys, legend)[places])
        data.particles_.create_property("Deviation", data=result.deviations[places])
        names = (*(f"variant{k}" for k in result.transformation.variants), "parent", "undefined")
        for name, share in zip(names, result.fractions.tolist(), strict=True):
            data.attributes[f"Martensite.{name}"] = share
        _add_table(data, "grains", prior_grain_table(result))
        _add_table(data, "pairs", pair_table(result))

    def modify(self, data: DataCollection, *, frame: int, input_slots: Any, **_: Any) -> None:
        if _is_empty(data):
            return
        specimen, places = _specimen(data, self.only_selected)
        result = result_of(specimen, self._request(specimen, frame, input_slots["upstream"]))
        if isinstance(result, OrientedAnalysis):
            self._add_oriented(data, places, result)
        else:
            self._add_microstructure(data, places, result)
        for name, fraction in result.phase_fractions.items():
            data.attributes[f"Martensite.fraction.{name}"] = fraction
        data.attributes["Martensite.grains"] = int(result.grains.max())
        data.attributes["Martensite.undetermined"] = len(result.undetermined)

    def _add_microstructure(self, data: DataCollection, places: Integers, result: Analysis) -> None:
        particles = data.particles_
        values = {"Variant": result.labels, "Phase": result.phases, "Boundary": result.kinds}
        colors = _domain_colors(result)
        for name, legend in _legends(result.product).items():
            _add_typed(particles, name, values[name][places], legend)
            if name == self.color_by:
                colors = colors_of(values[name], legend)
            for key, (text, _color) in legend.items() if name != "Boundary" else ():
                plain = text.replace(" ", "").replace("'", "prime")
                share = np.mean(values[name][result.chosen] == key)
                data.attributes[f"Martensite.{plain}"] = float(share)
        particles.create_property("Domain", data=result.domains[places])
        particles.create_property("Grain", data=result.grains[places])
        if self.color_by == "Grain":
            colors = crystallite_colors(result.grains)
        if self.color_by != "nothing":
            particles.create_property("Color", data=colors[places])

        for name, table in (
            ("grains", grain_table),
            ("domains", domain_table),
            ("boundaries", boundary_table),
        ):
            _add_table(data, name, table(result))
        data.attributes["Martensite.astray"] = result.astray
