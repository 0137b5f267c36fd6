#pragma once

#include <optional>
#include <span>

#include "engine/language/source_file.h"

// Knows the weather files of other programs and of loggers.
namespace tessera::formats {

/// Describes a program's weather file, whose units or times are fixed by that program and are not written in the file.
struct StationLayout {
    /// What the program means by one column.
    struct Column {
        std::string_view name;
        std::string_view unit;
        /// The height of the measurement, in metres above the ground.
        std::optional<double> height{};
    };

    /// The layout's name in messages, such as "a weather file of ELMFIRE".
    std::string_view description;
    std::vector<Column> columns;
    /// Whether the rows are an hour apart, unless the file has times that increase.
    bool isHourly = false;
};

/// Returns the file with an ordinary table header, if it is a weather stream of FARSITE or a TOA5 file of a Campbell
/// logger. The rows keep their line numbers. Any other file is returned unchanged.
std::shared_ptr<const language::SourceFile> withPlainHeader(const std::shared_ptr<const language::SourceFile>& file);

/// The layout of a file whose columns have these names, or null.
const StationLayout* findLayout(const language::SourceFile& file, std::span<const std::string> names);

}  // namespace tessera::formats
