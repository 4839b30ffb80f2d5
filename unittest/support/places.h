// SPDX-License-Identifier: GPL-2.0-or-later
// Where the tests find their files.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>

namespace martensite {

/// A file or folder of the build. Tests that have been packed find it in MARTENSITE_TEST_FILES.
inline std::string place_of(const std::filesystem::path &built)
{
  const char *packed = std::getenv("MARTENSITE_TEST_FILES");
  return packed != nullptr ? packed / built.filename() : built;
}

/// In quotes, for a script.
inline std::string fixture(const std::string &name)
{
  return "'" + place_of(FIXTURES_FOLDER) + "/" + name + "'";
}

}  // namespace martensite
