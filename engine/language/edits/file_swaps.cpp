#include "engine/language/edits/file_swaps.h"

#include <ranges>

#include "engine/base/text.h"
#include "engine/language/edits/model_edits.h"
#include "engine/language/sections.h"

namespace tessera::language {

namespace {

/// One place where a text names a file, and the entry that it is in.
struct Naming {
    std::size_t begin;
    Span entry;
};

/// The places where the text names the file, from the last to the first.
std::vector<Naming> namingsOf(std::string_view text, const std::string& name) {
    const std::string bare = toLower(withoutCommentsAndDirectives(std::string(text)));
    const std::string wanted = toLower(name);
    std::vector<Naming> namings;
    for (const auto& [title, section] : parseSections(bare)) {
        for (const Entry& entry : section.entries) {
            for (const Word& word : entry.words) {
                if (bare.compare(word.span.begin, wanted.size(), wanted) == 0 &&
                    std::ranges::count(entry.words, word.span.begin + wanted.size(),
                                       [](const Word& each) { return each.span.end; }) > 0) {
                    const std::uint32_t quotedEnd = entry.quoted.empty() ? 0 : entry.quoted.back().second.span.end;
                    namings.push_back(
                        {word.span.begin, {entry.key.span.begin, std::max(entry.words.back().span.end, quotedEnd)}});
                }
            }
        }
    }
    std::ranges::sort(namings, std::greater(), &Naming::begin);
    return namings;
}

}  // namespace

bool namesFile(std::string_view text, const std::string& name) {
    return !namingsOf(text, name).empty();
}

std::vector<std::string> filesNamedIn(std::string_view text) {
    const std::string bare = withoutCommentsAndDirectives(std::string(text));
    std::vector<std::string> names;
    for (const std::string_view word : splitWords(bare, ":")) {
        const std::size_t dot = word.rfind('.');
        if (dot != std::string_view::npos && dot + 1 < word.size() && isLetter(word[dot + 1]) &&
            std::ranges::count(names, word) == 0) {
            names.emplace_back(word);
        }
    }
    return names;
}

std::string withSwap(std::string text, const FileSwap& swap) {
    for (const auto& [begin, entry] : namingsOf(text, swap.named)) {
        if (toLower(swap.other) == noFile) {
            std::replace_if(&text[entry.begin], &text[entry.end], [](char c) { return c != '\n'; }, ' ');
        } else {
            text.replace(begin, swap.named.size(), swap.other);
        }
    }
    return text;
}

}  // namespace tessera::language
