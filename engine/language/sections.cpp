#include "engine/language/sections.h"

#include <algorithm>

#include "engine/base/text.h"
#include "engine/language/data_source.h"

namespace tessera::language {
namespace {

int bracketBalance(std::string_view text, std::string_view opening, std::string_view closing) {
    int balance = 0;
    for (const char c : text) {
        balance +=
            (opening.find(c) != std::string_view::npos ? 1 : 0) - (closing.find(c) != std::string_view::npos ? 1 : 0);
    }
    return balance;
}

/// Walks through a model's text and sorts its words into sections and entries.
class SectionParser {
public:
    explicit SectionParser(std::string_view text) : text_(text) {}
    SectionParser(std::string_view text, std::uint32_t moduleBegin) : text_(text), at_(moduleBegin), inModule_(true) {}

    Sections run() && {
        for (skipSpace(); at_ < text_.size(); skipSpace()) {
            if (atKeyColon()) {
                ++at_;
                continue;
            }
            if (takeQuoted()) {
                continue;
            }
            Word word = takeWord();
            skipSpace();
            if (opensSection(word)) {
                openSection(word);
            } else if (atKeyColon() && !std::ranges::all_of(word.text, isDigit)) {
                openEntry(std::move(word));
            } else {
                addWord(std::move(word));
            }
        }
        return std::move(sections_);
    }

private:
    void skipSpace() {
        while (at_ < text_.size() && isSpace(text_[at_])) {
            ++at_;
        }
    }

    [[nodiscard]] bool atKeyColon() const { return text_.substr(at_).starts_with(':') && !atAssignment(); }
    [[nodiscard]] bool atAssignment() const { return text_.substr(at_).starts_with(":="); }

    /// Programs that write models may leave out the line end between the last link and the next section.
    [[nodiscard]] bool atHeaderAfterLink() const {
        return text_[at_] == '[' && key_.text == "link" && at_ + 1 < text_.size() && isLetter(text_[at_ + 1]);
    }

    /// True if the current entry can have a label because it declares something in a module, or is a `give` to a
    /// module.
    [[nodiscard]] bool labelsForModule() const {
        return (inModule_ && (key_.text == "title" || key_.text == "input" || key_.text == "ask" ||
                              key_.text == "place" || key_.text == "variant")) ||
               (key_.text == "give" && section_->find("use") != nullptr);
    }

    /// True where a name or a unit of a file's data comes next, which is one word even if it stands in quotes.
    [[nodiscard]] bool expectsDataWord() const {
        if (entry_ == nullptr ||
            std::ranges::count(splitWords("give overlay attribute initialraster zoneraster series zone region"),
                               key_.text) == 0) {
            return false;
        }
        // The first word is a name that the model declares, and the second is a file.
        const std::vector<Word>& words = entry_->words;
        const std::size_t least = key_.text.ends_with("raster") ? 2 : 3;
        return (words.size() >= least && takesQuotedWord(words.back().text)) ||
               (words.size() > least && words[words.size() - 2].text == "where");
    }

    bool takeQuoted() {
        const auto length = static_cast<std::uint32_t>(quotedLength(text_.substr(at_)));
        if (length > 0 && expectsDataWord()) {
            entry_->words.push_back({toLower(text_.substr(at_, length)), {at_, at_ + length}});
            at_ += length;
            return true;
        }
        if (length == 0 || entry_ == nullptr ||
            (!labelsForModule() && section_->name.text != "parameters" && key_.text != "neighborports" &&
             key_.text != "attribute" && key_.text != "states" && key_.text != "measure" && key_.text != "warning")) {
            return false;
        }
        entry_->quoted.emplace_back(entry_->words.size(),
                                    Word{std::string(text_.substr(at_ + 1, length - 2)), {at_, at_ + length}});
        at_ += length;
        return true;
    }

    /// The distance to the closing quote if a quoted name starts here, in an entry that may name cells of a graph; else
    /// 0.
    [[nodiscard]] std::uint32_t quotedNameLength() const {
        const bool names = text_[at_] == '"' && (key_.text == "zone" || key_.text == "region" || key_.text == "link" ||
                                                 key_.text == "portintransition" || key_.text == "initialrange" ||
                                                 key_.text == "cells" || key_.text == "edges" || key_.text == "shapes");
        const std::size_t close = names ? text_.find_first_of("\"\n", at_ + 1) : std::string_view::npos;
        return close != std::string_view::npos && text_[close] == '"' ? static_cast<std::uint32_t>(close - at_) : 0;
    }

    Word takeWord() {
        const std::uint32_t begin = at_;
        if (atAssignment()) {
            at_ += 2;
        } else {
            // A colon after nothing but digits and colons belongs to a time.
            bool time = true;
            for (; at_ < text_.size() && !isSpace(text_[at_]) && !(at_ > begin && atHeaderAfterLink()) &&
                   (text_[at_] != ':' || (time && !atAssignment()));
                 ++at_) {
                time = time && (isDigit(text_[at_]) || text_[at_] == ':');
                at_ += quotedNameLength();
            }
        }
        return {toLower(text_.substr(begin, at_ - begin)), {begin, at_}};
    }

