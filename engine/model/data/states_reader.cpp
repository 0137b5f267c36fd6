#include "engine/model/data/states_reader.h"

#include <charconv>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/expression_parser.h"
#include "engine/language/rule_lexer.h"

namespace tessera::model {
namespace {

using language::Word;

/// Reads `#rrggbb`, `#rgb` or the name of a colour.
std::optional<formats::Rgb> parseColour(const std::string& written) {
    // The names have the values that CSS gives them.
    static const std::map<std::string, std::string> named{
        {"black", "#000000"}, {"blue", "#0000ff"},    {"brown", "#a52a2a"},  {"cyan", "#00ffff"},
        {"gold", "#ffd700"},  {"gray", "#808080"},    {"green", "#008000"},  {"grey", "#808080"},
        {"lime", "#00ff00"},  {"magenta", "#ff00ff"}, {"maroon", "#800000"}, {"navy", "#000080"},
        {"olive", "#808000"}, {"orange", "#ffa500"},  {"pink", "#ffc0cb"},   {"purple", "#800080"},
        {"red", "#ff0000"},   {"silver", "#c0c0c0"},  {"teal", "#008080"},   {"white", "#ffffff"},
        {"yellow", "#ffff00"}};
    std::string text = toLower(written);
    text = named.contains(text) ? named.at(text) : text;
    if (text.size() == std::string_view("#rgb").size()) {
        text = {text[0], text[1], text[1], text[2], text[2], text[3], text[3]};
    }
    constexpr int hexadecimal = 16;
    std::uint32_t bits = 0;
    const char* end = text.data() + text.size();
    if (text.size() != std::string_view("#rrggbb").size() || text[0] != '#' ||
        std::from_chars(text.data() + 1, end, bits, hexadecimal).ptr != end) {
        return std::nullopt;
    }
    return formats::Rgb{static_cast<std::uint8_t>(bits >> 16), static_cast<std::uint8_t>(bits >> 8),
                        static_cast<std::uint8_t>(bits)};
}

/// Reads the entries of `states`, each a list of names with their values, labels and colours.
class StatesReader {
public:
    StatesReader(const LoadContext& context, CellSpaceModel& space)
        : context_(context), reporter_(context.reporter), space_(space) {}

    void read(const language::Entry& entry) {
        const bool targeted = !entry.words.empty() && entry.words[0].text.starts_with('~');
        const std::size_t first = targeted ? 1 : 0;
        // Earlier releases ignored the key, so a model may use it for a remark such as the number of its states.
        if (first == entry.words.size() || !isLetter(entry.words[first].text[0])) {
            reporter_.warning(entry.key.span,
                              R"(this is ignored; write 'states : [~port] NAME[=VALUE] ["label" ["colour"]] ...')");
            return;
        }
        const std::string target = targeted ? elementName(entry.words[0].text.substr(1)) : "out";
        for (std::size_t i = first; i < entry.words.size(); ++i) {
            std::vector<NamedState>& list = space_.roles.states[target];
            auto state = stateOf(entry.words[i], list.empty() ? 0 : list.back().value + 1);
            if (!state || !isNew(*state, list, entry.words[i].span)) {
                return;
            }
            takeQuoted(entry, i, *state);
            known_.emplace(state->name, state->value);
            list.push_back(std::move(*state));
        }
    }

private:
    [[nodiscard]] std::optional<NamedState> stateOf(const Word& word, double usual) const {
        // Single precision holds every whole number up to this one, so a state has one value in either arithmetic.
        constexpr std::int64_t greatest = 1 << 24;
        const std::size_t equals = word.text.find('=');
        const std::string name = word.text.substr(0, equals);
        const auto value = equals == std::string::npos ? std::optional(static_cast<std::int64_t>(usual))
                                                       : parseInteger(word.text.substr(equals + 1));
        if (!language::isPlainName(name) || !value || *value < -greatest || *value > greatest) {
            reporter_.error(word.span, fmt::format("expected a state such as 'ill' or 'dead=-1', with no spaces and a "
                                                   "whole number within ±{}, but found {}",
                                                   greatest, quote(word.text)));
            return std::nullopt;
        }
        return NamedState{name, static_cast<double>(*value),
                          std::string(reporter_.text().text(word.span).substr(0, equals))};
    }

    [[nodiscard]] bool isNew(const NamedState& state, std::span<const NamedState> list, language::Span span) const {
        const std::string& name = state.name;
        const auto known = known_.find(name);
        std::string flaw;
        if (name == "t" || name == "f" || name == "self" || language::ExpressionParser::isKeyword(name)) {
            flaw = quote(name) + " is a word of the language, and cannot name a state";
        } else if (context_.model.parameters.contains(name)) {
            flaw = quote(name) + " is a parameter already";
        } else if (known != known_.end() && known->second != state.value) {
            flaw = fmt::format("{} is the state {} already; a name has one value in all of [{}]", quote(name),
                               known->second, space_.name);
        } else if (const NamedState* other = stateWith(list, state.value)) {
            flaw = fmt::format("the value {} is the state {} already", state.value, quote(other->name));
        }
        if (!flaw.empty()) {
            reporter_.error(span, flaw);
        }
        return flaw.empty();
    }

    /// Takes the label and the colour that follow the word at `index`. A colour that starts with `#` needs no label.
    void takeQuoted(const language::Entry& entry, std::size_t index, NamedState& state) const {
        bool labelled = false;
        for (const auto& [before, word] : entry.quoted) {
            if (before != index + 1) {
                continue;
            }
            const auto colour = parseColour(word.text);
            if (!std::exchange(labelled, true) && !(colour && word.text.starts_with('#'))) {
                state.label = word.text.empty() ? state.label : word.text;
            } else if (colour && !state.colour) {
                state.colour = colour;
            } else {
                reporter_.warning(word.span, state.colour ? "this is ignored; a state has one label and one colour"
                                                          : quote(word.text) +
                                                                " is no colour; write one such as "
                                                                "\"#88cc88\" or \"red\"");
            }
        }
    }

    const LoadContext& context_;
    const language::Reporter& reporter_;
    CellSpaceModel& space_;
    /// The states of all the space's ports and attributes so far.
    std::map<std::string, double> known_;
};

}  // namespace

void readStates(const language::Section& section, const LoadContext& context, CellSpaceModel& space) {
    StatesReader reader(context, space);
    for (const language::Entry* entry : section.findAll("states")) {
        reader.read(*entry);
    }
}

}  // namespace tessera::model
