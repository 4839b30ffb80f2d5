// SPDX-License-Identifier: GPL-2.0-or-later
#include "host/arguments.h"

#include <cmath>
#include <cstdlib>
#include <cstring>

namespace martensite {

bool Arguments::next_starts_with(const char *prefix) const
{
  return !done() && std::strncmp(words[position], prefix, std::strlen(prefix)) == 0;
}

bool Arguments::skip(const char *word)
{
  const bool is_next = !done() && std::string(words[position]) == word;
  if (is_next) ++position;
  return is_next;
}

std::string Arguments::word(const std::string &what)
{
  if (done()) reject(formatted("missing argument: give {}", what));
  return words[position++];
}

double Arguments::number(const std::string &what)
{
  const std::string text = word(what);
  const double value = utils::is_double(text) ? std::strtod(text.c_str(), nullptr) : NAN;
  if (!std::isfinite(value)) reject(formatted("{} must be a finite number, not {}", what, text));
  return value;
}

double Arguments::positive(const std::string &what)
{
  const double value = number(what);
  if (value <= 0.0) reject(formatted("{} must be greater than 0, not {}", what, value));
  return value;
}

double Arguments::non_negative(const std::string &what)
{
  const double value = number(what);
  if (value < 0.0) reject(formatted("{} must be 0 or more, not {}", what, value));
  return value;
}

int Arguments::integer(const std::string &what, int lowest, int highest)
{
  const std::string text = word(what);
  const double value = utils::is_integer(text) ? std::strtod(text.c_str(), nullptr) : NAN;
  if (!(value >= lowest && value <= highest))
    reject(formatted("{} must be an integer from {} to {}, not {}", what, lowest, highest, text));
  return static_cast<int>(value);
}

bool Arguments::yes_or_no(const std::string &what)
{
  return choice(what, {"no", "yes", "off", "on", "false", "true"}) % 2 == 1;
}

int Arguments::choice(const std::string &what, std::initializer_list<const char *> names)
{
  const std::string text = word(what);
  std::string listed;
  int place = 0;
  for (const char *name : names) {
    if (text == name) return place;
    listed += (place++ == 0 ? "" : ", ") + std::string(name);
  }
  reject(formatted("{} must be one of {}; not {}", what, listed, text));
}

void Arguments::require_end()
{
  if (!done()) reject("it takes no more arguments, so remove " + word("an argument"));
}

void Arguments::reject(const std::string &reason) const
{
  fail_at(lmp, FLERR, position - 1, "Illegal {} command: {}", command, reason);
}

}  // namespace martensite
