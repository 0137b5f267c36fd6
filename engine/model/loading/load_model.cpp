#include "engine/model/loading/load_model.h"

#include <cfloat>
#include <ranges>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/formats/event_file.h"
#include "engine/language/definitions.h"
#include "engine/language/hidden_functions.h"
#include "engine/language/preprocessor.h"
#include "engine/model/components/cdpp_differences.h"
#include "engine/model/components/structure_builder.h"
#include "engine/model/components/timing.h"
#include "engine/model/data/measure_declarations.h"
#include "engine/model/expressions/measure_compiler.h"
#include "engine/model/expressions/name_resolver.h"
#include "engine/model/loading/unused_sections.h"
#include "engine/model/reading/key_reader.h"
#include "engine/model/reading/keys.h"

namespace tessera::model {
namespace {

void loadEvents(const LoadContext& context) {
    language::Diagnostics& diagnostics = context.reporter.diagnostics();
    // The user names this file, so it is looked for in the working directory before the model's folder.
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
    const bool isSingle = hasClassicClasses(model) && model.semantics.followsPublishedRuns();
    bool warned = false;
    for (const formats::EventLine& line : formats::readEventFile(*file, model.tuples, diagnostics)) {
        const std::string name = toLower(line.port);
        const auto input = inputs.find(name);
        if (input != inputs.end()) {
            const double value = isSingle && std::abs(line.value) <= FLT_MAX ? singlePrecision(line.value) : line.value;
            model.events.push_back({line.time, input->second, value});
            // Only whole numbers get the warning: fractions seldom survive single precision, and are unlikely to be
            // codes.
            if (std::islessgreater(value, line.value) && line.value == std::trunc(line.value) &&
                !std::exchange(warned, true)) {
                diagnostics.add(file->warning(
                    line.port,
                    fmt::format(
                        "as in classic CD++, the value {:.0f} is read in single precision and arrives as {:.0f}",
                        line.value, value)));
            }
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

std::vector<std::filesystem::path> findMissingPlugins(const LoadContext& context) {
    std::vector<std::filesystem::path> missing;
    const language::Section* top = context.findSection("top");
    for (const language::Word& word : top != nullptr ? top->words("plugin") : std::vector<language::Word>()) {
        const std::filesystem::path name(context.reporter.text().text(word.span));
        const auto& loaded = context.options.extensions;
        if (!loaded ||
            std::ranges::count(loaded->libraries(), name.filename(), &std::filesystem::path::filename) == 0) {
            const std::filesystem::path found = context.loader.findSideFile(name.string());
            missing.push_back(found.empty() ? name : found);
            context.reporter.error(
                word.span,
                fmt::format("the model needs the plugin {}, which is native code and is loaded only if you ask: "
                            "press Run in the window, or give --plugin {}",
                            quote(name.string()), missing.back().string()));
        }
    }
    return missing;
}

std::set<std::string, std::less<>> namesOfLets(const language::Sections& sections) {
    std::set<std::string, std::less<>> names;
    for (const auto& [name, section] : sections) {
        for (const language::Entry* let : section.findAll("let")) {
            names.emplace(language::tokenize({let}).front().text);
        }
    }
    return names;
}

/// Finds the mistakes in functions and lets that nothing uses yet, as far as that needs no cell space.
void checkDefinitions(const LoadContext& context) {
    // `[functions]` means nothing to CD++, so a model may use that name for its rules or for a component.
    if (const language::Section* section = context.findSection("functions");
        section != nullptr && section->find("function") != nullptr) {
        KeyReader(*section, context.reporter).checkKeys(functionKeys);
        std::map<std::string, double> states;
        for (const CellSpaceModel& space : context.model.spaces) {
            states.merge(space.roles.stateValues());
        }
        context.useStates(states);
        // What a module offers is not known while it cannot be linked.
        if (std::ranges::all_of(context.model.modules, [](const auto& space) { return space.second->sound; })) {
            context.vocabulary(true).defined->checkAll();
        }
        language::warnOfHiddenFunctions(context.sections, context.reporter);
    }
    std::map<std::string, std::vector<std::string>, std::less<>> tables;
    for (const language::Symbol& column : context.columns) {
        const auto parts = split(column.name, '.');
        tables[std::string(parts[0])].emplace_back(parts[1]);
    }
    for (const auto& [name, section] : context.sections) {
        for (const language::Token& token :
             language::tokenize(section.findAll(name == "functions" ? "function" : "let"))) {
            const auto parts = split(token.text, '.');
            const auto table = token.kind == language::TokenKind::Column ? tables.find(parts[0]) : tables.end();
            if (table != tables.end() && std::ranges::count(table->second, parts[1]) == 0) {
                context.reporter.error(token.span, whyNoColumn(std::string(token.text), table->second));
            }
        }
    }
}

/// Sets the parameters to `values`. Returns what is wrong with the values, or an empty string.
std::string setParameters(const std::map<std::string, double>& values, language::Parameters& parameters) {
    for (const auto& [name, value] : values) {
        const auto found = parameters.find(name);
        if (found == parameters.end()) {
            const auto keys = std::views::keys(parameters);
            return fmt::format(
                "the model has no parameter {}; it has {}", quote(name),
                parameters.empty() ? "none" : fmt::format("{}", fmt::join(keys.begin(), keys.end(), ", ")));
        }
        language::Parameter& parameter = found->second;
        if (value < parameter.least || value > parameter.greatest) {
            return fmt::format("{} = {} is outside the parameter's range of {} to {}", name, value, parameter.least,
                               parameter.greatest);
        }
        parameter.value = value;
    }
    return {};
}

void checkSpacesOfArrays(const LoadContext& context) {
    const std::vector<CellSpaceModel>& spaces = context.model.spaces;
    for (const GivenArrays::Array& array : context.options.arrays->arrays) {
        if (array.space.empty() ? spaces.empty()
                                : std::ranges::count(spaces, array.space, &CellSpaceModel::name) == 0) {
            context.reporter.error(
                {}, fmt::format("the model has no cell space {}for the array {}",
                                array.space.empty() ? "" : quote(array.space) + ' ', quote(array.target)));
        }
    }
}

std::vector<std::filesystem::path> inputsOf(const Model& model, const language::FileBundle& files) {
    std::vector<std::filesystem::path> inputs{model.text->modelFile().path()};
    for (const auto& [request, file] : files) {
        inputs.emplace_back(file->path());
    }
    if (model.extensions) {
        std::ranges::copy(model.extensions->libraries(), std::back_inserter(inputs));
    }
    for (std::error_code ignored; std::filesystem::path & input : inputs) {
        input = absolute(input, ignored);
    }
    return inputs;
}

std::shared_ptr<const language::SourceFile> withSwaps(std::shared_ptr<const language::SourceFile> file,
                                                      const std::vector<language::FileSwap>& swaps,
                                                      language::Diagnostics& diagnostics) {
    for (const language::FileSwap& swap : swaps) {
        if (!language::namesFile(file->text(), swap.named)) {
            diagnostics.add(
                file->error(file->text().substr(0, 0), "--swap: the model names no file " + quote(swap.named)));
        }
        file =
            std::make_shared<language::SourceFile>(file->path(), language::withSwap(std::string(file->text()), swap));
    }
    return file;
}

LoadResult load(const std::filesystem::path& path, LoadOptions options) {
    language::Diagnostics diagnostics;
    auto files = std::make_shared<language::FileBundle>();
    const auto loaderFor = [&](const std::filesystem::path& modelPath) {
        language::SourceLoader loader(modelPath, options.unsaved);
        loader.collectInto(files.get());
        loader.answerFrom(options.bundle.get());
        return loader;
    };
    const auto file = loaderFor(path).openOrReport(path, diagnostics);
    if (!file) {
        return {nullptr, diagnostics.sorted(), {}, {}, files};
    }
    const language::SourceLoader loader = loaderFor(file->path());
    if (options.arrays) {
        GivenArrays::record(options.arrays, file->path(), *files);
    } else {
        options.arrays = GivenArrays::recalled(loader);
    }
    auto model = std::make_shared<Model>();
    model->semantics = options.semantics;
    const auto text = std::make_shared<language::ExpandedText>(
        language::preprocess(withSwaps(file, options.swaps, diagnostics), loader, diagnostics));
    model->text = text;
    language::Sections sections = language::parseSections(model->text->text());
    const language::Reporter reporter(*model->text, diagnostics);
    model->parameters = language::readParameters(sections, reporter);
    const std::string badParameter =
        diagnostics.hasErrors() ? "" : setParameters(options.parameters, model->parameters);
    if (!badParameter.empty()) {
        reporter.error({}, badParameter);
    }
    language::substituteParameters(model->parameters, sections);
    const LoadContext context{.options = options,
                              .loader = loader,
                              .sections = sections,
                              .reporter = reporter,
                              .model = *model,
                              .text = text.get(),
                              .namesOfSections = namesOfLets(sections)};
    model->extensions = options.extensions;
    // Without its plugins, a model would give an error for each use of them.
    const std::vector<std::filesystem::path> missingPlugins =
        options.cellsOnly ? std::vector<std::filesystem::path>() : findMissingPlugins(context);
    if (!missingPlugins.empty()) {
        return {nullptr, diagnostics.sorted(), badParameter, missingPlugins, files, model->text};
    }
    declareMeasures(context);
    buildStructure(context);
    declareAddedMeasures(context);
    compileMeasures(context);
    checkDefinitions(context);
    if (options.arrays && !diagnostics.hasErrors()) {
        checkSpacesOfArrays(context);
    }
    if (!diagnostics.hasErrors() && !options.cellsOnly) {
        warnOfDifferences(context);
        warnOfUnusedSections(context);
    }
    if (!options.events.empty() && !model->components.empty()) {
        loadEvents(context);
    }
    model->inputs = inputsOf(*model, *files);
    model->warnings = diagnostics.sorted();
    return {diagnostics.hasErrors() ? nullptr : model,
            model->warnings,
            badParameter,
            {},
            files,
            model->text,
            context.lacksClasses,
            context.columns,
            model->modules,
            context.shapes};
}

}  // namespace

LoadResult loadModel(const std::filesystem::path& path, const LoadOptions& options) {
    try {
        return load(path, options);
    } catch (const std::bad_alloc&) {
        language::Diagnostic problem;
        problem.location.file = path.string();
        problem.message = "there is not enough memory to load this model";
        return {nullptr, {problem}, {}, {}, std::make_shared<language::FileBundle>()};
    }
}

}  // namespace tessera::model