    /// True for a word that starts an array, or a row of one, among the values of a key that takes arrays.
    [[nodiscard]] bool startsArray(const Word& word) const {
        if (entry_ == nullptr ||
            std::ranges::count(splitWords("initialportvalue initialrange statevalues"), key_.text) == 0) {
            return false;
        }
        const std::string_view rest = text_.substr(word.span.begin + 1);
        const std::size_t end = rest.find_first_of("[],:");
        return end != std::string_view::npos && rest[end] != ':' &&
               (rest[end] != ']' || (parseNumber(trim(rest.substr(0, end))) && text_[word.span.begin - 1] != '\n'));
    }

    /// True if the word starts a section header. Arrays and tuples start with `[` too, but only in braces or initial
    /// values.
    [[nodiscard]] bool opensSection(const Word& word) const {
        if (!word.text.starts_with('[')) {
            return false;
        }
        if (braces_ > 0) {
            // A name in brackets at the start of a line is a header, even after a brace that was never closed.
            return word.text.size() > 2 && isLetter(word.text[1]) && word.text.ends_with(']') &&
                   word.text.find_first_of("(,") == std::string::npos && text_[word.span.begin - 1] == '\n';
        }
        const bool afterInitialValue = entry_ != nullptr && entry_->key.text == "initialvalue" && entry_->words.empty();
        // `[3]` is a neighbour, unless it starts a line.
        const bool numbered = entry_ != nullptr && word.text.size() > 1 && isDigit(word.text[1]) &&
                              text_[word.span.begin - 1] != '\n' &&
                              (entry_->key.text == "neighbors" || entry_->isRule());
        return !afterInitialValue && !numbered && !startsArray(word);
    }

    void openSection(Word word) {
        // A header with spaces, such as `[ name ]`, is split into several words.
        while (!word.text.ends_with(']') && at_ < text_.size() && !atKeyColon() &&
               text_.substr(word.span.end, at_ - word.span.end).find('\n') == std::string_view::npos) {
            const Word next = takeWord();
            word = {word.text + next.text, word.span.to(next.span)};
            skipSpace();
        }
        word.text = word.text.substr(1, word.text.find(']') - 1);
        section_ = &sections_.try_emplace(word.text, Section{word, {}}).first->second;
        entry_ = nullptr;
        braces_ = 0;
    }

    void openEntry(Word key) {
        key_ = std::move(key);
        braces_ = 0;
        commentEnd_ = 0;
        entry_ = section_ != nullptr ? &section_->entries.emplace_back(Entry{key_, {}}) : nullptr;
    }

    /// Early models have `#` comments among their lists. As in CD++, a key in such a line still counts.
    bool isComment(const Word& word) {
        const bool list = key_.text == "link" || key_.text == "components" || key_.text == "neighbors";
        if (list && word.text.starts_with('#') && word.span.begin >= commentEnd_) {
            commentEnd_ = text_.find('\n', word.span.begin);
        }
        return word.span.begin < commentEnd_;
    }

    void addWord(Word word) {
        if (entry_ == nullptr && !key_.text.empty()) {
            openEntry({key_.text, word.span});  // As in CD++, the current key outlives a section header.
        }
        if (isComment(word)) {
            return;
        }
        braces_ += bracketBalance(word.text, "{", "}");
        if (entry_ != nullptr) {
            entry_->words.push_back(std::move(word));
        }
    }

    std::string_view text_;
    std::uint32_t at_ = 0;
    bool inModule_ = false;
    Sections sections_;
    Section* section_ = nullptr;
    Entry* entry_ = nullptr;
    Word key_;
    int braces_ = 0;
    std::size_t commentEnd_ = 0;
};

}  // namespace

Caption Entry::caption(std::optional<std::size_t> index) const {
    std::vector<std::string> texts;
    for (const auto& [before, word] : quoted) {
        if (!index || before == *index + 1) {
            texts.push_back(word.text);
        }
    }
    texts.resize(2);
    return {texts[0], texts[1]};
}

const Entry* Section::find(std::string_view key) const {
    const auto found = findAll(key);
    return found.empty() ? nullptr : found.front();
}

std::vector<const Entry*> Section::findAll(std::string_view key) const {
    const std::string lower = toLower(key);
    std::vector<const Entry*> found;
    for (const Entry& entry : entries) {
        if (entry.key.text == lower) {
            found.push_back(&entry);
        }
    }
    return found;
}

std::vector<Word> Section::words(std::string_view key) const {
    std::vector<Word> all;
    for (const Entry* entry : findAll(key)) {
        all.insert(all.end(), entry->words.begin(), entry->words.end());
    }
    return all;
}

Sections parseSections(std::string_view text) {
    return SectionParser(text).run();
}

Sections parseAppendedSections(std::string_view text, std::uint32_t begin) {
    return SectionParser(text, begin).run();
}

std::vector<Word> joinBracketed(const std::vector<Word>& words) {
    std::vector<Word> joined;
    int open = 0;
    for (const Word& word : words) {
        const bool afterName = !joined.empty() && word.text.starts_with('(') && isLetter(joined.back().text.front()) &&
                               joined.back().text.find('(') == std::string::npos;
        if (open > 0 || afterName) {
            joined.back().text += word.text;
            joined.back().span.end = word.span.end;
        } else {
            joined.push_back(word);
        }
        open = std::max(0, open + bracketBalance(word.text, "([", ")]"));
    }
    return joined;
}

}  // namespace tessera::language
