#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "engine/base/geometry/lattice.h"
#include "engine/base/geometry/shape.h"
#include "engine/base/tuple_pool.h"
#include "engine/language/source_file.h"

// Reads the files that give cells their initial values.
namespace tessera::formats {

/// The initial value that a file gives one cell.
struct CellValue {
    CellIndex cell;
    double value = 0;
};

/// Reads a .val file: lines of `(i,j) = value`, in file order. Cells outside the space are left out, with a warning.
/// The cells of a graph go by name, as in `(Kanata) = value`. A value may be one of the names in `states`.
std::vector<CellValue> readValFile(const language::SourceFile& file, const Shape& shape, TuplePool& tuples,
                                   language::Diagnostics& diagnostics, const Lattice& lattice = {},
                                   const std::map<std::string, double>& states = {});

/// A .map file: one value a line, for every cell in the order of CellIndex. A value may be one of the names in
/// `states`.
std::vector<double> readMapFile(const language::SourceFile& file, const Shape& shape,
                                language::Diagnostics& diagnostics, const std::map<std::string, double>& states = {});

/// A variables file: lines of `(i,j) = v1 v2 ...`. The result has one list for each variable.
std::vector<std::vector<CellValue>> readVariablesFile(const language::SourceFile& file, const Shape& shape,
                                                      std::size_t variables, language::Diagnostics& diagnostics,
                                                      const Lattice& lattice = {});

}  // namespace tessera::formats
