// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_bcc_hcp_variant/compute_bcc_hcp_variant.h"

#include "compute_bcc_hcp_variant/rendezvous.h"
#include "compute_bcc_hcp_variant/take_reference.h"
#include "host/cell.h"

#include "atom.h"
#include "comm.h"
#include "update.h"

#include <algorithm>
#include <numeric>

namespace martensite {

namespace {

constexpr const char *name = "compute bcc/hcp/variant";

/// 6.5 square angstroms, the paper's limit, in titanium's lattice constants squared.
constexpr double default_d2_max = 0.588;

void read_orient(Arguments &arguments, Mat3 &to_cubic)
{
  const int axis = arguments.choice("the axis of orient", {"x", "y", "z"});
  Vec3 direction;
  for (double &index : direction.v) index = arguments.integer("an index of orient", -10000, 10000);
  if (norm(direction) == 0.0) arguments.reject("orient needs a direction other than 0 0 0");
  set_column(to_cubic, axis, (1.0 / norm(direction)) * direction);
}

bool differ(const Mat3 &a, const Mat3 &b)
{
  return contract(a - b, a - b) > 1e-20;
}

}  // namespace

ComputeBCCHCPVariant::ComputeBCCHCPVariant(LAMMPS *lmp, int narg, char **arg) :
    Compute(lmp, narg, arg), access(AtomAccess::create(lmp))
{
  const Settings settings = parse(narg, arg);
  if (domain->box_exist == 0 || domain->dimension != 3)
    fail(lmp, FLERR, "Define {} after a 3d box and its atoms", name);

  store = std::make_unique<OwnedStore>(lmp, std::string(id) + "_MARTENSITE_SITES", true);
  restore_or_take_reference(settings);
  keys = Supercell(reference.periods).keys_of(stencil);

  rule = settings.rule;
  rule.lattice_constant = settings.lattice_constant.value_or(reference.lattice_constant);
  rule.d2_max = settings.d2_max.value_or(default_d2_max * std::pow(rule.lattice_constant, 2));
  if (std::abs(rule.lattice_constant / reference.lattice_constant - 1.0) > 0.15)
    fail(lmp, FLERR,
         "The reference of {} has the lattice constant {:.5g}, not {}: correct or remove the "
         "lattice keyword",
         name, reference.lattice_constant, rule.lattice_constant);
  if (comm->me == 0)
    utils::logmesg(lmp, "  {} {}: lattice constant {:.6g}, d2max {:.4g}\n", name, id,
                   rule.lattice_constant, rule.d2_max);

  peratom_flag = vector_flag = 1;
  size_peratom_cols = variant_columns;
  size_vector = label_count;
  extvector = 0;
  vector = fractions.data();
}

ComputeBCCHCPVariant::Settings ComputeBCCHCPVariant::parse(int narg, char **arg)
{
  Settings settings;
  Arguments arguments(lmp, name, narg, arg, 3);
  while (!arguments.done()) {
    const std::string keyword = arguments.word("a keyword");
    if (keyword == "lattice") {
      settings.lattice_constant = arguments.positive("the lattice constant");
    } else if (keyword == "orient") {
      if (!settings.to_cubic) settings.to_cubic = identity();
      read_orient(arguments, *settings.to_cubic);
    } else if (keyword == "d2max") {
      settings.d2_max = arguments.positive("d2max");
    } else if (keyword == "shuffle") {
      settings.rule.shuffle_min = arguments.non_negative("shuffle");
    } else if (keyword == "distortion") {
      settings.rule.distortion_max = arguments.non_negative("distortion");
    } else {
      arguments.reject("unknown keyword " + keyword +
                       ". The keywords are lattice, orient, d2max, shuffle and distortion");
    }
  }
  const Mat3 axes = settings.to_cubic.value_or(identity());
  if (differ(transpose(axes) * axes, identity()) || determinant(axes) < 0.0)
    arguments.reject("the three orient directions must be orthogonal and right-handed");
  return settings;
}

void ComputeBCCHCPVariant::restore_or_take_reference(const Settings &settings)
{
  std::vector<double> &record = site_store().header();
  if (record.empty()) {
    access->read_on_host([&] {
      reference = take_reference(lmp, igroup, settings.to_cubic.value_or(identity()),
                                 site_store().write_on_host());
    });
    record = reference.record();
    return;
  }

  const std::optional<Reference> saved = Reference::from_record(record);
  if (!saved)
    fail(lmp, FLERR,
         "The restart record of {} is not of format {}: read it with the newer martensite "
         "that wrote it",
         name, Reference::format_version);
  reference = *saved;
  if (settings.to_cubic && differ(*settings.to_cubic, reference.to_cubic))
    fail(lmp, FLERR,
         "The restart file holds the reference of compute {} with another orient. Give the "
         "same one, or use a new compute ID for a new reference",
         id);
}

void ComputeBCCHCPVariant::init()
{
  const StoredRows sites = site_store().read_on_host();
  int any_site = 0;
  for (int i = 0; i < atom->nlocal && any_site == 0; ++i) any_site = sites(i, 3) != 0.0 ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &any_site, 1, MPI_INT, MPI_MAX, world);
  if (any_site == 0 && atom->natoms > 0)
    fail(lmp, FLERR,
         "No atom is left of the reference of {} {}. With read_dump or rerun, replace the "
         "coordinates and do not purge the atoms",
         name, id);
}

