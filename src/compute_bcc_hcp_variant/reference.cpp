// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_bcc_hcp_variant/reference.h"

namespace martensite {

std::vector<double> Reference::record() const
{
  std::vector<double> numbers{format_version, lattice_constant};
  for (int k = 0; k < 3; ++k)
    for (const Vec3 &row : {to_cubic[k], periods[k].value_or(Vec3{})})
      numbers.insert(numbers.end(), std::begin(row.v), std::end(row.v));
  return numbers;
}

std::optional<Reference> Reference::from_record(const std::vector<double> &record)
{
  if (record.size() != Reference{}.record().size() || record[0] != format_version)
    return std::nullopt;
  Reference reference;
  reference.lattice_constant = record[1];
  const Rows<const double, 3> rows{&record[2]};
  for (int k = 0; k < 3; ++k) {
    reference.to_cubic[k] = load_row(rows, 2 * k);
    if (const Vec3 period = load_row(rows, 2 * k + 1); norm(period) > 0.0)
      reference.periods[k] = period;
  }
  return reference;
}

}  // namespace martensite
