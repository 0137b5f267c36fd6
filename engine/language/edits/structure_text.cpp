#include "engine/language/edits/structure_text.h"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/base/text.h"

namespace tessera::language {

namespace {

constexpr std::array<ComponentKind, 7> kinds{{
    {"State graph", "graph", "", "type : graph\nin : in\nout : out\nstate : idle inf"},
    {"Generator", "generator", "Generator", "distribution : constant\nvalue : 1"},
    {"Queue", "queue", "Queue", "preparation : 00:00:00:100"},
    {"Processor", "processor", "CPU", "distribution : constant\nvalue : 1"},
    {"Transducer", "transducer", "Transducer", "frequency : 00:01:00:000"},
    {"Cell space", "cells", "",
     "type : cell\ndim : (20,20)\narithmetic : standard\nneighbors : vonNeumann(1)\ninitialValue : 0\nin : in\n"
     "link : in in@{0}(10,10)\nlocalTransition : {0}-rules\n\n[{0}-rules]\nrule : {{ max(self, max(n for n)) }} 100 {{ "
     "t }}"},
    {"Coupled model", "group", "",
     "components : {0}-graph\nin : in\nout : out\nlink : in in@{0}-graph\nlink : out@{0}-graph out\n\n"
     "[{0}-graph]\ntype : graph\nin : in\nout : out\nstate : idle inf"},
}};

void checkName(const std::string& name) {
    const auto fits = [](char c) { return isLetter(c) || isDigit(c) || c == '_' || c == '-'; };
    if (name.empty() || !isLetter(name[0]) || !std::ranges::all_of(name, fits)) {
        throw SettingError(quote(name) +
                           " cannot be a name: start with a letter, and use only letters, digits, _ and -");
    }
}

[[noreturn]] void refuse(const std::string& what) {
    throw SettingError(what + " is not written in the model's own file, so change it in the text where it is");
}

/// The component in a link's end such as `port@component(1,2)`, or an empty string for a port of the model itself.
std::string componentIn(const std::string& end) {
    const std::size_t at = end.find('@');
    return at == std::string::npos ? "" : end.substr(at + 1, end.find('(') - at - 1);
}

bool isTransition(const Entry& entry) {
    return entry.key.text == "internal" || entry.key.text == "external";
}

std::string lineOf(const WrittenTransition& transition) {
    const std::string condition(trim(transition.condition));
    std::string assignments(trim(transition.assignments));
    assignments += assignments.empty() || assignments.ends_with(';') ? "" : ";";
    return fmt::format("{} : {} {}{}{}{}", transition.port.empty() ? "internal" : "external", transition.from,
                       transition.to, transition.port.empty() ? "" : ' ' + transition.port,
                       condition.empty() ? "" : " { " + condition + " }",
                       assignments.empty() ? "" : " { " + assignments + " }");
}

std::string stateLine(const std::string& name, const std::string& lifetime) {
    const std::string time = toLower(trim(lifetime));
    if (time.empty()) {
        throw SettingError("a state needs a lifetime in ms, or inf if it waits for an input");
    }
    return time == "inf" || parseNumber(time) ? fmt::format("state : {} {}", name, time)
                                              : fmt::format("state : {} {{ {} }}", name, trim(lifetime));
}

}  // namespace

std::span<const ComponentKind> componentKinds() {
    return kinds;
}

Section StructureText::section(const std::string& name) const {
    std::optional<Section> found = findSection(text_, name);
    if (!found) {
        refuse('[' + name + ']');
    }
    return std::move(*found);
}

std::string StructureText::writtenFrom(const Entry& entry, std::size_t first) const {
    const Span span = first < entry.words.size() ? entry.words[first].span.to(entry.words.back().span) : Span();
    return withoutCommentsAndDirectives(written(span));
}

std::string StructureText::freeName(std::string_view stem) const {
    std::string name(stem);
    for (int number = 2; hasSection(text_, name); ++number) {
        name = fmt::format("{}{}", stem, number);
    }
    return name;
}

void StructureText::checkSectionName(const std::string& name) const {
    checkName(name);
    if (const std::string lower = toLower(name);
        hasSection(text_, lower) || lower == "top" || lower == "parameters" || lower == "measures") {
        throw SettingError("the name " + quote(name) + " is taken");
    }
}

void StructureText::addToList(const std::string& section, const std::string& key, const std::string& word) {
    const Section found = findSection(text_, section).value_or(Section());
    const std::vector<Word> words = found.words(key);
    text_ =
        words.empty() ? addEntry(text_, section, key + " : " + word) : text_.insert(words.back().span.end, ' ' + word);
}

void StructureText::addComponent(const std::string& parent, const ComponentKind& kind, const std::string& name) {
    checkSectionName(name);
    if (trim(text_).empty()) {
        text_ = "[top]\n";
    }
    addToList(parent == "top" ? parent : section(parent).name.text, "components",
              kind.className.empty() ? name : fmt::format("{}@{}", name, kind.className));
    text_ = addEntry(text_, name, fmt::format(fmt::runtime(kind.entries), name));
}

void StructureText::removeEntries(const std::string& name, const std::function<bool(const Entry&)>& goes) {
    Replacements removals;
    for (const Entry& entry : section(name).entries) {
        removals.insert(removals.end(), goes(entry) ? 1 : 0, {extentOf(entry), ""});
    }
    text_ = replaced(text_, removals);
}

void StructureText::takeInGraph(const std::string& graph, const std::string& entries) {
    if (section(graph).find("source") != nullptr) {
        text_ = addEntry(text_, graph, entries);
        removeEntries(graph, [](const Entry& entry) { return entry.key.text == "source"; });
    }
}

void StructureText::removeSection(const std::string& name) {  // NOLINT(misc-no-recursion)
    if (!hasSection(text_, name)) {
        return;
    }
    const std::vector<std::string> inner = wordsOfKey(text_, name, "components");
    removeEntries(name, [](const Entry&) { return true; });
    // A section may be written in several pieces. The blank line before each piece is removed with it.
    while (const std::optional<Section> piece = findSection(text_, name)) {
        const std::size_t begin = text_.rfind('[', piece->name.span.begin);
        const std::size_t end = text_.find(']', begin) + 1;
        text_ = replaced(text_, {{{static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)}, ""}});
        if (begin >= 2 && begin <= text_.size() && text_.compare(begin - 2, 2, "\n\n") == 0) {
            text_.erase(begin - 1, 1);
        }
    }
    for (const std::string& component : inner) {
        removeSection(component.substr(0, component.find('@')));
    }
}

