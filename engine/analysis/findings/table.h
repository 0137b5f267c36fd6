#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/caption.h"

namespace tessera::analysis {

/// One table of a study's findings, which is written as CSV, given to Python and drawn by the window.
struct Table {
    /// A column of numbers or of texts.
    struct Column {
        std::string name;
        Caption caption{};
        /// If there are labels, this is a column of texts, and its numbers are indices into the labels.
        std::vector<std::string> labels{};
        std::vector<double> numbers{};

        /// The entry in a row as a CSV file has it, but without quotes.
        [[nodiscard]] std::string text(std::size_t row) const;
    };

    std::vector<Column> columns{};

    [[nodiscard]] std::size_t rowCount() const { return columns.empty() ? 0 : columns[0].numbers.size(); }
    /// The column of this name, or null if there is none.
    [[nodiscard]] const Column* find(std::string_view name) const;
    /// Adds a column. If its name is taken, a number is appended to the name.
    void addColumn(Column column);
    /// Adds a row. `values` must have a number for each column.
    void addRow(const std::vector<double>& values);

    /// Writes the table as a CSV file. Throws FileError.
    void write(const std::filesystem::path& path) const;
    [[nodiscard]] std::string csv() const;

private:
    [[nodiscard]] std::string line(std::optional<std::size_t> row) const;
};

}  // namespace tessera::analysis
