// SPDX-License-Identifier: GPL-2.0-or-later
// Reads a transformation: an orientation relationship, or a list of twin laws.
#pragma once

#include "core/crystallography/indices.h"
#include "core/files/malformed_file.h"

#include <optional>
#include <vector>

namespace martensite {

struct TransformationFile {
  struct Twin {
    Structure structure;
    Indices plane;
  };
  /// A plane and a direction in it.
  struct Side {
    Structure structure = Structure::none;
    Indices plane{}, direction{};
  };

  /// A file has either twins, or a parent and a product whose planes and directions are parallel.
  std::vector<Twin> twins;
  Side parent, product;
};

/// Throws MalformedFile.
TransformationFile read_transformation(const std::string &text);

/// The text of a file of the folder transformations, which is compiled in.
std::optional<std::string> shipped_transformation(const std::string &name);
/// With blanks between them.
std::string shipped_transformation_names();

const char *name_of(Structure structure);

}  // namespace martensite
