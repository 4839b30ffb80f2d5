// SPDX-License-Identifier: GPL-2.0-or-later
#include "variant/compute_variant.h"

#include "host/cell.h"
#include "host/collectives.h"
#include "host/threads.h"
#include "reference/rendezvous.h"
#include "variant/site_links.h"

#include "atom.h"
#include "comm.h"
#include "modify.h"
#include "update.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <numeric>
#include <utility>

namespace martensite {

namespace {

VariantSettings settings_in_3d(const VariantStyle &style, LAMMPS *lmp, int narg, char **arg)
{
  VariantSettings settings(style, lmp, narg, arg);
  if (lmp->domain->box_exist == 0 || lmp->domain->dimension != 3)
    fail(lmp, FLERR, "Define {} after a 3d box and its atoms", settings.style.name);
  return settings;
}

}  // namespace

ComputeVariant::ComputeVariant(const VariantStyle &style, LAMMPS *lmp, int narg, char **arg) :
    FreshCompute(lmp, narg, arg), settings(settings_in_3d(style, lmp, narg, arg)),
    reference(lmp, *this, settings.style.name, settings.reference, axes_to_keep())
{
  const double measured = reference.grains()[0].lattice_constant;
  if (std::abs(settings.lattice_constant.value_or(measured) / measured - 1.0) > 0.15)
    fail(lmp, FLERR,
         "The reference of {} has the lattice constant {:.5g}, not {}: correct or remove the "
         "lattice keyword",
         settings.style.name, measured, *settings.lattice_constant);
  // That is judged by the default thresholds, and by the CPU form: the other is not yet
  // constructed.
  adopt_reference(VariantSettings(style));
  reference.require_parent([this] {
    AtomAccess::create(this->lmp)->read_on_host([this] { update_labels(); });
    return census;
  });
  // Otherwise those labels serve the first caller.
  if (!settings.has_default_thresholds() || lmp->kokkos != nullptr) {
    occupants = {};
    adopt_reference(settings);
  }
  if (comm->me == 0)
    utils::logmesg(lmp, "  {} {}: lattice constant {:.6g}, d2max {:.4g}\n", settings.style.name, id,
                   grains[0].rule.lattice_constant, grains[0].rule.d2_max);
  site_store().after_step = [this] { renew_if_due(); };

  peratom_flag = vector_flag = scalar_flag = 1;
  size_peratom_cols = variant_columns;
  size_vector = variants_of(product()) + 2;
  extvector = extscalar = 0;
  vector = fractions.data();
}

AxesBefore ComputeVariant::axes_to_keep() const
{
  const ReferenceSettings &wanted = settings.reference;
  if (wanted.nearest_axes) return [axes = wanted.nearest_axes](int /*i*/) { return axes; };
  if (wanted.axes_compute.empty()) return {};
  auto *other = dynamic_cast<ComputeVariant *>(modify->get_compute_by_id(wanted.axes_compute));
  if (other == nullptr)
    fail(lmp, FLERR,
         "The axes of {} {} need another such compute with the ID {}: define that first",
         settings.style.name, id, wanted.axes_compute);
  // Its atoms may well be astray, which is no cause for a warning here.
  other->update_labels();
  other->fetch_crystals();
  return other->reference.axes_of(other->crystals);
}

void ComputeVariant::adopt_reference(const VariantSettings &thresholds)
{
  grains.clear();
  for (const Grain &grain : reference.grains())
    grains.push_back({keys_of(Supercell(grain.periods), stencil),
                      thresholds.rule_for(grain.lattice_constant),
                      grain.to_cubic,
                      {}});
  ++grains_version;
  evaluated = {};
}

VariantAnalysis ComputeVariant::begin_analysis() const
{
  const Mat3 cell = cell_of(*domain);
  const Periodicity periodic = periodicity_of(*domain);
  return {&stencil,
          grains.data(),
          NearestImage(cell, periodic),
          BoxLayers(cell, periodic, reference.grains()[0].lattice_constant),
          {},
          {}};
}

bool ComputeVariant::take_occupants(std::vector<int> &marks)
{
  occupants.resize(atom->nlocal);
  VariantAnalysis analysis = begin_analysis();
  analysis.sites = site_store().read_on_host();
  analysis.table.occupants = occupants.data();
  int changed = 0;
  for (int i = 0; i < atom->nlocal; ++i)
    if (analysis.occupy(i, load_row(rows_of(atom->x), i), (atom->mask[i] & groupbit) != 0,
                        marks.data()))
      ++changed;
  return changed > 0;
}

ComputeVariant::Tallies ComputeVariant::label_atoms()
{
  const int owned = atom->nlocal;
  const Threads threads(lmp);
  VariantAnalysis analysis = begin_analysis();
  analysis.sites = site_store().read_on_host();
  std::vector<int> slots;
  std::vector<SiteLinks> links;
  const auto fill_table = [&] { fill_and_link(analysis, occupants, slots, links, threads); };
  fill_table();

  if (comm->nprocs > 1) {
    std::vector<EdgeAtom> edge;
    for (int i = 0; i < owned; ++i)
      if (const std::uint64_t missing = analysis.missing_neighbors(i); missing != 0)
        edge.push_back({occupants[i], missing});
    for (const Fetched &fetched : fetch_neighbors(edge, grains, world))
      occupants.push_back(fetched.occupant);
    fill_table();
  }
  work_bytes =
      occupants.size() * (sizeof(Occupant) + sizeof(SiteLinks)) + slots.size() * sizeof(int);

  Tallies counts{};
  const Rows<double, variant_columns> rows = columns.make_room(owned);
  crystals.resize(owned);
  std::mutex counting;
  threads.divide(owned, [&](int first, int end) {
    LocalPairs pairs;
    Tallies part{};
    for (int i = first; i < end; ++i) analysis.label(i, pairs, rows, crystals.data(), part.data());
    const std::lock_guard lock(counting);
    for (int k = 0; k < tally_count; ++k) counts[k] += part[k];
  });
  return counts;
}

void ComputeVariant::guide_bonds(const std::vector<int> &marks)
{
  const VariantAnalysis analysis = begin_analysis();
  const std::vector<OpenFace> faces = analysis.layers.open_faces(marks);
  for (std::size_t k = 0; k < grains.size(); ++k) {
    const Grain &grain = reference.grains()[k];
    const BondGuide guide(grain.basis(), grain.periods, analysis.nearest_image, faces);
    if (guide.is_needed() || grains[k].guide.is_needed()) ++grains_version;
    grains[k].guide = guide;
  }
}

void ComputeVariant::update_labels()
{
  const Moment now{update->ntimestep, atom->nlocal, cell_of(*domain), periodicity_of(*domain)};
  std::vector<int> marks(begin_analysis().layers.size());
  const bool changed = take_occupants(marks) || now.step != evaluated.step ||
                       now.owned != evaluated.owned || now.periodic != evaluated.periodic ||
                       contract(now.cell - evaluated.cell, now.cell - evaluated.cell) != 0.0;
  if (!on_any_rank(changed, world)) return;
  MPI_Allreduce(MPI_IN_PLACE, marks.data(), static_cast<int>(marks.size()), MPI_INT, MPI_MAX,
                world);
  guide_bonds(marks);

  Tallies counts = label_atoms();
  static std::atomic<std::uint64_t> evaluations{0};
  evaluation_number = ++evaluations;
  evaluated = now;
  MPI_Allreduce(MPI_IN_PLACE, counts.data(), tally_count, MPI_LMP_BIGINT, MPI_SUM, world);
  const bigint total =
      std::max<bigint>(std::accumulate(counts.begin(), counts.begin() + label_count, bigint{0}), 1);
  const auto fraction = [&](int place) {
    return static_cast<double>(counts[place]) / static_cast<double>(total);
  };
  const int variants = variants_of(product());
  for (int k = 0; k < variants; ++k) fractions[k] = fraction(place_of_label(k + 1));
  fractions[variants] = fraction(place_of_label(label_parent));
  fractions[variants + 1] = fraction(place_of_label(label_undefined));
  for (int k = 0; k < phase_count; ++k)
    census.phases[k] = fraction(place_of_phase(static_cast<Phase>(k)));
  census.astray = fraction(place_of_astray);

  // Among the atoms that could be fitted, and only if those are a fair part of the group.
  const double known = std::max(1.0 - fraction(place_of_likeness(Likeness::unknown)), 0.2);
  likeness = Likeness::none;
  for (const Likeness other :
       {Likeness::orthorhombic, Likeness::monoclinic, Likeness::face_centred})
    if (fraction(place_of_likeness(other)) > 0.65 * known) likeness = other;
  site_store().publish_entry(static_cast<int>(likeness) - 1);
}

void ComputeVariant::renew_if_due()
{
  if (!reference.renewal_is_due()) return;
  update_labels();
  reference.renew(
      Census(census),
      [this] {
        fetch_crystals();
        return crystals;
      },
      [this] {
        adopt_reference(settings);
        update_labels();
        return census;
      });
  array_atom = columns.for_lammps();
}

void ComputeVariant::evaluate()
{
  // Output may come before the helper fix ends the step, or outside a run.
  renew_if_due();
  update_labels();
  reference.warn_of_astray(census.astray);
  warn_of_other_product();
}

void ComputeVariant::warn_of_other_product()
{
  // NiTi passes through an orthorhombic state on its way to B19', for some hundred steps.
  constexpr bigint lasting = 1000;
  const bigint step = update->ntimestep;
  if (likeness == Likeness::none) {
    unlike_since = -1;
    return;
  }
  if (unlike_since < 0 || step < unlike_since) {
    unlike_since = step;
    unlike_steps = 0;
  }
  if (std::exchange(last_judged, step) != step) ++unlike_steps;
  if (has_named_product || step < unlike_since + lasting || unlike_steps < 3) return;
  has_named_product = true;
  const char *remedy = "tetragonal, as L1_0 is: use compute crystal/map";
  if (likeness == Likeness::monoclinic) remedy = "monoclinic: use compute b2/b19prime/variant";
  if (likeness == Likeness::orthorhombic)
    remedy =
        product() == Product::hcp
            ? "not hexagonal: use compute bcc/orthorhombic/variant, or b2/b19prime/variant for NiTi"
            : "not monoclinic: use compute bcc/orthorhombic/variant or bcc/hcp/variant";
  if (comm->me == 0)
    error->warning(FLERR, "At step {}, {} {} does not describe the sample, which is mostly {}",
                   update->ntimestep, settings.style.name, id, remedy);
}

double ComputeVariant::compute_scalar()
{
  compute_vector();
  return scalar = census.astray;
}

void ComputeVariant::compute_vector()
{
  evaluate();
  // An earlier caller in this step may still read the rows, and they may have moved.
  array_atom = columns.for_lammps();
}

void ComputeVariant::compute_peratom()
{
  evaluate();
  fetch_columns();
  array_atom = columns.for_lammps();
}

std::vector<LocalCrystal> ComputeVariant::local_crystals()
{
  compute_vector();
  fetch_crystals();
  return crystals;
}

double ComputeVariant::memory_usage()
{
  return static_cast<double>(columns.bytes() + crystals.size() * sizeof(LocalCrystal) + work_bytes);
}

}  // namespace martensite
