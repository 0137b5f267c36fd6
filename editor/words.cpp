#include "editor/words.h"

#include <algorithm>

#include "engine/base/text.h"

namespace tessera::editor {

using language::Symbol;

bool isNamePart(char c) {
    return isLetter(c) || isDigit(c);
}

std::size_t nameStart(std::string_view text, std::size_t end) {
    while (end > 0 && isNamePart(text[end - 1])) {
        --end;
    }
    return end;
}

bool opensMacro(std::string_view before) {
    return toLower(before.substr(before.size() - std::min<std::size_t>(before.size(), 7))) == "#macro(";
}

const model::KeyHelp* findKey(std::string_view key, std::span<const model::KeyHelp> keys) {
    const auto found =
        std::ranges::find(keys, toLower(key), [](const model::KeyHelp& each) { return toLower(each.key); });
    return found != keys.end() ? &*found : nullptr;
}

const Symbol* findSymbol(const Symbols& symbols, Symbol::Kind kind, std::string_view name) {
    const auto found = std::ranges::find_if(symbols, [&, lower = toLower(name)](const Symbol& symbol) {
        return symbol.kind == kind && toLower(symbol.name) == lower;
    });
    return found != symbols.end() ? &*found : nullptr;
}

std::string_view tableBefore(std::string_view before) {
    const std::string_view name =
        before.ends_with('.') ? before.substr(0, before.size() - 1).substr(nameStart(before, before.size() - 1)) : "";
    return !name.empty() && isLetter(name[0]) ? name : "";
}

bool Place::hasKey(std::string_view keys) const {
    return std::ranges::count(splitWords(keys), key) > 0;
}

bool Place::isFirstWord() const {
    return trim(since).empty();
}

bool Place::isWithin(char opening, char closing) const {
    return std::ranges::count(since, opening) > std::ranges::count(since, closing);
}

Place placeAfter(std::string_view before) {
    for (std::size_t colon = before.size(); colon-- > 0;) {
        const std::string_view lead =
            before[colon] == ':' && !before.substr(colon).starts_with(":=") ? trim(before.substr(0, colon)) : "";
        if (const std::string_view key = lead.substr(nameStart(lead, lead.size())); !key.empty() && isLetter(key[0])) {
            return {toLower(key), before.substr(colon + 1)};
        }
    }
    return {};
}

}  // namespace tessera::editor
