// SPDX-License-Identifier: GPL-2.0-or-later
#include "host/text_file.h"

#include "comm.h"

#include <algorithm>
#include <fstream>
#include <sstream>

namespace martensite {

std::optional<std::string> read_on_all_ranks(LAMMPS *lmp, const std::string &name)
{
  constexpr std::streamoff largest = 1 << 28;
  std::string text;
  int size = -1;
  if (lmp->comm->me == 0) {
    std::ifstream file(utils::get_potential_file_path(name), std::ios::binary | std::ios::ate);
    const std::streamoff length = file.tellg();
    if (length >= 0 && length <= largest) {
      text.resize(length);
      // A folder opens, and fails only here.
      file.seekg(0).peek();
      if (!file.bad() && (length == 0 || file.read(text.data(), length)))
        size = static_cast<int>(length);
    }
  }
  MPI_Bcast(&size, 1, MPI_INT, 0, lmp->world);
  if (size < 0) return std::nullopt;
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, 0, lmp->world);
  return text;
}

std::string units_of_potential(const std::string &text)
{
  const std::size_t start = std::min(text.find_first_not_of(" \t\r\n\f"), text.size());
  std::istringstream title(text.substr(start, text.find('\n', start) - start));
  std::string word, units;
  while (title >> word && word != "UNITS:") {
  }
  title >> units;
  return units;
}

std::string in_ascii(const std::string &text)
{
  std::string plain;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);)
    plain += (utils::has_utf8(line) ? utils::utf8_subst(line) : line) + (lines.eof() ? "" : "\n");
  return plain;
}

}  // namespace martensite
