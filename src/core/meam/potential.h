// SPDX-License-Identifier: GPL-2.0-or-later
// Makes and holds the tables of a MEAM potential.
#pragma once

#include "core/meam/embedding.h"
#include "core/meam/tables.h"

#include <tuple>

namespace martensite::meam {

class Potential {
 public:
  Potential() = default;
  Potential(const Parameters &parameters, const std::vector<int> &element_of_species);

  /// Multiplies the pair energy of two species, and the embedding energy if they are the same.
  /// Returns whether that is a change.
  bool set_scale(int a, int b, double scale);

  template <class Scalar> [[nodiscard]] const std::vector<Scalar> &numbers() const
  {
    return std::get<std::vector<Scalar>>(all_numbers);
  }
  template <class Scalar> [[nodiscard]] Runs<Scalar> runs() const
  {
    return {layout, numbers<Scalar>().data()};
  }

  Form form;
  RunLayout layout;
  std::vector<Embedding> embeddings;  ///< by species
  std::vector<double> embedding_scales;
  double highest_ellipse = 0.0;
  /// An atom can screen a bond from this many times its length, which is at least 1.
  double overreach = 1.0;
  /// Most bonds are shorter than this, and most longer ones are screened. It only affects speed.
  double inner_radius = 0.0;

 private:
  std::tuple<std::vector<double>, std::vector<float>> all_numbers;
};

}  // namespace martensite::meam
