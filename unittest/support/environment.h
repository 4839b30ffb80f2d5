// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdlib>
#include <optional>
#include <string>

namespace martensite {

/// Sets a variable of the environment while it lives.
class ScopedVariable {
 public:
  ScopedVariable(const char *name, const std::string &value) : name(name)
  {
    if (const char *old = std::getenv(name)) before = old;
    setenv(name, value.c_str(), 1);
  }
  ~ScopedVariable()
  {
    if (before)
      setenv(name, before->c_str(), 1);
    else
      unsetenv(name);
  }
  ScopedVariable(const ScopedVariable &) = delete;
  ScopedVariable &operator=(const ScopedVariable &) = delete;

 private:
  const char *name;
  std::optional<std::string> before;
};

}  // namespace martensite
