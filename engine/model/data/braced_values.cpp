#include "engine/model/data/braced_values.h"

#include <algorithm>
#include <functional>
#include <ranges>

#include <fmt/format.h>
#include <fmt/ranges.h>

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
        open += std::ranges::count_if(word.text, [](char c) { return c == '{' || c == '['; }) -
                std::ranges::count_if(word.text, [](char c) { return c == '}' || c == ']'; });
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

std::optional<std::vector<Word>> itemsOf(const std::vector<Word>& array, const ArraySizes& sizes) {
    std::vector<Word> items;
    // The array's brackets and commas without its items, which have to match the shape.
    std::string outline;
    for (const Word& word : array) {
        for (std::size_t at = 0; at < word.text.size();) {
            const std::size_t length = std::min(word.text.find_first_of("[],", at), word.text.size()) - at;
            if (length > 0) {
                const std::uint32_t begin =
                    std::min(word.span.begin + static_cast<std::uint32_t>(at), word.span.end - 1);
                items.push_back({word.text.substr(at, length),
                                 {begin, std::min(begin + static_cast<std::uint32_t>(length), word.span.end)}});
            }
            outline += length > 0 ? 'x' : word.text[at];
            at += std::max<std::size_t>(length, 1);
        }
    }
    std::string wanted = "x";
    for (const int size : std::views::reverse(sizes)) {
        wanted = fmt::format("[{}]", fmt::join(std::vector(size, wanted), ","));
    }
    return outline == wanted ? std::optional(items) : std::nullopt;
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
