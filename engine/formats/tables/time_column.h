#pragma once

#include "engine/base/time.h"
#include "engine/formats/tables/csv_table.h"

// Reads the times of a series' rows.

namespace tessera::formats {

/// The times of a table's rows, and where they stand.
struct TimeColumn {
    /// One for each row, increasing. Dates count from the first.
    std::vector<Time> times;
    std::size_t first = 0;
    /// How many columns they take, such as two for a date and a time of day.
    std::size_t width = 1;
};

/// Throws DiagnosticError.
TimeColumn readTimes(const CsvTable& table);

}  // namespace tessera::formats
