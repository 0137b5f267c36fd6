#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/caption.h"
#include "engine/language/expanded_text.h"

// The outline of a model file: `[sections]` that hold entries of the form `key : words`.
namespace tessera::language {

/// One word of a model file, and where it is written.
struct Word {
    /// The word in lower case. The span leads to the original spelling.
    std::string text;
    Span span;
};

/// One setting in a section, written `key : word word ...`.
struct Entry {
    Word key;
    std::vector<Word> words;
    /// The quoted texts among the words, as they are spelt, each with the number of words before it. Only parameters,
    /// neighborPorts, attributes, states, measures, warnings and the declarations of modules have any.
    std::vector<std::pair<std::size_t, Word>> quoted{};

    /// True if the entry's words are a rule, whose expressions need no braces.
    [[nodiscard]] bool isRule() const {
        return key.text == "rule" || key.text == "derivative" || key.text == "next" || key.text == "move";
    }
    /// The label and the unit that follow the word at `index` or, without an index, that stand anywhere in the entry.
    [[nodiscard]] Caption caption(std::optional<std::size_t> index = {}) const;
};

/// One section of a model file: `[name]` and its entries.
/// Repeated sections are merged, and repeated keys are kept in order.
struct Section {
    Word name;
    std::vector<Entry> entries;

    /// The first entry with this key, in any letter case, or null.
    [[nodiscard]] const Entry* find(std::string_view key) const;
    [[nodiscard]] std::vector<const Entry*> findAll(std::string_view key) const;
    /// The words of all entries with this key.
    [[nodiscard]] std::vector<Word> words(std::string_view key) const;
    /// True if the section has rules for cells that step together: `next`, `flux` or `move`. In `[parameters]`, those
    /// keys are only the names of parameters.
    [[nodiscard]] bool hasSteps() const {
        return name.text != "parameters" &&
               (find("next") != nullptr || find("flux") != nullptr || find("move") != nullptr);
    }
    /// True if the section has rules of any kind.
    [[nodiscard]] bool hasRules() const {
        return find("rule") != nullptr || find("derivative") != nullptr || hasSteps();
    }
};

using Sections = std::map<std::string, Section, std::less<>>;

/// Splits a model into sections, keys and words. Line ends mean nothing here.
Sections parseSections(std::string_view text);
/// Like parseSections(), for text that is appended to a model from the offset `begin` on, such as a module.
Sections parseAppendedSections(std::string_view text, std::uint32_t begin);

/// Joins the words that white space split inside brackets, or just before them: `(1,` `2)` becomes `(1,2)`.
std::vector<Word> joinBracketed(const std::vector<Word>& words);

}  // namespace tessera::language
