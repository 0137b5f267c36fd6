#include "engine/model/geometry/region_reader.h"

#include "engine/base/text.h"
#include "engine/language/rule_lexer.h"
#include "engine/model/geometry/shape_cells.h"
#include "engine/model/geometry/shape_words.h"

namespace tessera::model {

namespace {

using language::Word;

/// The cells under the shapes that follow the entry's first word. Nothing if it has no shapes.
std::optional<std::vector<Box>> cellsOfShapes(const language::Entry& entry, const LoadContext& context,
                                              const CellSpaceModel& space) {
    const auto hasBrace = [](const Word& word) { return word.text.find('{') != std::string::npos; };
    if (entry.words.size() < 2 || std::ranges::any_of(entry.words, hasBrace)) {
        return std::nullopt;
    }
    const auto words = std::span(entry.words).subspan(1);
    if (!namesShapes(words, context) && !(space.semantics.readsFilesAsStated() && words[0].text.ends_with(".csv"))) {
        return std::nullopt;
    }
    const auto shapes = readShapeWords(words, false, context, space);
    return shapes ? boxesOf(shapes->values, space) : std::vector<Box>();
}

}  // namespace

std::vector<NamedZone> readZoneEntries(const language::Section& section, const LoadContext& context,
                                       const CellSpaceModel& space) {
    std::vector<NamedZone> zones;
    // As in CD++, the braces of one zone may go on over several entries.
    std::vector<Word> words;
    const auto takeWords = [&] {
        std::ranges::move(readZones(std::exchange(words, {}), space, context.reporter), std::back_inserter(zones));
    };
    for (const language::Entry* entry : section.findAll("zone")) {
        if (auto boxes = cellsOfShapes(*entry, context, space)) {
            takeWords();
            zones.push_back({entry->words[0], std::move(*boxes)});
        } else {
            words.insert(words.end(), entry->words.begin(), entry->words.end());
        }
    }
    takeWords();
    return zones;
}

void readRegions(const language::Section& section, const LoadContext& context, CellSpaceModel& space) {
    const language::Reporter& reporter = context.reporter;
    const auto add = [&](const Word& name, const std::vector<Box>& boxes) {
        if (!language::isPlainName(name.text) || name.text == space.name || name.text == "cells") {
            reporter.error(name.span, quote(name.text) + " cannot name a region: it needs a plain word of its own");
        }
        std::ranges::copy(boxes, std::back_inserter(space.regions[name.text].boxes));
    };
    for (const language::Entry* entry : section.findAll("region")) {
        const std::vector<Word>& words = entry->words;
        if (const auto boxes = cellsOfShapes(*entry, context, space)) {
            add(words[0], *boxes);
        } else if (std::ranges::none_of(words,
                                        [](const Word& word) { return word.text.find('{') != std::string::npos; })) {
            reporter.error(entry->key.span,
                           "write 'region : NAME { cells }', 'region : NAME FILE' with a file of shapes, or "
                           "'region : NAME polygon (x,y) ...' or the same with 'line' or 'point'");
        } else {
            std::ranges::for_each(readZones(words, space, reporter),
                                  [&](const NamedZone& zone) { add(zone.function, zone.boxes); });
        }
    }
    for (std::size_t list = 0; list < space.ruleLists.size(); ++list) {
        space.regions.emplace(space.ruleLists[list].name, Region{.ruleList = list});
    }
}

}  // namespace tessera::model
