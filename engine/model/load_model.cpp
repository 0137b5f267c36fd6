#include "engine/model/load_model.h"

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/formats/event_file.h"
#include "engine/language/preprocessor.h"
#include "engine/model/structure_builder.h"

namespace tessera::model {
namespace {

void loadEvents(const LoadContext& context) {
    language::Diagnostics& diagnostics = context.reporter.diagnostics();
    // The user names this file, so it is looked for where they are before where the model is.
    const std::filesystem::path& path = context.options.events;
    auto file = context.loader.open(path).file;
    file = file ? file : context.loader.openSideFile(path.string()).file;
    file = file ? file : context.loader.openOrReport(path, diagnostics);
    if (!file) {
        return;
    }
    Model& model = context.model;
    std::map<std::string, PortId> inputs;
    std::vector<std::string> names;
    for (PortId id = 0; id < model.ports.size(); ++id) {
        if (model.ports[id].owner == Model::top && model.ports[id].direction == Direction::In) {
            inputs.emplace(model.ports[id].name, id);
            names.push_back(model.ports[id].name);
        }
    }
    std::set<std::string> reported;
    for (const formats::EventLine& line : formats::readEventFile(*file, model.tuples, diagnostics)) {
        const std::string name = toLower(line.port);
        const auto input = inputs.find(name);
        if (input != inputs.end()) {
            model.events.push_back({line.time, input->second, line.value});
        }
        if (!reported.insert(name).second) {
            continue;
        }
        if (input == inputs.end()) {
            diagnostics.add(file->error(line.port, "[top] has no input port " + quote(name) + suggestion(name, names)));
        } else if (model.ports[input->second].targets.empty()) {
            diagnostics.add(
                file->warning(line.port, fmt::format("no link leads from {}, so its events do nothing", quote(name))));
        }
    }
}

}  // namespace

LoadResult loadModel(const std::filesystem::path& path, const LoadOptions& options) {
    language::Diagnostics diagnostics;
    const auto file = language::SourceLoader(path, options.unsaved).openOrReport(path, diagnostics);
    if (!file) {
        return {nullptr, diagnostics.sorted()};
    }
    const language::SourceLoader loader(file->path(), options.unsaved);
    auto model = std::make_shared<Model>();
    model->text = std::make_shared<language::ExpandedText>(language::preprocess(file, loader, diagnostics));
    const language::Sections sections = language::parseSections(*model->text);
    const language::Reporter reporter(*model->text, diagnostics);
    const LoadContext context{options, loader, sections, reporter, *model};
    buildStructure(context);
    if (!options.events.empty() && !model->components.empty()) {
        loadEvents(context);
    }
    return {diagnostics.hasErrors() ? nullptr : std::move(model), diagnostics.sorted()};
}

}  // namespace tessera::model
