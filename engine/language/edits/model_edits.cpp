#include "engine/language/edits/model_edits.h"

#include <ranges>
#include <utility>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/sections.h"

namespace tessera::language {

namespace {

/// The end of the last word, label or unit of an entry.
std::size_t endOf(const Entry& entry) {
    return std::max({entry.key.span.end, entry.words.empty() ? 0 : entry.words.back().span.end,
                     entry.quoted.empty() ? 0 : entry.quoted.back().second.span.end});
}

/// The end of all that is written for an entry. That includes its colon, and the uses of macros and the `#` comments
/// in a list, which are not among its words.
std::size_t writtenEndOf(const Entry& entry, const Section& section, const std::string& text) {
    const std::string bare = withoutCommentsAndDirectives(text);
    const std::size_t nextKey = &entry == &section.entries.back() ? bare.size() : (&entry + 1)->key.span.begin;
    std::size_t end = endOf(entry);
    for (std::size_t next = 0; (next = bare.find_first_not_of(" \t\n", end)) < nextKey;) {
        if (bare[next] != ':' && bare[next] != '#') {
            break;
        }
        end = bare[next] == ':' ? next + 1
                                : bare.find_last_not_of(" \t\n", std::min(bare.find('\n', next), nextKey) - 1) + 1;
    }
    return end;
}

/// Erases a stretch with the blanks before it, and its line if nothing else is on that.
void erase(std::string& text, std::size_t begin, std::size_t end) {
    const std::size_t from = begin == 0 ? 0 : text.find_last_not_of(" \t", begin - 1) + 1;
    const std::size_t to = std::min(text.find_first_not_of(" \t", end), text.size());
    const bool wholeLine = (from == 0 || text[from - 1] == '\n') && text[to] == '\n';
    text.erase(from, (wholeLine ? to + 1 : end) - from);
}

}  // namespace

std::string withoutCommentsAndDirectives(std::string text) {
    bool defining = false;
    for (const std::string_view line : split(text, '\n')) {
        defining = defining || startsWithIgnoringCase(trim(line), "#beginmacro");
        const std::size_t kept = defining || startsWithIgnoringCase(trim(line), "#include") ? 0 : commentStart(line);
        defining = defining && !startsWithIgnoringCase(trim(line), "#endmacro");
        std::fill_n(text.data() + (line.data() - text.data()) + kept, line.size() - kept, ' ');
    }
    return text;
}

std::optional<Section> findSection(const std::string& text, const std::string& name) {
    Sections sections = parseSections(withoutCommentsAndDirectives(text));
    const auto found = sections.find(name);
    return found != sections.end() ? std::optional(std::move(found->second)) : std::nullopt;
}

Span extentOf(const Entry& entry) {
    return {entry.key.span.begin, static_cast<std::uint32_t>(endOf(entry))};
}

std::string replaced(std::string text, Replacements replacements) {
    std::ranges::sort(replacements, std::greater(), [](const auto& each) { return each.first.begin; });
    for (const auto& [span, replacement] : replacements) {
        if (replacement.empty()) {
            erase(text, span.begin, span.end);
        } else {
            text.replace(span.begin, span.end - span.begin, replacement);
        }
    }
    return text;
}

std::vector<std::string> wordsOfKey(const std::string& text, const std::string& section, const std::string& key) {
    std::vector<std::string> words;
    for (const Word& word : joinBracketed(findSection(text, section).value_or(Section()).words(key))) {
        words.push_back(word.text);
    }
    return words;
}

bool hasSection(const std::string& text, const std::string& section) {
    return findSection(text, section).has_value();
}

std::string addEntry(std::string text, const std::string& section, const std::string& lines, bool first) {
    const auto found = findSection(text, section);
    if (!found) {
        return text + (text.ends_with('\n') ? "\n[" : "\n\n[") + section + "]\n" + lines + '\n';
    }
    std::size_t at = found->name.span.end;
    if (!first && !found->entries.empty()) {
        const auto same = found->findAll(lines.substr(0, lines.find(' ')));
        const bool oneKey = !same.empty() && lines.find('\n') == std::string::npos;
        at = writtenEndOf(oneKey ? *same.back() : found->entries.back(), *found, text);
    }
    // A comment stays on its line. Any other rest of the line moves to a line after the new ones.
    const std::size_t next = std::min(text.find_first_not_of(" \t", at), text.size());
    if (next == text.size() || text[next] == '%' || text[next] == '\n') {
        return text.insert(std::min(text.find('\n', at), text.size()), '\n' + lines);
    }
    return text.replace(at, next - at, '\n' + lines + '\n');
}

std::string changeWords(std::string text, const std::string& section, const std::string& key,
                        const std::function<std::string(const std::string&)>& change) {
    const Section found = findSection(text, section).value_or(Section());
    Replacements edits;
    for (const Entry* entry : found.findAll(key)) {
        const std::size_t before = edits.size();
        bool anyLeft = entry->words.empty();
        for (const Word& word : joinBracketed(entry->words)) {
            std::string changed = change(word.text);
            anyLeft = anyLeft || !changed.empty();
            if (changed != word.text) {
                edits.emplace_back(word.span, std::move(changed));
            }
        }
        if (!anyLeft) {
            edits.resize(before);
            edits.emplace_back(extentOf(*entry), "");
        }
    }
    return replaced(std::move(text), std::move(edits));
}

std::string withDefaults(std::string text, const std::map<std::string, double>& values) {
    for (const auto& entry : values) {
        bool first = true;
        text = changeWords(std::move(text), "parameters", toLower(entry.first), [&](const std::string& word) {
            return std::exchange(first, false) ? fmt::format("{}", entry.second) : word;
        });
    }
    return text;
}

std::string applyFix(std::string text, const Diagnostic& diagnostic) {
    const Fix& fix = diagnostic.fix;
    if (fix.first) {
        text = changeWords(std::move(text), fix.section, toLower(trim(fix.text.substr(0, fix.text.find(':')))),
                           [](const std::string&) { return std::string(); });
    }
    if (!fix.section.empty()) {
        return addEntry(std::move(text), fix.section, fix.text, fix.first);
    }
    const Location& at = diagnostic.location;
    const auto lines = split(text, '\n');
    const std::string_view located =
        at.line <= std::ssize(lines) ? characterRange(lines[at.line - 1], at.column - 1, at.length) : "";
    for (const std::string_view word : splitWords(located, fix.word == "#" ? "" : "#$~@()[]{}:;,")) {
        if (word == fix.word) {
            return text.replace(word.data() - text.data(), word.size(), fix.text);
        }
    }
    return text;
}

}  // namespace tessera::language
