#pragma once

#include "engine/formats/maps/features.h"
#include "engine/model/model.h"

namespace tessera::model {

// Shapes that the user draws on a map. They go into one file of GeoJSON, which overlays inputs of the space's modules.

/// The inputs that shapes can overlay: the conditions first, and then the values of each cell.
std::vector<const language::ModuleInput*> drawableInputs(const Model& model, const CellSpaceModel& space);

/// Whether a shape for this input needs a value. For a condition, say, a shape only marks cells.
inline bool takesValue(const language::ModuleInput& input) {
    return input.kind != language::ModuleInput::Kind::Condition && !input.data.linksEnds;
}

/// Returns the text of the GeoJSON file with one more shape, whose points are in the units of a drawing of the cells.
/// Throws SettingError.
std::string drawShape(const std::string& text, const CellSpaceModel& space, const language::ModuleInput& input,
                      formats::Feature shape);

/// Returns the model's text with an entry that overlays the input with its shapes in `file`, unless it has one already.
std::string overlayWith(const std::string& text, const CellSpaceModel& space, const language::ModuleInput& input,
                        const std::string& file);

}  // namespace tessera::model