void StructureText::removeComponent(const std::string& parent, const std::string& name) {
    const auto without = [&](const std::string& word) { return word.substr(0, word.find('@')) == name ? "" : word; };
    if (const std::string before = std::exchange(text_, changeWords(text_, parent, "components", without));
        before == text_) {
        refuse(quote(name));
    }
    text_ = changeWords(text_, parent, "select", without);
    removeLinks(parent,
                [&](const auto& from, const auto& to) { return componentIn(from) == name || componentIn(to) == name; });
    // The rules of a cell space are removed with it if they are named after it, as the rules of a new space are.
    if (wordsOfKey(text_, name, "localtransition") == std::vector{name + "-rules"}) {
        removeSection(name + "-rules");
    }
    removeSection(name);
}

void StructureText::renameComponent(const std::string& parent, const std::string& name, const std::string& newName) {
    if (toLower(newName) == name) {
        return;
    }
    checkSectionName(newName);
    Replacements names;
    const auto rename = [&](const Word& word, std::size_t offset) {
        const auto begin = static_cast<std::uint32_t>(word.span.begin + offset);
        names.emplace_back(Span{begin, static_cast<std::uint32_t>(begin + name.size())}, newName);
    };
    for (const auto& [title, each] : parseSections(withoutCommentsAndDirectives(text_))) {
        for (const Entry& entry : each.entries) {
            const bool lists = title == parent && (entry.key.text == "components" || entry.key.text == "select");
            for (const Word& word : entry.words) {
                if (lists && word.text.substr(0, word.text.find('@')) == name) {
                    rename(word, 0);
                } else if (!lists && entry.key.text != "components" && componentIn(word.text) == name) {
                    rename(word, word.text.find('@') + 1);
                }
            }
        }
    }
    if (names.empty()) {
        refuse(quote(name));
    }
    text_ = replaced(text_, names);
    while (const std::optional<Section> piece = findSection(text_, name)) {
        const std::size_t begin = text_.rfind('[', piece->name.span.begin) + 1;
        text_.replace(begin, text_.find(']', begin) - begin, newName);
    }
}

