#include "engine/model/data/attribute_reader.h"

#include "engine/base/text.h"
#include "engine/language/rule_lexer.h"

namespace tessera::model {
namespace {

/// The entry's first word. A brace may follow it without a space.
language::Word attributeName(const language::Entry& entry) {
    const language::Word& first = entry.words[0];
    const auto length = static_cast<std::uint32_t>(std::min(first.text.find('{'), first.text.size()));
    return {first.text.substr(0, length), {first.span.begin, first.span.begin + length}};
}

bool isComputed(const language::Entry& entry) {
    return entry.words[0].text.find('{') != std::string::npos ||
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

language::Entry expressionOf(language::Entry entry) {
    language::Word& first = entry.words[0];
    const language::Word name = attributeName(entry);
    first = {first.text.substr(name.text.size()), {name.span.end, first.span.end}};
    return entry;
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

}  // namespace

bool isRasterAttribute(const language::Entry& entry, const LoadContext& context) {
    if (entry.key.text != "attribute" || !isWellFormed(entry) || isComputed(entry)) {
        return false;
    }
    const std::string ending = endingOfFile(entry, context);
    return ending != ".val" && ending != ".map";
}

std::map<std::size_t, language::Entry> readAttributes(const language::Section& section, const LoadContext& context,
                                                      CellSpaceModel& space) {
    constexpr std::size_t mostAttributes = 1000;
    const std::size_t fields = space.attributes.size();
    std::map<std::size_t, language::Entry> expressions;
    // Several rasters may each give one plane of an attribute.
    std::set<std::string> ofPlanes;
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
        if (const bool port = std::ranges::count(space.ports, name.text) > 0;
            port || std::ranges::count(space.attributes, name.text, &Attribute::name) > 0) {
            context.reporter.error(name.span,
                                   quote(name.text) + (port ? " is a port already" : " is an attribute already"));
            continue;
        }
        if (space.attributes.size() == fields + mostAttributes) {
            context.reporter.error(name.span, "a space may have at most 1000 attributes");
            break;
        }
        space.captions[space.layerCount()] = entry->caption();
        InitialValues& given = space.attributes.emplace_back(Attribute{name.text, name.span}).store->given;
        given.fill = undefined;
        if (isComputed(*entry)) {
            expressions.emplace(space.attributes.size() - 1, expressionOf(*entry));
        } else if (!raster) {
            readCellValues(*entry, context, space, given);
        } else if (space.lattice.graph() != nullptr) {
            context.reporter.error(entry->words[1].span,
                                   "a graph has no pixels; its attributes are the fields of its cells, expressions, or "
                                   ".val and .map files");
        }
    }
    return expressions;
}

bool declaresAttribute(const language::Section& section, const std::string& name) {
    return std::ranges::any_of(section.findAll("attribute"), [&](const language::Entry* entry) {
        return !entry->words.empty() && attributeName(*entry).text == name;
    });
}

}  // namespace tessera::model
