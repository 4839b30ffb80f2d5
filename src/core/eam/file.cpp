// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/eam/file.h"

#include "core/files/words.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace martensite::eam {

namespace {

/// The slopes of a table need five points. LAMMPS drops one of a funcfl file's.
constexpr int fewest_samples = 6;

/// Reads by records. Each starts on a new line, and what is left of its last line is ignored.
class Records {
 public:
  Records(const std::string &text, int title_lines) : lines(text)
  {
    for (int n = 0; n < title_lines; ++n) next_line("the title");
  }

  /// The words of as many lines as it takes to have `count`.
  std::vector<Word> words(std::size_t count, const char *what)
  {
    std::vector<Word> found;
    while (found.size() < count) {
      const std::string line = next_line(what);
      constexpr const char *blanks = " \t\r\f";
      for (std::size_t end = 0, start = 0;
           (start = line.find_first_not_of(blanks, end)) != std::string::npos;) {
        end = line.find_first_of(blanks, start);
        found.push_back({line.substr(start, end - start), number});
      }
    }
    return found;
  }

  Samples samples(int count, double step, double factor, const char *what)
  {
    Samples read{step, {}};
    const std::vector<Word> found = words(count, what);
    for (int n = 0; n < count; ++n) {
      // Not Word::real: some published tables start with "inf" or "nan", at a distance of 0.
      char *end = nullptr;
      read.values.push_back(factor * std::strtod(found[n].text.c_str(), &end));
      if (*end != '\0')
        found[n].fail(std::string("expected a number in ") + what + ", not " + found[n].quoted());
    }
    return read;
  }

 private:
  std::string next_line(const char *what)
  {
    // LAMMPS cuts a longer line into two, even inside a number.
    constexpr std::size_t longest = 1022;
    std::string line;
    ++number;
    if (!std::getline(lines, line))
      throw MalformedFile(number, std::string("the file ends in ") + what);
    if (line.size() > longest) throw UnusualFile(number, "the line has over 1022 characters");
    return line.substr(0, line.find('#'));
  }

  std::istringstream lines;
  int number = 0;
};

struct Grids {
  explicit Grids(const std::vector<Word> &words) :
      densities(count(words[0])), distances(count(words[2])),
      density_step(words[1].real("the step in density")),
      distance_step(words[3].positive("the step in distance"))
  {
    for (const double step : {density_step, distance_step})
      if (step < 1e-100 || step > 1e100) throw UnusualFile(words[1].line, "a step is out of range");
  }

  static int count(const Word &word)
  {
    constexpr const char *what = "the length of a table";
    if (word.positive(what) > 1e6 || word.whole(what) < fewest_samples)
      throw UnusualFile(word.line, "a table has under six values or over a million");
    return word.whole(what);
  }

  int densities, distances;
  double density_step, distance_step;
};

File read_funcfl(const std::string &text, double energy_factor)
{
  Records records(text, 1);
  records.words(2, "the element");
  const Grids grids(records.words(5, "the grids"));
  File file;
  file.embeddings = {
      records.samples(grids.densities, grids.density_step, energy_factor, "the embedding energy")};
  file.pairs = {records.samples(grids.distances, grids.distance_step, std::sqrt(energy_factor),
                                "the effective charge")};
  file.densities = {records.samples(grids.distances, grids.distance_step, 1.0, "the density")};
  return file;
}

File read_alloy(const std::string &text, bool density_by_pair, double energy_factor)
{
  Records records(text, 3);
  const std::vector<Word> names = records.words(1, "the list of elements");
  const int count = names[0].whole("the number of elements");
  if (count < 1 || count + 1 != static_cast<int>(names.size()))
    names[0].fail("the number of elements is not that of their names");
  const Grids grids(records.words(5, "the grids"));

  File file;
  for (int element = 0; element < count; ++element) {
    file.elements.push_back(names[element + 1].text);
    records.words(2, "an element");
    file.embeddings.push_back(
        records.samples(grids.densities, grids.density_step, energy_factor, "an embedding energy"));
    for (int n = 0; n < (density_by_pair ? count : 1); ++n)
      file.densities.push_back(
          records.samples(grids.distances, grids.distance_step, 1.0, "a density"));
  }
  for (int n = 0; n < count * (count + 1) / 2; ++n)
    file.pairs.push_back(
        records.samples(grids.distances, grids.distance_step, energy_factor, "a pair energy"));
  return file;
}

/// The cubic through the four samples around x. It stays level beyond the last one.
double through_four(const Samples &samples, double x)
{
  const auto last = static_cast<double>(samples.values.size() - 1);
  const double place = std::min(x / samples.step, last);
  const auto first = static_cast<int>(std::clamp(std::floor(place) - 1.0, 0.0, last - 3.0));
  double sum = 0.0;
  for (int k = first; k < first + 4; ++k) {
    double term = samples.values[k];
    for (int other = first; other < first + 4; ++other)
      if (other != k) term *= (place - other) / (k - other);
    sum += term;
  }
  return sum;
}

/// Each file's function, on the coarsest of their grids, up to one step before the furthest end.
std::vector<Samples> on_one_grid(const std::vector<File> &files,
                                 std::vector<Samples> File::*function)
{
  double step = 0.0, extent = 0.0;
  for (const File &file : files) {
    step = std::max(step, (file.*function)[0].step);
    extent = std::max(extent, (file.*function)[0].extent());
  }
  std::vector<Samples> all;
  for (const File &file : files) {
    Samples &moved =
        all.emplace_back(Samples{step, std::vector<double>(std::lround(extent / step))});
    for (std::size_t n = 0; n < moved.values.size(); ++n)
      moved.values[n] = through_four((file.*function)[0], step * static_cast<double>(n));
  }
  return all;
}

}  // namespace

const Samples &File::density(int from, int to) const
{
  const std::size_t count = embeddings.size();
  return densities[densities.size() == count ? from : from * count + to];
}

const Samples &File::pair(int a, int b) const
{
  const auto [low, high] = std::minmax(a, b);
  return pairs[high * (high + 1) / 2 + low];
}

File read_file(const std::string &text, Format format, double energy_factor)
{
  try {
    File file = format == Format::funcfl
                    ? read_funcfl(text, energy_factor)
                    : read_alloy(text, format == Format::finnis_sinclair, energy_factor);
    file.highest_density = file.embeddings[0].extent();
    return file;
  } catch (const MalformedFile &) {
    // That would be the cause.
    require_plain_text(text);
    throw;
  }
}

File join(const std::vector<File> &funcfl_files)
{
  // The format's own rounded values of the hartree in eV, and of the Bohr radius in angstroms.
  constexpr double coulomb_constant = 27.2 * 0.529;
  File alloy;
  alloy.embeddings = on_one_grid(funcfl_files, &File::embeddings);
  alloy.densities = on_one_grid(funcfl_files, &File::densities);
  const std::vector<Samples> charges = on_one_grid(funcfl_files, &File::pairs);
  for (std::size_t high = 0; high < charges.size(); ++high) {
    alloy.highest_density = std::max(alloy.highest_density, funcfl_files[high].highest_density);
    for (std::size_t low = 0; low <= high; ++low) {
      Samples &pair = alloy.pairs.emplace_back(charges[high]);
      for (std::size_t n = 0; n < pair.values.size(); ++n)
        pair.values[n] *= coulomb_constant * charges[low].values[n];
    }
  }
  return alloy;
}

}  // namespace martensite::eam
