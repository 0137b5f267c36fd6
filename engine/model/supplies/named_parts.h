#pragma once

#include <span>

#include "engine/formats/maps/raster_part.h"
#include "engine/formats/tables/time_column.h"
#include "engine/language/data_source.h"
#include "engine/language/module.h"

// Finds the column, band or variable that gives an input: by a known name, because it is the only one, or because the
// user names it.
namespace tessera::model {

/// A column, a band or a variable, as far as its name and its unit go.
struct NamedPart {
    /// The name as the file spells it.
    std::string header;
    /// All the names that the part goes by, as plain names.
    std::vector<std::string> names{};
    std::string unit{};
    /// The height of the measurement, in metres above the ground.
    std::optional<double> height{};
    /// The part's index among the file's columns, bands or variables.
    std::size_t place = 0;
    bool hasNumbers = true;
    /// Whether the part is a vector's component along the x or y axis of its grid, and not to the east or the north.
    bool isAlongGrid = false;
};

/// The columns of a table, except those that hold its times.
std::vector<NamedPart> partsOf(const formats::CsvTable& table, const formats::TimeColumn& times);
std::vector<NamedPart> partsOf(std::span<const formats::RasterPart> parts);

/// What an input takes from a file.
struct PartChoice {
    /// The chosen part. It has the unit and the height that its name states, unless the file states others.
    NamedPart part;
    /// If the input is worked out from a vector, `part` is the first component, and this the second.
    std::optional<NamedPart> second{};
};

/// The part that has one of the input's known names, or the components of its vector. Throws FileError if several match
/// equally well.
std::optional<PartChoice> findKnownPart(std::span<const NamedPart> parts, const language::ModuleInput& input,
                                        std::string_view kind);

/// Chooses the part that the source names, or else one with a known name, or else the only one. The part gets the unit
/// and the height that the source states. `kind` is a word such as "column". Throws FileError, which says how to name
/// one.
PartChoice choosePart(std::span<const NamedPart> parts, const language::DataSource& source,
                      const language::ModuleInput& input, std::string_view kind);

/// The message for a file in which no part has a known name.
std::string whyNoPart(std::span<const NamedPart> parts, const language::ModuleInput& input, std::string_view kind);

/// The value, for an input with this role, of the vector with these components to the east and the north.
double partOfVector(language::InputData::Role role, double east, double north);

}  // namespace tessera::model
