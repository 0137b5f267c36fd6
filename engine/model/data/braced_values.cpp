#include "engine/model/data/braced_values.h"

#include <algorithm>
#include <functional>

namespace tessera::model {
namespace {

using language::Entry;
using language::Word;

void addValues(const Entry& entry, std::vector<Entry>& values) {
    std::ptrdiff_t open = 0;
    for (Word word : entry.words) {
        // A brace may follow a port's name without a space.
        if (const std::size_t brace = word.text.find('{'); open <= 0 && brace > 0 && brace != std::string::npos) {
            const std::uint32_t middle = std::min(word.span.begin + static_cast<std::uint32_t>(brace), word.span.end);
            values.push_back({entry.key, {{word.text.substr(0, brace), {word.span.begin, middle}}}});
            word = {word.text.substr(brace), {middle, word.span.end}};
        }
        if (open <= 0) {
            values.push_back({entry.key, {}});
            open = 0;
        }
        open += std::ranges::count(word.text, '{') - std::ranges::count(word.text, '}');
        values.back().words.push_back(std::move(word));
    }
}

}  // namespace

std::vector<Entry> valuesOfKey(const language::Section& section, std::string_view key) {
    std::vector<Entry> values;
    for (const Entry* entry : section.findAll(key)) {
        addValues(*entry, values);
    }
    return values;
}

std::vector<Entry> initialExpressionsOf(const language::Section& section) {
    std::vector<Entry> values;
    for (const Entry& entry : section.entries) {
        if (entry.key.text == "initialvalue" || entry.key.text == "initialportvalue") {
            addValues(entry, values);
        }
    }
    std::erase_if(values, std::not_fn(isBraced));
    return values;
}

}  // namespace tessera::model