std::vector<std::pair<std::string, std::string>> StructureText::settingsOf(const std::string& name) const {
    const Section found = findSection(text_, name).value_or(Section());
    std::vector<std::pair<std::string, std::string>> settings;
    for (const Entry& entry : found.entries) {
        if (found.findAll(entry.key.text).size() == 1 && entry.quoted.empty() && !entry.words.empty()) {
            settings.emplace_back(written(entry.key.span), writtenFrom(entry, 0));
        }
    }
    return settings;
}

void StructureText::set(const std::string& name, const std::string& key, const std::string& value) {
    const Section found = section(name);
    const Entry* entry = found.find(toLower(key));
    if (entry == nullptr || entry->words.empty()) {
        refuse(quote(key));
    }
    if (trim(value) != writtenFrom(*entry, 0)) {
        text_ = replaced(text_,
                         {{trim(value).empty() ? extentOf(*entry) : entry->words[0].span.to(entry->words.back().span),
                           std::string(trim(value))}});
    }
}

void StructureText::addLink(const std::string& parent, const std::string& from, const std::string& to) {
    if (StructureText(text_).removeLinks(section(parent).name.text,
                                         [&](const auto& a, const auto& b) { return a == from && b == to; })) {
        throw SettingError("those ports are linked already");
    }
    text_ = addEntry(text_, parent, fmt::format("link : {} {}", from, to));
}

bool StructureText::removeLinks(const std::string& parent,
                                const std::function<bool(const std::string&, const std::string&)>& goes) {
    const std::vector<std::string> ends = wordsOfKey(text_, parent, "link");
    std::size_t next = 0;
    const std::string before =
        std::exchange(text_, changeWords(text_, parent, "link", [&](const std::string& end) {
                          const std::size_t first = next++ / 2 * 2;
                          return first + 1 < ends.size() && goes(ends[first], ends[first + 1]) ? "" : end;
                      }));
    return before != text_;
}

void StructureText::removeLink(const std::string& parent, const std::string& from, const std::string& to) {
    if (!removeLinks(parent, [&](const auto& a, const auto& b) { return a == from && b == to; })) {
        refuse("that link");
    }
}

void StructureText::addPort(const std::string& owner, const std::string& side, const std::string& name) {
    checkName(name);
    if (std::ranges::count(section(owner).words(side), toLower(name), &Word::text) > 0) {
        throw SettingError(fmt::format("{} has a port {} already", quote(owner), quote(name)));
    }
    addToList(owner, side, name);
}

void StructureText::removePort(const std::string& parent, const std::string& owner, const std::string& side,
                               const std::string& name) {
    const auto without = [&](const std::string& word) { return word == name ? "" : word; };
    if (const std::string before = std::exchange(text_, changeWords(text_, owner, side, without)); before == text_) {
        refuse("the port " + quote(name));
    }
    const bool isInput = side == "in";
    removeLinks(owner, [&](const auto& from, const auto& to) { return (isInput ? from : to) == name; });
    removeLinks(parent, [&](const auto& from, const auto& to) { return (isInput ? to : from) == name + '@' + owner; });
    removeEntries(owner, [&](const Entry& entry) {
        return isInput && entry.key.text == "external" && entry.words.size() > 2 && entry.words[2].text == name;
    });
}

Entry StructureText::stateEntry(const std::string& graph, const std::string& state) const {
    for (const Entry& entry : section(graph).entries) {
        if (entry.key.text == "state" && !entry.words.empty() && entry.words[0].text == state) {
            return entry;
        }
    }
    refuse("the state " + quote(state));
}

void StructureText::addState(const std::string& graph, const std::string& name, const std::string& lifetime) {
    checkName(name);
    const Section found = section(graph);
    if (std::ranges::any_of(found.findAll("state"), [&](const Entry* entry) {
            return !entry->words.empty() && entry->words[0].text == toLower(name);
        })) {
        throw SettingError(fmt::format("{} has a state {} already", quote(graph), quote(name)));
    }
    text_ = addEntry(text_, graph, stateLine(name, lifetime));
}

std::string StructureText::lifetimeOf(const std::string& graph, const std::string& state) const {
    const std::string time = writtenFrom(stateEntry(graph, state), 1);
    return time.starts_with('{') && time.ends_with('}') ? std::string(trim(time.substr(1, time.size() - 2))) : time;
}

