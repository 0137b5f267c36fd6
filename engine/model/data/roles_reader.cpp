#include "engine/model/data/roles_reader.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"

namespace tessera::model {
namespace {

using language::Word;

/// Reads what a cell model tells the tools about its ports and attributes.
class RolesReader {
public:
    RolesReader(const language::Section& section, const LoadContext& context, CellSpaceModel& space)
        : section_(section), context_(context), reporter_(context.reporter), space_(space), roles_(space.roles) {}

    void run() {
        for (const auto& [key, names] : {std::pair{"front", &roles_.fronts}, {"inner", &roles_.inner}}) {
            for (const Word& word : language::joinBracketed(section_.words(key))) {
                if (const auto name = find(word, 0)) {
                    names->insert(*name);
                }
            }
        }
        const std::size_t ports = space_.ports.size();
        for (const auto& [key, name, first] : {std::tuple{"relief", &roles_.relief, ports},
                                               {"backdrop", &roles_.backdrop, ports},
                                               {"marks", &roles_.marks, ports},
                                               {"arrows", &roles_.arrows, 0}}) {
            if (const std::vector<Word> words = section_.words(key); !words.empty()) {
                *name = find(words[0], first).value_or("");
            }
        }
        if (!roles_.arrows.empty() && !hasTwoElements(roles_.arrows)) {
            reporter_.warning(section_.words("arrows")[0].span,
                              "arrows need an array of two, to the east and to the north");
            roles_.arrows.clear();
        }
        for (const language::Entry* entry : section_.findAll("palette")) {
            readPalette(*entry);
        }
        if (const CellGraph* graph = space_.lattice.graph()) {
            roles_.addPalettesOf(*graph);
        }
        for (const language::Entry* entry : section_.findAll("states")) {
            if (!entry->words.empty() && entry->words[0].text.starts_with('~')) {
                static_cast<void>(find(entry->words[0], 0));
            }
        }
    }

private:
    /// The name in a word, if it names a port, an attribute or an array among the layers from `first` on.
    [[nodiscard]] std::optional<std::string> find(const Word& word, std::size_t first) const {
        std::string name = elementName(word.text.substr(word.text.starts_with('~') ? 1 : 0));
        std::vector<std::string> known;
        for (std::size_t layer = first; layer < space_.layerCount(); ++layer) {
            const std::string_view array = arrayNameIn(space_.layerName(layer));
            if (name == space_.layerName(layer) || name == array) {
                return name;
            }
            if (known.empty() || known.back() != array) {
                known.emplace_back(array);
            }
        }
        reporter_.warning(
            word.span, fmt::format("{} is no {} of [{}]{}", quote(name), first == 0 ? "port or attribute" : "attribute",
                                   space_.name, suggestion(name, known)));
        return std::nullopt;
    }

    [[nodiscard]] bool hasTwoElements(const std::string& array) const {
        std::vector<std::string> elements;
        for (std::size_t layer = 0; layer < space_.layerCount(); ++layer) {
            elements.insert(elements.end(), arrayNameIn(space_.layerName(layer)) == array ? 1 : 0,
                            space_.layerName(layer));
        }
        return elements == elementNames(array, {2});
    }

    void readPalette(const language::Entry& entry) {
        if (entry.words.size() < 2) {
            reporter_.warning(entry.key.span,
                              fmt::format("this is ignored; write 'palette : PORT FILE', or a port and one of {}",
                                          fmt::join(formats::colourMapNames, ", ")));
            return;
        }
        const auto name = find(entry.words[0], 0);
        if (!name || roles_.palettes.contains(*name)) {
            return;
        }
        const auto* map = std::ranges::find(formats::colourMapNames, entry.words[1].text, toLower);
        if (map != formats::colourMapNames.end()) {
            roles_.palettes[*name].colourMap = *map;
        } else if (auto palette = readFile(entry.words)) {
            roles_.palettes[*name].ofFile = std::move(*palette);
        }
    }

    [[nodiscard]] std::optional<formats::Palette> readFile(const std::vector<Word>& words) const {
        std::size_t next = 1;
        const language::Span span = context_.takeFileName(words, next).span;
        const language::OpenedFile opened = context_.loader.openSideFile(reporter_.text().text(span));
        if (!opened.file) {
            reporter_.warning(span, fmt::format("cannot read the palette {}: {}; the colour maps are {}",
                                                quote(reporter_.text().text(span)), opened.failure,
                                                fmt::join(formats::colourMapNames, ", ")));
            return std::nullopt;
        }
        language::Diagnostics problems;
        formats::Palette palette = formats::readPaletteFile(*opened.file, problems);
        for (language::Diagnostic& problem : problems.sorted()) {
            problem.severity = language::Severity::Warning;
            reporter_.diagnostics().add(std::move(problem));
        }
        return problems.hasErrors() ? std::nullopt : std::optional(std::move(palette));
    }

    const language::Section& section_;
    const LoadContext& context_;
    const language::Reporter& reporter_;
    const CellSpaceModel& space_;
    Roles& roles_;
};

}  // namespace

void readRoles(const language::Section& section, const LoadContext& context, CellSpaceModel& space) {
    RolesReader(section, context, space).run();
}

}  // namespace tessera::model
