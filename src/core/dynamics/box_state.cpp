// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/dynamics/box_state.h"

namespace martensite {

namespace {

Vec3 centre_of(const Mat3 &cell, const Vec3 &corner)
{
  return corner + cell * Vec3{{0.5, 0.5, 0.5}};
}

int edges_to_add(double tilt, double edge)
{
  // The margin above one half keeps thermal motion from flipping the box back and forth.
  return std::abs(tilt) > 0.6 * edge ? -static_cast<int>(std::lround(tilt / edge)) : 0;
}

}  // namespace

Mat3 Flip::matrix() const
{
  Mat3 m = identity();
  m[0][1] = xy;
  m[0][2] = xz;
  m[1][2] = yz;
  return m;
}

Flip flip_for(const Mat3 &cell, const Periodicity &periodic)
{
  Flip flip;
  if (periodic[1]) flip.yz = edges_to_add(cell[1][2], cell[1][1]);
  if (periodic[0]) {
    flip.xy = edges_to_add(cell[0][1], cell[0][0]);
    flip.xz = edges_to_add(cell[0][2] + flip.yz * cell[0][1], cell[0][0]);
  }
  return flip;
}

Vec3 cell_thickness(const Mat3 &cell)
{
  const Mat3 reciprocal = inverse(cell);
  return {{1.0 / norm(reciprocal[0]), 1.0 / norm(reciprocal[1]), 1.0 / norm(reciprocal[2])}};
}

BoxState::BoxState(const Mat3 &cell, const Vec3 &corner, double volume) :
    reference_cell(cell), lengths{{cell[0][0], cell[1][1], cell[2][2]}},
    centre(centre_of(cell, corner)), volume(volume)
{
}

BoxMotion BoxState::deform_to(const Mat3 &new_gradient)
{
  const Mat3 before = factors.upper;
  gradient = new_gradient;
  factors = qr_decompose(gradient);
  const Mat3 &after = factors.upper;
  return {true, transpose(before), after, (after - before) * inverse(before), centre};
}

void BoxState::follow(const Mat3 &actual, const Vec3 &corner, const Periodicity &periodic)
{
  bool deformed = false;
  for (int j = 0; j < 3; ++j) {
    const Vec3 edge = column(actual, j);
    if (!periodic[j])
      set_column(reference_cell, j, inverse(factors.upper) * edge);
    else if (norm(edge - column(cell(), j)) > 1e-10 * norm(edge))
      deformed = true;
  }
  if (!deformed) return;
  deform_to(factors.rotation * actual * inverse(reference_cell));
  centre = centre_of(actual, corner);
}

template <class State, class Visit> void BoxState::each_saved(State &state, Visit visit)
{
  for (auto *matrix : {&state.gradient, &state.reference_cell})
    for (auto &row : matrix->row)
      for (auto &value : row.v) visit(value);
  for (auto *vector : {&state.lengths, &state.centre})
    for (auto &value : vector->v) visit(value);
  visit(state.volume);
}

std::vector<double> BoxState::record() const
{
  std::vector<double> numbers{format_version};
  each_saved(*this, [&](double value) { numbers.push_back(value); });
  return numbers;
}

std::optional<BoxState> BoxState::from_record(const double *record)
{
  if (*record++ != format_version) return std::nullopt;
  BoxState state;
  each_saved(state, [&](double &value) { value = *record++; });
  state.factors = qr_decompose(state.gradient);
  return state;
}

}  // namespace martensite
