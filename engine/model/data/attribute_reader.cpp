#include "engine/model/data/attribute_reader.h"

#include <ranges>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/rule_lexer.h"
#include "engine/model/data/declarations.h"
#include "engine/model/geometry/drawing.h"
#include "engine/model/geometry/shape_words.h"
#include "engine/model/supplies/input_converter.h"

namespace tessera::model {
namespace {

/// The entry's first word. A shape or a brace may follow it without a space.
language::Word attributeName(const language::Entry& entry) {
    const language::Word& first = entry.words[0];
    const auto length = static_cast<std::uint32_t>(std::min(first.text.find_first_of("[{"), first.text.size()));
    return {first.text.substr(0, length), {first.span.begin, first.span.begin + length}};
}

/// True if the attribute is computed by an expression, as an array always is.
bool isComputed(const language::Entry& entry) {
    return entry.words[0].text.find_first_of("[{") != std::string::npos ||
           (entry.words.size() > 1 && entry.words[1].text.starts_with('{'));
}

bool isWellFormed(const language::Entry& entry) {
    return !entry.words.empty() && language::isPlainName(attributeName(entry).text) &&
           (entry.words.size() > 1 || isComputed(entry));
}

std::string endingOfFile(const language::Entry& entry, const LoadContext& context) {
    std::size_t next = 1;
    const std::string_view name = context.reporter.text().text(context.takeFileName(entry.words, next).span);
    return toLower(std::filesystem::path(name).extension().string());
}

void readCellValues(const language::Entry& entry, const LoadContext& context, const CellSpaceModel& space,
                    InitialValues& values) {
    const auto file = context.openFile({entry.words.begin() + 1, entry.words.end()});
    if (file && endingOfFile(entry, context) == ".map") {
        values.map =
            formats::readMapFile(*file, space.shape, context.reporter.diagnostics(), space.roles.stateValues());
    } else if (file) {
        TuplePool tuples;
        values.cells = formats::readValFile(*file, space.shape, tuples, context.reporter.diagnostics(), space.lattice,
                                            space.roles.stateValues());
        if (tuples.size() > 0) {
            context.reporter.error(entry.words[1].span, "an attribute is one number, but this file has tuples");
        }
    }
}

const language::BoundInput* inputOf(const language::Entry& entry, const LoadContext& context) {
    return context.modules != nullptr ? context.modules->inputHeldBy(attributeName(entry).text, true) : nullptr;
}

bool isShapeAttribute(const language::Entry& entry, const LoadContext& context) {
    const language::BoundInput* bound = inputOf(entry, context);
    return !isComputed(entry) && (namesShapes(std::span(entry.words).subspan(1), context) ||
                                  (bound != nullptr && bound->source && bound->source->holdsShapes()));
}

/// Reads an attribute from shapes. Cells under a shape get the value of its field, or 1 if no field is named. Other
/// cells get the input's value for missing data, by default `?`, or 0 if no field is named. An overlay, or an input
/// that links the ends of lines, leaves them `?`.
void readShapeValues(const language::Entry& entry, const LoadContext& context, CellSpaceModel& space,
                     InitialValues& values) {
    const language::BoundInput* bound = inputOf(entry, context);
    const language::ModuleInput own{
        .name = entry.words[0], .spelling = entry.words[0].text, .shape = "", .caption = entry.caption()};
    const language::ModuleInput& input = bound != nullptr ? *bound->input : own;
    auto shapes = readShapeWords(std::span(entry.words).subspan(1),
                                 input.kind == language::ModuleInput::Kind::Condition, context, space, input.data);
    if (!shapes) {
        return;
    }
    const language::DataSource& source = shapes->source;
    const bool isOverlay = bound != nullptr && bound->isOverlay;
    if (bound != nullptr && !isOverlay && takesValue(input) && !input.caption.unit.empty() && source.part.empty()) {
        context.reporter.error(entry.words[1].span,
                               fmt::format("the input {} needs a value from each shape; after the file's name, add the "
                                           "words: field NAME",
                                           input.description()));
        return;
    }
    try {
        InputConverter intake(input, {{.header = source.part, .unit = source.unit.value_or("")}}, "field");
        Supply supply{
            .input = "", .holder = attributeName(entry).text, .file = source.file.empty() ? "a shape" : source.file};
        intake.describe(supply);
        std::ranges::move(shapes->outlines | std::views::take(isOverlay ? shapes->outlines.size() : 0),
                          std::back_inserter(space.roles.outlines));
        std::size_t cells = 0;
        for (double& value : shapes->values) {
            cells += std::isnan(value) ? 0 : 1;
            value = !std::isnan(value)                  ? (input.data.linksEnds ? value : intake.convert(value, 0))
                    : isOverlay || input.data.linksEnds ? undefined
                    : source.part.empty()               ? 0
                                                        : input.data.missing.value_or(undefined);
            supply.least = source.part.empty() ? supply.least : std::fmin(supply.least, value);
            supply.greatest = source.part.empty() ? supply.greatest : std::fmax(supply.greatest, value);
        }
        supply.remarks.push_back(fmt::format("its shapes touch {} cell{}", cells, cells == 1 ? "" : "s"));
        space.supplies.insert(space.supplies.end(), bound != nullptr ? 1 : 0, supply);
        values.rasters.push_back({source.plane, std::move(shapes->values)});
    } catch (const FileError& error) {
        context.reporter.error(entry.words[1].span, error.what());
    }
    if (source.plane && (space.shape.axes() != 3 || *source.plane >= space.shape.sizes()[2])) {
        context.reporter.error(entry.words[1].span, fmt::format("[{}] has no plane {}", space.name, *source.plane));
    }
}

}  // namespace

bool isRasterAttribute(const language::Entry& entry, const LoadContext& context) {
    if (entry.key.text != "attribute" || !isWellFormed(entry) || isComputed(entry) ||
        isShapeAttribute(entry, context)) {
        return false;
    }
    const std::string ending = endingOfFile(entry, context);
    return ending != ".val" && ending != ".map";
}

std::map<std::size_t, language::Entry> readAttributes(const language::Section& section, const LoadContext& context,
                                                      CellSpaceModel& space) {
    constexpr double mostAttributes = 1000;
    const std::size_t fields = space.attributes.size();
    std::map<std::size_t, language::Entry> expressions;
    // Several rasters may each give one plane of an attribute.
    std::set<std::string> ofPlanes;
    std::vector<std::pair<const language::Entry*, std::size_t>> shapes;
    for (const language::Entry* entry : section.findAll("attribute")) {
        if (!isWellFormed(*entry)) {
            context.reporter.error(
                entry->key.span,
                "write 'attribute : NAME FILE' or 'attribute : NAME { expression }', with a plain word as the name");
            continue;
        }
        const language::Word name = attributeName(*entry);
        const bool raster = isRasterAttribute(*entry, context);
        if (raster && std::ranges::count(entry->words, "plane", &language::Word::text) > 0 &&
            !ofPlanes.insert(name.text).second) {
            continue;
        }
        const auto isNamed = [&](const std::string& each) { return arrayNameIn(each) == name.text; };
        if (const bool port = std::ranges::any_of(space.ports, isNamed);
            port || std::ranges::any_of(space.attributes, isNamed, &Attribute::name)) {
            context.reporter.error(name.span,
                                   quote(name.text) + (port ? " is a port already" : " is an attribute already"));
            continue;
        }
        std::size_t next = 0;
        const Declaration declared = takeDeclaration(entry->words, next, context, space);
        const std::size_t first = space.attributes.size();
        if (static_cast<double>(first - fields) + elementCount(declared.sizes) > mostAttributes) {
            context.reporter.error(name.span,
                                   "a space may have at most 1000 attributes, with each element of an array counted");
            break;
        }
        for (std::string& element : elementNames(name.text, declared.sizes)) {
            space.captions[space.layerCount()] = entry->caption();
            space.attributes.emplace_back(Attribute{std::move(element), name.span}).store->given.fill = undefined;
        }
        InitialValues& given = space.attributes[first].store->given;
        if (isComputed(*entry)) {
            language::Entry& value = expressions[first] = {entry->key, {declared.rest}};
            value.words.insert(value.words.end(), entry->words.begin() + static_cast<std::ptrdiff_t>(next),
                               entry->words.end());
            if (language::tokenize({&value}).front().text != "{") {
                context.reporter.error(
                    name.span,
                    "an array attribute takes an { expression }, such as { [~young, ~old] } of attributes from files");
                expressions.erase(first);
            }
        } else if (isShapeAttribute(*entry, context)) {
            shapes.emplace_back(entry, first);
        } else if (!raster) {
            readCellValues(*entry, context, space, given);
        } else if (space.lattice.graph() != nullptr) {
            context.reporter.error(
                entry->words[1].span,
                "a graph has no pixels; its attributes are the fields of its cells, expressions, shapes, or "
                ".val and .map files");
        }
    }
    for (const auto& [entry, place] : shapes) {
        readShapeValues(*entry, context, space, space.attributes[place].store->given);
    }
    return expressions;
}

bool declaresAttribute(const language::Section& section, const std::string& name) {
    return std::ranges::any_of(section.findAll("attribute"), [&](const language::Entry* entry) {
        return !entry->words.empty() && attributeName(*entry).text == name;
    });
}

}  // namespace tessera::model
