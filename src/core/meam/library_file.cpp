// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/files/words.h"
#include "core/meam/files.h"

#include <map>

namespace martensite::meam {

namespace {

constexpr std::size_t words_in_entry = 19;

/// An entry starts on a new line, and takes lines until it has its words.
std::vector<std::vector<Word>> entries_of(const std::string &text)
{
  std::vector<std::vector<Word>> entries;
  for (const std::vector<Word> &line : lines_of_words(text, "'")) {
    if (entries.empty() || entries.back().size() >= words_in_entry) entries.emplace_back();
    entries.back().insert(entries.back().end(), line.begin(), line.end());
  }
  if (!entries.empty() && entries.back().size() < words_in_entry)
    entries.back().back().fail("the file ends after " + std::to_string(entries.back().size()) +
                               " of the 19 values of " + entries.back()[0].quoted());
  return entries;
}

/// The library gives the cube's edge for three lattices, and else the nearest distance itself.
double nearest_distance(Lattice lattice, double constant)
{
  if (lattice == Lattice::fcc) return constant / std::sqrt(2.0);
  if (lattice == Lattice::bcc) return constant * std::sqrt(3.0) / 2.0;
  if (lattice == Lattice::dia || lattice == Lattice::dia3) return constant * std::sqrt(3.0) / 4.0;
  return constant;
}

void read_entry(const std::vector<Word> &words, Element &element, Reference &reference)
{
  element.name = words[0].text;
  const std::string of = " of " + element.name;
  const std::optional<Lattice> lattice = lattice_named(words[1].text);
  if (!lattice || is_compound(*lattice))
    words[1].fail("the lattice" + of +
                  " must be fcc, bcc, hcp, sc, dia, dia3, dim, lin, zig or tri, not " +
                  words[1].quoted());
  reference.lattice = *lattice;
  const int nearest = reference.shells().nearest;
  if (words[2].real("z" + of) != nearest)
    words[2].fail("z" + of + " must be " + std::to_string(nearest) + " for " + words[1].text);

  element.atomic_number = words[3].whole("ielement" + of);
  element.mass = words[4].real("atwt" + of);
  reference.stiffness = words[5].real("alpha" + of);
  for (int l = 0; l < 4; ++l) element.decay[l] = words[6 + l].real("b" + std::to_string(l) + of);
  reference.distance = nearest_distance(*lattice, words[10].real("alat" + of));
  reference.energy = words[11].real("esub" + of);
  element.embedding_scale = words[12].real("asub" + of);
  if (words[13].real("t0" + of) != 1.0) words[13].fail("t0" + of + " must be 1");
  for (int l = 0; l < 3; ++l)
    element.weights[l] = words[14 + l].real("t" + std::to_string(l + 1) + of);
  element.density = words[17].real("rozero" + of);
  element.form_of_g = words[18].whole("ibar" + of);
}

}  // namespace

Parameters read_library(const std::string &text, const std::vector<std::string> &names,
                        std::vector<Remark> &remarks)
{
  Parameters parameters(names.size());
  std::map<std::string, int> first_lines;
  int last_line = 1;
  for (const std::vector<Word> &words : entries_of(text)) {
    last_line = words.back().line;
    const auto [first, is_new] = first_lines.emplace(words[0].text, words[0].line);
    const auto e =
        static_cast<int>(std::find(names.begin(), names.end(), words[0].text) - names.begin());
    if (e == parameters.count()) continue;
    if (!is_new) {
      remarks.push_back({words[0].line, "this entry for " + names[e] + " is ignored: line " +
                                            std::to_string(first->second) + " has the first"});
      continue;
    }
    read_entry(words, parameters.elements[e], parameters.reference(e, e));
    if (words.size() > words_in_entry)
      remarks.push_back(
          {last_line, "the words after the 19 values of " + names[e] + " are ignored"});
  }

  for (const std::string &name : names) {
    if (first_lines.count(name) != 0) continue;
    std::string reason = "the file ends without an entry for " + name + ". It has:";
    for (const auto &entry : first_lines) reason += " " + entry.first.substr(0, 20);
    throw MalformedFile(last_line, reason.substr(0, 600));
  }
  return parameters;
}

}  // namespace martensite::meam
