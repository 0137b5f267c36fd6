#pragma once

#include "engine/formats/maps/features.h"
#include "engine/model/model.h"

namespace tessera::model {

// Shapes that the user draws on a map. They go into one file of GeoJSON, which overlays inputs of the space's modules.

/// The inputs that shapes can overlay: the conditions first, and then the values of each cell.
std::vector<const language::ModuleInput*> drawableInputs(const Model& model, const CellSpaceModel& space);

/// False if a shape says only where, as for a condition.
inline bool takesValue(const language::ModuleInput& input) {
    return input.kind != language::ModuleInput::Kind::Condition && !input.data.linksEnds;
}

/// The text of that file with one more shape, whose points are in the units of a drawing of the cells. Throws
/// SettingError.
std::string drawShape(const std::string& text, const CellSpaceModel& space, const language::ModuleInput& input,
                      formats::Feature shape);

/// The model's text with an entry that overlays the input with its shapes of that file, unless it has one.
std::string overlayWith(const std::string& text, const CellSpaceModel& space, const language::ModuleInput& input,
                        const std::string& file);

}  // namespace tessera::model
