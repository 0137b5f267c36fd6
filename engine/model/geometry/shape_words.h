#pragma once

#include <span>

#include "engine/language/data_source.h"
#include "engine/model/reading/load_context.h"

// Reads the points, lines and polygons that a model writes out or names by their file.
namespace tessera::model {

/// A place as it is written: `500045,4000135` on the map, or `3.1E,41.5N`.
struct WrittenPlace {
    Point point;
    /// Whether `point` is a longitude and a latitude.
    bool inDegrees = false;
};

std::optional<WrittenPlace> parsePlace(std::string_view text);

/// True if the words are points, such as `line (0,0) (5,5)`, or name a file of shapes.
bool namesShapes(std::span<const language::Word> words, const LoadContext& context);

/// The shapes that some words give, on the cells of a space.
struct ShapeValues {
    /// The file of the shapes, and its options. The file's name is empty if the words list the points themselves.
    language::DataSource source;
    /// For each cell of a plane, the value of its shape, or `?`.
    std::vector<double> values;
    /// The outlines of the lines and polygons, in the units of a drawing of the cells.
    std::vector<Ring> outlines;
};

/// Reads the shapes that the words give. With `touched`, a polygon covers all the cells that it touches. Returns
/// nothing after an error.
std::optional<ShapeValues> readShapeWords(std::span<const language::Word> words, bool touched,
                                          const LoadContext& context, const CellSpaceModel& space,
                                          const language::InputData& data = {});

}  // namespace tessera::model
