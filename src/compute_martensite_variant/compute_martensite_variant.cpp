// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_martensite_variant/compute_martensite_variant.h"

#include "compute_martensite_variant/labels.h"
#include "host/text_file.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"

#include <numeric>

namespace martensite {

namespace {

constexpr const char *name = "compute martensite/variant";

/// The places in the store's header.
enum Saved : std::uint8_t { saved_format, saved_structure, saved_c_over_a };

void store_parent(const StoredRows &rows, int i, const Parent &parent)
{
  const Orientation q = scaled(std::copysign(1.0F, parent.orientation.w), parent.orientation);
  store_row(rows, i, as_doubles({q.x, q.y, q.z}));
  rows(i, 3) = parent.grain;
}

Parent stored_parent(const StoredRows &rows, int i)
{
  const Vec3 axis = load_row(rows, i);
  const auto w = static_cast<float>(std::sqrt(std::max(1.0 - dot(axis, axis), 0.0)));
  const auto [x, y, z] = as_floats(axis);
  return {{w, x, y, z}, static_cast<int>(rows(i, 3))};
}

}  // namespace

ComputeMartensiteVariant::ComputeMartensiteVariant(LAMMPS *lmp, int narg, char **arg,
                                                   Factory new_crystal) :
    FreshCompute(lmp, narg, arg),
    settings(read_settings(narg, arg)), access(AtomAccess::create(lmp))
{
  std::string words[] = {id, "all", "crystal/atom"};
  char *pointers[] = {words[0].data(), words[1].data(), words[2].data()};
  fits.reset(new_crystal(lmp, 3, pointers));
  store.emplace(lmp, std::string(id) + "_MARTENSITE_PARENTS", true);

  const bool is_restarted = !store->get().header().empty();
  if (is_restarted)
    check_restart();
  else if (settings.given_parents >= 0)
    take_given_parents();
  else
    take_parents_from_atoms();
  const std::vector<double> &saved = store->get().header();
  transformation.emplace(settings.file, static_cast<Structure>(saved[saved_structure]),
                         settings.c_over_a.value_or(saved[saved_c_over_a]));
  if (transformation->variants.empty())
    fail_at(lmp, FLERR, 3, "Cannot define {}: the atoms are {}, and {} has no twin of that", name,
            name_of(transformation->parent), arg[3]);
  if (!is_restarted && transformation->has_twins()) remember_neighbors();

  peratom_flag = vector_flag = 1;
  size_peratom_cols = column_count;
  fractions.resize(transformation->variants.size() + 2);
  size_vector = static_cast<int>(fractions.size());
  extvector = 0;
  vector = fractions.data();
}

ComputeMartensiteVariant::Settings ComputeMartensiteVariant::read_settings(int narg,
                                                                           char **arg) const
{
  if (domain->box_exist == 0 || domain->dimension != 3 || atom->tag_enable == 0)
    fail(lmp, FLERR, "Define {} after a 3d box whose atoms have IDs", name);
  Arguments arguments(lmp, name, narg, arg, 3);
  Settings read;
  read.file = read_file(arguments);
  read.structure = read.file.parent.structure;
  double tolerance = 15.0;
  while (!arguments.done()) {
    const int keyword =
        arguments.choice("the keyword", {"tolerance", "c/a", "structure", "parents"});
    if (keyword == 0) {
      tolerance = std::min(arguments.positive("tolerance"), 180.0);
    } else if (keyword == 1) {
      read.c_over_a = arguments.positive("c/a");
      if (*read.c_over_a < 1.0 || *read.c_over_a > 2.5) arguments.reject("c/a is from 1 to 2.5");
    } else if (keyword == 2) {
      read.structure = structure_at(arguments.choice("structure", {"fcc", "hcp", "bcc"}));
      if (read.file.twins.empty()) arguments.reject("structure is for twins");
    } else {
      const std::string array = arguments.word("the array of the parents");
      int is_real = 0, width = 0;
      if (array.rfind("d2_", 0) == 0)
        read.given_parents = atom->find_custom(array.c_str() + 3, is_real, width);
      if (read.given_parents < 0 || is_real == 0 || width != 5)
        arguments.reject("parents needs a d2_NAME of fix property/atom with 5 columns");
    }
  }
  if (read.given_parents >= 0 && read.structure == Structure::none)
    arguments.reject("with given parents, twins need the keyword structure");
  read.least_alignment = alignment_at(tolerance);
  return read;
}

TransformationFile ComputeMartensiteVariant::read_file(Arguments &arguments) const
{
  const std::string word = arguments.word("a transformation");
  std::optional<std::string> text = shipped_transformation(word);
  if (!text) text = read_on_all_ranks(lmp, word);
  if (!text)
    arguments.reject(formatted("{} is neither a file that can be read, nor one of {}", word,
                               shipped_transformation_names()));
  try {
    return read_transformation(in_ascii(*text));
  } catch (const MalformedFile &fault) {
    arguments.reject(formatted("{}, line {}: {}", word, fault.line, fault.what()));
  }
}

MatchingCompute &ComputeMartensiteVariant::crystal() const
{
  return static_cast<MatchingCompute &>(*fits);
}

void ComputeMartensiteVariant::check_restart() const
{
  const std::vector<double> &saved = store->get().header();
  if (saved[saved_format] != format_version)
    fail(lmp, FLERR,
         "The restart record of {} is not of format {}: read it with the newer martensite that "
         "wrote it",
         name, format_version);
  const auto structure = static_cast<Structure>(saved[saved_structure]);
  if (settings.structure != Structure::none && settings.structure != structure)
    fail_at(lmp, FLERR, 3,
            "The restart file gives compute {} a parent of {}, and this transformation needs {}. "
            "To take a new parent, give the compute another ID",
            id, name_of(structure), name_of(settings.structure));
}

void ComputeMartensiteVariant::take_parents_from_atoms()
{
  const Points points(crystal().matches(), lmp);
  map = map_crystal(points, ids_in_group(points, groupbit, *access, *atom), *domain);
  const ParentGrains grains(points, map, settings.structure);
  // A few faults or a little retained parent are no parent of the rest.
  if (!(grains.atoms > 0.1 * grains.ordered_atoms))
    fail_at(lmp, FLERR, 3,
            "Cannot define {}: the group is {}, and is no {} parent. Define it before the "
            "transformation, or let martensite label rebuild the parent",
            name, name_of(grains.commonest),
            settings.structure == Structure::none ? "crystalline" : name_of(settings.structure));
  const StoredRows rows = store->get().write_on_host();
  for (const int p : points.bins.owned)
    store_parent(rows, points.bins.source[p], grains.parent_of(p, map));
  store->get().header() = {format_version, static_cast<double>(grains.structure), grains.c_over_a};
}

void ComputeMartensiteVariant::take_given_parents()
{
  bool are_valid = true;
  access->read_on_host([&] {
    const StoredRows rows = store->get().write_on_host();
    for (int i = 0; i < atom->nlocal; ++i) {
      const double *given = atom->darray[settings.given_parents][i];
      const double length = std::sqrt(std::inner_product(given + 1, given + 5, given + 1, 0.0));
      const bool is_valid = given[0] >= 1.0 && given[0] < 1e9 && std::abs(length - 1.0) < 0.01;
      are_valid = are_valid && (is_valid || given[0] == 0.0);
      if (!is_valid) continue;
      const auto [x, y, z] = as_floats({{given[2], given[3], given[4]}});
      store_parent(
          rows, i,
          {normalized({static_cast<float>(given[1]), x, y, z}), static_cast<int>(given[0])});
    }
  });
  if (on_any_rank(!are_valid, world))
    fail(lmp, FLERR,
         "The parents of {} need a grain from 1 and a unit quaternion w x y z, or the grain 0",
         name);
  store->get().header() = {format_version, static_cast<double>(settings.structure), ideal_c_over_a};
}

void ComputeMartensiteVariant::remember_neighbors()
{
  const Points points = update();
  const StoredRows rows = store->get().write_on_host();
  for (const int p : points.bins.owned)
    if (labels[p] == Transformation::Match::parent)
      rows(points.bins.source[p], 3) += neighbor_signature(points, map, p);
}

Points ComputeMartensiteVariant::update()
{
  const Matches &matches = crystal().matches();
  const Points points(matches, lmp);
  std::vector<Name> now = ids_in_group(points, groupbit, *access, *atom);
  if (!on_any_rank(evaluation != matches.evaluation || now != map.ids, world)) return points;

  evaluation = 0;
  map = map_crystal(points, std::move(now), *domain);
  std::vector<Parent> parents = points.list<Parent>();
  std::vector<double> signatures = points.list<double>();
  const StoredRows rows = store->get().read_on_host();
  for (const int p : points.bins.owned) {
    if (map.ids[p] == 0) continue;
    parents[p] = stored_parent(rows, points.bins.source[p]);
    signatures[p] = rows(points.bins.source[p], 3) - parents[p].grain;
  }
  const float least = settings.least_alignment;
  descent = trace_descent(points, map.orders, parents, *transformation, least);
  labels = find_labels(points, map, descent, signatures, *transformation, least);
  evaluation = matches.evaluation;
  return points;
}

void ComputeMartensiteVariant::compute_vector()
{
  const Points points = update();
  const auto count = static_cast<int>(transformation->variants.size());
  std::fill(fractions.begin(), fractions.end(), 0.0);
  for (const int p : points.bins.owned)
    if (const int label = labels[p]; map.ids[p] != 0)
      fractions[label > 0 ? label - 1 : count - label] += 1.0;
  sum_each_over_ranks(fractions, world);
  const double atoms = std::max(std::accumulate(fractions.begin(), fractions.end(), 0.0), 1.0);
  for (double &fraction : fractions) fraction /= atoms;
}

void ComputeMartensiteVariant::compute_peratom()
{
  const Points points = update();
  const Rows<double, column_count> rows = columns.make_room(atom->nlocal);
  points.each(points.bins.owned, [&](int p) {
    const auto &[parent, match] = descent[p];
    const int label = labels[p];
    const auto variant =
        label > 0 ? transformation->variants[label - 1] : Transformation::Variant{};
    std::array<double, column_count> row{};
    if (map.ids[p] != 0)
      row = {1.0 * label,
             match.variant == Transformation::Match::none ? 0.0 : degrees_at(match.alignment),
             1.0 * variant.packet, 1.0 * variant.bain_group, 1.0 * parent.grain};
    std::copy(row.begin(), row.end(), &rows(points.bins.source[p], 0));
  });
  array_atom = columns.for_lammps();
}

double ComputeMartensiteVariant::memory_usage()
{
  constexpr std::size_t per_point =
      2 * sizeof(Name) + sizeof(LocalOrder) + sizeof(Fault) + sizeof(Descent) + sizeof(int);
  return fits->memory_usage() + static_cast<double>(columns.bytes() + labels.size() * per_point);
}

}  // namespace martensite
