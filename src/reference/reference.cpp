// SPDX-License-Identifier: GPL-2.0-or-later
#include "reference/reference.h"

namespace martensite {

std::vector<double> Reference::record() const
{
  std::vector<double> numbers{format_version, static_cast<double>(checked_step),
                              static_cast<double>(renewals)};
  for (const Grain &grain : grains) {
    numbers.push_back(grain.lattice_constant);
    for (int k = 0; k < 3; ++k)
      for (const Vec3 &row : {grain.to_cubic[k], grain.periods[k].value_or(Vec3{})})
        numbers.insert(numbers.end(), std::begin(row.v), std::end(row.v));
    numbers.push_back(grain.parents);
  }
  return numbers;
}

std::optional<Reference> Reference::from_record(const std::vector<double> &record)
{
  const double format = record.at(0);
  if (format != 1 && format != 2 && format != 3 && format != 4) return std::nullopt;
  const auto first = static_cast<std::size_t>(format < 3 ? 1 : format - 1);
  const std::size_t per_grain = format < 3 ? 19 : 20;
  if (record.size() % per_grain != first || record.size() == first) return std::nullopt;

  Reference reference;
  if (format >= 3) reference.checked_step = std::llround(record[1]);
  if (format >= 4) reference.renewals = static_cast<int>(record[2]);
  for (std::size_t start = first; start < record.size(); start += per_grain) {
    Grain &grain = reference.grains.emplace_back();
    grain.lattice_constant = record[start];
    if (format >= 3) grain.parents = static_cast<int>(record[start + 19]);
    const Rows<const double, 3> rows{&record[start + 1]};
    for (int k = 0; k < 3; ++k) {
      grain.to_cubic[k] = load_row(rows, 2 * k);
      if (const Vec3 period = load_row(rows, 2 * k + 1); norm(period) > 0.0)
        grain.periods[k] = period;
    }
  }
  return reference;
}

}  // namespace martensite