VariantAnalysis ComputeBCCHCPVariant::begin_analysis() const
{
  return {stencil, keys, rule, NearestImage(cell_of(*domain), periodicity_of(*domain)), {}, {}};
}

ComputeBCCHCPVariant::LabelCounts
ComputeBCCHCPVariant::label_atoms(const Rows<double, variant_columns> &columns)
{
  const int owned = atom->nlocal;
  VariantAnalysis analysis = begin_analysis();
  analysis.sites = site_store().read_on_host();

  std::vector<Occupant> occupants(owned);
  for (int i = 0; i < owned; ++i)
    occupants[i] = analysis.occupant(i, load_row(rows_of(atom->x), i));
  std::vector<int> slots;
  const auto fill_table = [&] {
    const auto count = static_cast<int>(occupants.size());
    const unsigned bits = SiteTable::bits_for(count);
    slots.assign(std::size_t{1} << bits, SiteTable::empty);
    analysis.table = {occupants.data(), slots.data(), bits};
    const auto claim = [](int &slot, int index) {
      if (slot == SiteTable::empty) slot = index;
      return slot == index;
    };
    for (int i = 0; i < count; ++i)
      if (i >= owned || analysis.has_site(i)) analysis.table.insert(i, claim);
  };
  fill_table();

  if (comm->nprocs > 1) {
    std::vector<EdgeAtom> edge;
    for (int i = 0; i < owned; ++i)
      if (const std::uint64_t missing = analysis.missing_neighbors(i); missing != 0)
        edge.push_back({occupants[i], missing});
    const std::vector<Occupant> fetched = fetch_neighbors(edge, keys, world);
    occupants.insert(occupants.end(), fetched.begin(), fetched.end());
    fill_table();
  }
  table_bytes = occupants.size() * sizeof(Occupant) + slots.size() * sizeof(int);

  LabelCounts counts{};
  for (int i = 0; i < owned; ++i)
    analysis.label(i, (atom->mask[i] & groupbit) != 0, reference.to_cubic, columns, counts.data());
  return counts;
}

void ComputeBCCHCPVariant::compute_vector()
{
  invoked_vector = update->ntimestep;
  LabelCounts counts = label_atoms({});
  MPI_Allreduce(MPI_IN_PLACE, counts.data(), label_count, MPI_LMP_BIGINT, MPI_SUM, world);
  const bigint total =
      std::max<bigint>(std::accumulate(counts.begin(), counts.end(), bigint{0}), 1);
  for (int k = 0; k < label_count; ++k)
    fractions[k] = static_cast<double>(counts[k]) / static_cast<double>(total);
}

void ComputeBCCHCPVariant::compute_peratom()
{
  invoked_peratom = update->ntimestep;
  // One spare row, since LAMMPS's library takes the address of row 0 on an empty rank too.
  const std::size_t rows = atom->nlocal + 1;
  if (column_rows.size() < rows) {
    column_rows.resize(rows + rows / 16);
    column_values.assign(column_rows.size() * variant_columns, 0.0);
    for (std::size_t i = 0; i < column_rows.size(); ++i)
      column_rows[i] = &column_values[i * variant_columns];
    array_atom = column_rows.data();
  }
  label_atoms({column_values.data()});
}

double ComputeBCCHCPVariant::memory_usage()
{
  return static_cast<double>(column_values.size() * sizeof(double) +
                             column_rows.size() * sizeof(double *) + table_bytes);
}

}  // namespace martensite
