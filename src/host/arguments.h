// SPDX-License-Identifier: GPL-2.0-or-later
// Reads a command's arguments from left to right. Errors point at the argument.
#pragma once

#include "host/errors.h"

#include <initializer_list>
#include <string>
#include <utility>

namespace martensite {

class Arguments {
 public:
  /// `command` starts every message. Reading begins at argument `first`.
  Arguments(LAMMPS *lmp, std::string command, int count, char **words, int first) :
      lmp(lmp), command(std::move(command)), count(count), words(words), position(first)
  {
  }

  [[nodiscard]] bool done() const { return position >= count; }
  [[nodiscard]] bool next_is_variable() const { return next_starts_with("v_"); }
  [[nodiscard]] bool next_starts_with(const char *prefix) const;

  /// Passes the next argument if it is this word.
  bool skip(const char *word);

  // `what` names the argument in messages.
  std::string word(const std::string &what);
  double number(const std::string &what);
  double positive(const std::string &what);
  double non_negative(const std::string &what);
  int integer(const std::string &what, int lowest, int highest);
  bool yes_or_no(const std::string &what);
  /// The place of the argument among `names`.
  int choice(const std::string &what, std::initializer_list<const char *> names);

  /// Stops if there is another argument.
  void require_end();

  /// Stops, and points at the argument that was read last.
  [[noreturn]] void reject(const std::string &reason) const;

 private:
  LAMMPS *lmp;
  std::string command;
  int count;
  char **words;
  int position;
};

}  // namespace martensite
