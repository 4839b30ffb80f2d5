// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/crystallography/transformation_file.h"

#include "core/files/words.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace martensite {

namespace {

using Line = std::vector<Word>;

const std::map<std::string, const char *> &shipped()
{
  static const std::map<std::string, const char *> texts{
#include "shipped_transformations.inc"
  };
  return texts;
}

std::string in_lower_case(std::string text)
{
  for (char &letter : text)
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  return text;
}

Structure structure_in(const Line &line)
{
  for (int place = 0; place < structure_count && line.size() > 1; ++place)
    if (in_lower_case(line[1].text) == in_lower_case(name_of(structure_at(place))))
      return structure_at(place);
  line[0].fail(line[0].quoted() + " must be followed by fcc, hcp or bcc");
}

std::size_t index_count(Structure structure)
{
  return structure == Structure::hcp ? 4 : 3;
}

Indices indices_in(const Line &line, std::size_t first, Structure structure)
{
  Indices indices{};
  for (std::size_t k = 0; k < index_count(structure); ++k)
    indices[k] = line[first + k].whole("an index");
  if (indices == Indices{}) line[0].fail("the indices cannot all be 0");
  if (structure == Structure::hcp && indices[0] + indices[1] + indices[2] != 0.0)
    line[0].fail("the first three indices of HCP must add up to 0");
  return indices;
}

void read_twin(const Line &line, TransformationFile &file)
{
  const Structure structure = structure_in(line);
  const std::size_t end = 2 + index_count(structure);
  // "at" gives a law for one c/a. That only names boundaries, and adds no variant.
  const bool is_special = line.size() == end + 2 && line[end].text == "at";
  if (line.size() != end && !is_special)
    line[0].fail("a twin has a structure, and the " + std::to_string(end - 2) +
                 " indices of its plane");
  const Indices plane = indices_in(line, 2, structure);
  if (is_special)
    static_cast<void>(line.back().positive("c/a"));
  else
    file.twins.push_back({structure, plane});
}

void read_pair(const Line &line, TransformationFile &file,
               Indices TransformationFile::Side::*member)
{
  const std::size_t first = index_count(file.parent.structure);
  const std::size_t second = index_count(file.product.structure);
  if (line.size() != 1 + first + second)
    line[0].fail(line[0].quoted() + " needs " + std::to_string(first) +
                 " indices of the parent, and then " + std::to_string(second) + " of the product");
  file.parent.*member = indices_in(line, 1, file.parent.structure);
  file.product.*member = indices_in(line, 1 + first, file.product.structure);
}

void read_relationship(const std::map<std::string, Line> &lines, int last, TransformationFile &file)
{
  for (const char *key : {"parent", "product", "plane", "direction"})
    if (lines.count(key) == 0)
      throw MalformedFile(last, std::string("the file ends without a line for the ") + key +
                                    ". It needs parent, product, plane and direction");
  for (const auto &[key, side] : {std::pair{"parent", &file.parent}, {"product", &file.product}}) {
    side->structure = structure_in(lines.at(key));
    if (lines.at(key).size() > 2) lines.at(key)[2].fail(std::string(key) + " takes one structure");
  }
  read_pair(lines.at("plane"), file, &TransformationFile::Side::plane);
  read_pair(lines.at("direction"), file, &TransformationFile::Side::direction);
  for (const auto &[structure, plane, direction] : {file.parent, file.product})
    if (std::inner_product(plane.begin(), plane.end(), direction.begin(), 0.0) != 0.0)
      lines.at("direction")[0].fail(std::string("the direction of ") + name_of(structure) +
                                    " does not lie in its plane");
}

}  // namespace

TransformationFile read_transformation(const std::string &text)
{
  TransformationFile file;
  std::map<std::string, Line> lines;
  int last = 1;
  for (const Line &line : lines_of_words(text, "()[],")) {
    const std::string key = in_lower_case(line[0].text);
    last = line[0].line;
    if (key == "twin")
      read_twin(line, file);
    else if (key != "parent" && key != "product" && key != "plane" && key != "direction" &&
             key != "name" && key != "correspondence")
      line[0].fail("there is no keyword " + line[0].quoted() +
                   ". They are parent, product, plane, direction, correspondence, name and twin");
    else if (key != "name" && !lines.emplace(key, line).second)
      line[0].fail("this is the second line for the " + key);
    if (!file.twins.empty() && !lines.empty())
      line[0].fail("a file has either twins, or a parent and a product");
  }
  if (file.twins.empty()) read_relationship(lines, last, file);
  return file;
}

std::optional<std::string> shipped_transformation(const std::string &name)
{
  const auto found = shipped().find(name);
  return found == shipped().end() ? std::nullopt : std::optional<std::string>(found->second);
}

std::string shipped_transformation_names()
{
  std::string names;
  for (const auto &entry : shipped()) names += (names.empty() ? "" : " ") + entry.first;
  return names;
}

const char *name_of(Structure structure)
{
  constexpr const char *names[] = {"disordered", "FCC", "HCP", "BCC"};
  return names[static_cast<int>(structure)];
}

}  // namespace martensite