void StructureText::changeState(const std::string& graph, const std::string& state, const std::string& newName,
                                const std::string& lifetime) {
    if (toLower(newName) != state) {
        StructureText(text_).addState(graph, newName, lifetime);  // Only checks the name, on a copy of the text.
    }
    const Entry own = stateEntry(graph, state);
    Replacements changes{trim(lifetime) == lifetimeOf(graph, state)
                             ? std::pair{own.words[0].span, newName}
                             : std::pair{extentOf(own), stateLine(newName, lifetime)}};
    for (const Entry& entry : section(graph).entries) {
        for (std::size_t end = 0; isTransition(entry) && end < std::min<std::size_t>(2, entry.words.size()); ++end) {
            changes.insert(changes.end(), entry.words[end].text == state ? 1 : 0, {entry.words[end].span, newName});
        }
    }
    text_ = replaced(text_, changes);
}

void StructureText::makeInitial(const std::string& graph, const std::string& state) {
    const Span own = extentOf(stateEntry(graph, state));
    // A comment at the end of the state's line moves with the state.
    const std::size_t after = std::min(text_.find_first_not_of(" \t", own.end), text_.size());
    const Span line{own.begin, text_[after] == '%'
                                   ? static_cast<std::uint32_t>(std::min(text_.find('\n', after), text_.size()))
                                   : own.end};
    if (const std::uint32_t first = section(graph).find("state")->key.span.begin; first != own.begin) {
        text_ = replaced(text_, {{line, ""}, {{first, first}, written(line) + '\n'}});
    }
}

void StructureText::removeState(const std::string& graph, const std::string& state) {
    const std::uint32_t own = stateEntry(graph, state).key.span.begin;
    if (section(graph).findAll("state").size() == 1) {
        throw SettingError("a state graph needs at least one state");
    }
    removeEntries(graph, [&](const Entry& entry) {
        return entry.key.span.begin == own || (isTransition(entry) && entry.words.size() >= 2 &&
                                               (entry.words[0].text == state || entry.words[1].text == state));
    });
}

void StructureText::addInputOf(const std::string& graph, const WrittenTransition& transition) {
    if (std::ranges::count(section(graph).words("in"), toLower(transition.port), &Word::text) == 0 &&
        !transition.port.empty()) {
        addPort(graph, "in", transition.port);
    }
}

void StructureText::addTransition(const std::string& graph, const WrittenTransition& transition) {
    addInputOf(graph, transition);
    text_ = addEntry(text_, graph, lineOf(transition));
}

Entry StructureText::transitionEntry(const std::string& graph, std::size_t index, std::size_t count) const {
    std::vector<Entry> entries = section(graph).entries;
    std::erase_if(entries, [](const Entry& entry) {
        return !isTransition(entry) || entry.words.size() < (entry.key.text == "external" ? 3U : 2U);
    });
    if (entries.size() != count || index >= count) {
        refuse("a transition of " + quote(graph));
    }
    return entries[index];
}

WrittenTransition StructureText::transitionOf(const std::string& graph, std::size_t index, std::size_t count) const {
    const Entry entry = transitionEntry(graph, index, count);
    const bool isExternal = entry.key.text == "external";
    WrittenTransition transition{entry.words[0].text, entry.words[1].text, isExternal ? entry.words[2].text : ""};
    const std::string rest = writtenFrom(entry, isExternal ? 3 : 2);
    for (std::size_t open = 0; (open = rest.find_first_not_of(" \t\r\n", open)) != std::string::npos;
         open = rest.find('}', open) + 1) {
        if (rest[open] != '{' || rest.find('}', open) == std::string::npos) {
            refuse("a part of that transition");
        }
        const std::string part = rest.substr(open + 1, rest.find('}', open) - open - 1);
        (part.find(":=") != std::string::npos ? transition.assignments : transition.condition) = trim(part);
    }
    return transition;
}

void StructureText::changeTransition(const std::string& graph, std::size_t index, std::size_t count,
                                     const std::optional<WrittenTransition>& transition) {
    text_ = replaced(text_, {{extentOf(transitionEntry(graph, index, count)), transition ? lineOf(*transition) : ""}});
    if (transition) {
        addInputOf(graph, *transition);
    }
}

}  // namespace tessera::language
