#pragma once

#include <optional>
#include <span>

#include "engine/language/source_file.h"

// Knows the weather files of other programs and of loggers.
namespace tessera::formats {

/// A weather file whose units or times are those of the program that it is for, and are not written in it.
struct StationLayout {
    /// What the program means by one column.
    struct Column {
        std::string_view name;
        std::string_view unit;
        /// In metres above the ground.
        std::optional<double> height{};
    };

    /// Such as "a weather file of ELMFIRE".
    std::string_view description;
    std::vector<Column> columns;
    /// Unless it has times that increase, its rows are an hour apart.
    bool isHourly = false;
};

/// The file with a header that any table could have, if it is a weather stream of FARSITE or a TOA5 file of a Campbell
/// logger. Its rows keep their lines. Any other file is given back.
std::shared_ptr<const language::SourceFile> withPlainHeader(const std::shared_ptr<const language::SourceFile>& file);

/// The layout of a file whose columns have these names, or null.
const StationLayout* findLayout(const language::SourceFile& file, std::span<const std::string> names);

}  // namespace tessera::formats
