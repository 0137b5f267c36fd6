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
        /// If it has any, it is a column of texts, and its numbers are places among them.
        std::vector<std::string> labels{};
        std::vector<double> numbers{};

        /// As a CSV file has it, without quotes.
        [[nodiscard]] std::string text(std::size_t row) const;
    };

    std::vector<Column> columns{};

    [[nodiscard]] std::size_t rowCount() const { return columns.empty() ? 0 : columns[0].numbers.size(); }
    /// Null if there is no such column.
    [[nodiscard]] const Column* find(std::string_view name) const;
    /// A name that is taken gets a number.
    void addColumn(Column column);
    /// It has a number for each column.
    void addRow(const std::vector<double>& values);

    /// Throws FileError.
    void write(const std::filesystem::path& path) const;
    [[nodiscard]] std::string csv() const;

private:
    [[nodiscard]] std::string line(std::optional<std::size_t> row) const;
};

}  // namespace tessera::analysis
