#include "engine/model/geometry/drawing.h"

#include <fmt/format.h>

#include "engine/base/geometry/graph_drawing.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/language/edits/model_edits.h"
#include "engine/model/geometry/ground.h"

namespace tessera::model {

using InputKind = language::ModuleInput::Kind;

std::vector<const language::ModuleInput*> drawableInputs(const Model& model, const CellSpaceModel& space) {
    std::vector<const language::ModuleInput*> inputs;
    if (const language::LinkedModules* modules = model.modulesOf(space.name)) {
        for (const language::Scope& scope : modules->scopes) {
            for (const language::ModuleInput& input : scope.module.inputs) {
                inputs.insert(inputs.end(), scope.user == &modules->scopes.front() && input.canBeOverlaid() ? 1 : 0,
                              &input);
            }
        }
    }
    std::ranges::stable_sort(
        inputs, {}, [](const auto* input) { return std::pair(input->kind != InputKind::Condition, input->kind); });
    return inputs;
}

std::string drawShape(const std::string& text, const CellSpaceModel& space, const language::ModuleInput& input,
                      formats::Feature shape) {
    if (!(shape.value >= input.least && shape.value <= input.greatest)) {
        throw SettingError(
            fmt::format("the input {} takes a number from {} to {}", input.description(), input.least, input.greatest));
    }
    const Ground ground(space);
    const CellGraph* graph = space.lattice.graph();
    for (Point& point : shape.rings[0]) {
        point = graph != nullptr ? graph->drawing().toMap(point) : ground.onMap(point);
    }
    try {
        return formats::withFeature(text, std::move(shape), input.spelling, ground.projection());
    } catch (const FileError& error) {
        throw SettingError(fmt::format("the file of drawn shapes takes no more: {}", error.what()));
    }
}

std::string overlayWith(const std::string& text, const CellSpaceModel& space, const language::ModuleInput& input,
                        const std::string& file) {
    const std::vector<std::string> words = language::wordsOfKey(text, space.name, "overlay");
    const std::array start{input.name.text, toLower(file)};
    if (!std::ranges::search(words, start, {}, toLower).empty()) {
        return text;
    }
    return language::addEntry(text, space.name,
                              fmt::format("overlay : {0} {1} where input {0}{2}", input.spelling, file,
                                          !takesValue(input) ? "" : " field value"));
}

}  // namespace tessera::model
