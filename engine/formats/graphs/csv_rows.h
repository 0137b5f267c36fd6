#pragma once

#include <array>
#include <vector>

#include "engine/formats/line_reader.h"

namespace tessera::formats {

/// Reads a CSV file of any size row by row. Members throw FileError.
class CsvRows {
public:
    /// Finds the separator, and reads the first row.
    explicit CsvRows(const std::filesystem::path& path);

    /// Moves on, past comments and blank rows. False at the end. All rows have the width of the first.
    bool next();
    /// Without quotes.
    [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
    /// With doubled quotes made single. Valid until the next call.
    [[nodiscard]] std::string_view text(std::size_t field);
    /// `?` for a field that is missing, and nothing for text.
    [[nodiscard]] std::optional<double> number(std::size_t field) const;
    /// No more rows than this are left.
    [[nodiscard]] std::size_t countLines() const;

    [[nodiscard]] language::Diagnostic error(std::size_t field, const std::string& message) const {
        return file_.error(fields_[field], message);
    }
    [[noreturn]] void refuse(std::size_t field, const std::string& message) const {
        throw language::DiagnosticError(error(field, message));
    }

private:
    LineReader file_;
    /// Zero until it is known.
    char separator_ = 0;
    std::size_t width_ = 0;
    std::vector<std::string_view> fields_;
    std::string text_;
    /// Whether some number has had a point, and some a comma.
    mutable std::array<bool, 2> marks_{};
};

}  // namespace tessera::formats
