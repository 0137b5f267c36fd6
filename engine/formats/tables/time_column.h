#pragma once

#include "engine/formats/tables/csv_table.h"
#include "engine/formats/tables/timeline.h"

// Reads the times of a series' rows.

namespace tessera::formats {

/// The times of a table's rows, and the columns that hold them.
struct TimeColumn : Timeline {
    std::size_t first = 0;
    /// How many columns the times take, such as two for a date and a time of day. It is 0 if the table has no times.
    std::size_t width = 1;
    /// Whether the newest row comes first in the file.
    bool isReversed = false;
    /// The time between rows, if it comes from the layout or from the caller and not from the table.
    std::optional<Time> spacing{};

    /// The table's row that has the time at this index.
    [[nodiscard]] std::size_t rowOf(std::size_t place) const { return isReversed ? times.size() - 1 - place : place; }
    [[nodiscard]] bool takes(std::size_t column) const { return column >= first && column < first + width; }
};

/// Reads the times of a table. With `spacing`, the rows are that far apart, whatever they say. Throws DiagnosticError.
TimeColumn readTimes(const CsvTable& table, std::optional<Time> spacing = {});

}  // namespace tessera::formats
