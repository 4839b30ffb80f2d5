// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair_eam/coefficients.h"

#include "host/errors.h"
#include "host/text_file.h"

#include "atom.h"
#include "update.h"

#include <cstring>

namespace martensite::eam {

File Coefficients::read(const std::string &name, std::string &why_not) const
{
  const std::optional<std::string> found = read_on_all_ranks(lmp, name);
  if (!found)
    fail_at(
        lmp, FLERR, 2,
        "Cannot open the EAM potential file {}: check its name, or set LAMMPS_POTENTIALS to its "
        "folder",
        name);
  const std::string text = in_ascii(*found);
  const std::string units = units_of_potential(text);
  // The bundled style takes no other difference of units than these two.
  int conversion = utils::NOCONVERT;
  if (!units.empty() && units != update->unit_style)
    conversion = units == "metal" ? utils::METAL2REAL : utils::REAL2METAL;
  try {
    return read_file(text, format, utils::get_conversion_factor(utils::ENERGY, conversion));
  } catch (const UnusualFile &fault) {
    why_not = formatted("of line {} of {}, where {}", fault.line, name, fault.what());
    return {};
  } catch (const MalformedFile &fault) {
    fail_at(
        lmp, FLERR, 2,
        "Cannot use the EAM potential file {}, line {}: {}. Check that it is whole, and that its "
        "format is that of this pair style: eam, eam/alloy or eam/fs",
        name, fault.line, fault.what());
  }
}

void Coefficients::take(int narg, char **arg, const std::function<void()> &check)
{
  // As the bundled style does, it reads a funcfl file of the same name only once.
  const bool is_new = narg > 2 && funcfl_numbers.count(arg[2]) == 0;
  std::string why_not;
  File file = is_new ? read(arg[2], why_not) : File{};
  check();

  const int types = atom->ntypes;
  element_of_type.resize(types + 1, -1);
  if (format != Format::funcfl) {
    files = {std::move(file)};
    unread = why_not;
    const std::vector<std::string> &names = files[0].elements;
    for (int type = 1; type <= types; ++type) {
      const auto found = std::find(names.begin(), names.end(), arg[type + 2]);
      const bool is_null = std::strcmp(arg[type + 2], "NULL") == 0;
      element_of_type[type] = is_null ? -1 : static_cast<int>(found - names.begin());
    }
    return;
  }

  if (is_new) {
    funcfl_numbers[arg[2]] = static_cast<int>(files.size());
    files.push_back(std::move(file));
    if (unread.empty()) unread = why_not;
  }
  // Pairs of unlike types are ignored.
  int low[2] = {}, high[2] = {};
  for (int k = 0; k < 2; ++k) utils::bounds(FLERR, arg[k], 1, types, low[k], high[k], error);
  for (int type = std::max(low[0], low[1]); type <= std::min(high[0], high[1]); ++type)
    element_of_type[type] = funcfl_numbers[arg[2]];
}

Potential Coefficients::potential(double cutoff, std::vector<int> &species_of_type) const
{
  std::vector<int> elements;
  species_of_type.assign(element_of_type.size(), 0);
  for (std::size_t type = 1; type < element_of_type.size(); ++type) {
    if (element_of_type[type] < 0) continue;
    const auto same = std::find(elements.begin(), elements.end(), element_of_type[type]);
    species_of_type[type] = static_cast<int>(same - elements.begin());
    if (same == elements.end()) elements.push_back(element_of_type[type]);
  }
  if (format != Format::funcfl) return {files[0], elements, cutoff};

  std::vector<File> in_use;
  for (int &element : elements) {
    in_use.push_back(files[element]);
    element = static_cast<int>(in_use.size()) - 1;
  }
  return {join(in_use), elements, cutoff};
}

}  // namespace martensite::eam
