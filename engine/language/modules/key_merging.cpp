#include "engine/language/modules/key_merging.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/modules/module_reader.h"
#include "engine/language/modules/scope_names.h"

namespace tessera::language {
namespace {

constexpr std::string_view keysOfLinking = "use give overlay replace";
constexpr std::string_view keysOfModules = "title input data vector ask place starter variant part offer let function";
/// These keys take one value, which the user of a module is free to choose.
constexpr std::string_view freeKeys =
    "type dim width height lattice border quantum defaultdelaytime localtransition every start relief backdrop marks "
    "arrows cells edges "
    "shapes "
    "initialcellsvalue initialmapvalue initialvariablesvalue";
/// These keys take one value, on which a module's rules rely.
constexpr std::string_view keysOfPhysics = "delay arithmetic dialect tolerance initialvalue";
constexpr std::string_view keysOfUserFirst =
    "rule derivative next move borderflux capacity statevariables statevalues palette";
/// These keys may name attributes without a `~`.
constexpr std::string_view keysOfLayers = "front relief backdrop marks arrows inner palette";

bool isOneOf(const Entry& entry, std::string_view keys) {
    return std::ranges::count(splitWords(keys), entry.key.text) > 0;
}

/// Replaces the key at the start of a word by its linked name.
void relink(Word& word, const std::string& key, const Scope& scope) {
    if (const std::string* linked = scope.find(key); linked != nullptr && !linked->empty()) {
        const std::string name = withoutMark(key);
        word.text.replace(word.text.find(name), name.size(), withoutMark(*linked));
    }
}

/// Returns the entry with linked names, up to its first brace. The parser links the names in expressions.
Entry withLinkedNames(Entry entry, const Scope& scope) {
    if (entry.isRule() || entry.words.empty()) {
        return entry;
    }
    if (entry.key.text == "statevariables") {
        entry.words = joinBracketed(entry.words);
    }
    if (const auto brace = static_cast<std::uint32_t>(entry.words[0].text.find('{'));
        entry.key.text == "attribute" && brace < entry.words[0].text.size()) {
        const Word whole = entry.words[0];
        entry.words[0] = {whole.text.substr(brace), {whole.span.begin + brace, whole.span.end}};
        entry.words.insert(entry.words.begin(),
                           {whole.text.substr(0, brace), {whole.span.begin, whole.span.begin + brace}});
    }
    const std::vector<Word> declared = entry.key.text == "neighborports" ? std::vector<Word>() : keysDeclaredBy(entry);
    for (std::size_t i = 0; i < entry.words.size() && entry.words[i].text.find('{') == std::string::npos; ++i) {
        Word& word = entry.words[i];
        if (i < declared.size()) {
            relink(word, declared[i].text, scope);
        } else if (word.text.find_first_of("$~") == 0) {
            relink(word, std::string(firstToken(word.text).text), scope);
        } else if (isOneOf(entry, keysOfLayers)) {
            relink(word, '~' + word.text, scope);
        }
    }
    return entry;
}

/// The merged lists are paired by position, so each scope has to give a value for each of its variables.
void completeStateValues(const Section& section, std::vector<Entry>& entries, const Reporter& reporter) {
    const std::vector<Word> variables = joinBracketed(section.words("stateVariables"));
    const std::vector<Word> values = joinBracketed(section.words("stateValues"));
    if (values.empty()) {
        for (const Word& variable : variables) {
            entries.push_back({{"statevalues", variable.span}, {{"?", variable.span}}});
        }
    } else if (values.size() != variables.size()) {
        reporter.error(values.front().span.to(values.back().span),
                       fmt::format("expected {} values, one for each state variable, but found {}", variables.size(),
                                   values.size()));
    }
}

std::string textOf(const Entry& entry) {
    std::string text;
    for (const Word& word : entry.words) {
        text.append(text.empty() ? "" : " ").append(word.text);
    }
    return text;
}

bool isNamedNeighbourhood(const Word& word) {
    const std::string name = leadingName(word).text;
    return (name == "moore" || name == "vonneumann") && word.text.find(',') == std::string::npos;
}

/// Sorts the entries of used modules into those that go before their user's own, and those that go after them.
class KeyMerger {
public:
    KeyMerger(const std::vector<Entry>& own, bool isOfModel, const Reporter& reporter)
        : reporter_(reporter), isOfModel_(isOfModel) {
        for (const Entry& entry : own) {
            chosen_.emplace(entry.key.text, &entry);
            namesNeighbourhood_ =
                namesNeighbourhood_ || (entry.key.text == "neighbors" && hasNamedNeighbourhood(entry));
        }
    }

    void add(const Entry& entry, const Module& module) {
        if (isOneOf(entry, keysOfUserFirst)) {
            after.push_back(entry);
        } else if (entry.key.text == "neighbors") {
            addNeighbours(entry);
        } else if (isOneOf(entry, freeKeys) || isOneOf(entry, keysOfPhysics)) {
            addSingle(entry, module);
        } else if (entry.key.text != "attribute") {
            before.push_back(entry);
        }
    }

    std::vector<Entry> before;
    std::vector<Entry> after;

private:
    static bool hasNamedNeighbourhood(const Entry& entry) {
        return std::ranges::any_of(joinBracketed(entry.words), isNamedNeighbourhood);
    }

    /// Offsets add up, but the first named neighbourhood takes the place of the others.
    void addNeighbours(Entry entry) {
        entry.words = joinBracketed(entry.words);
        if (std::exchange(namesNeighbourhood_, namesNeighbourhood_ || hasNamedNeighbourhood(entry))) {
            std::erase_if(entry.words, isNamedNeighbourhood);
        }
        before.push_back(std::move(entry));
    }

    void addSingle(const Entry& entry, const Module& module) {
        const auto [chosen, added] = chosen_.emplace(entry.key.text, &entry);
        if (added) {
            before.push_back(entry);
        } else if (isOneOf(entry, keysOfPhysics) && isOfModel_ && textOf(*chosen->second) != textOf(entry)) {
            reporter_.warning(chosen->second->key.span,
                              fmt::format("this overrides '{} : {}', which the rules of {} are written for",
                                          reporter_.text().text(entry.key.span), textOf(entry), module.name));
        }
    }

    const Reporter& reporter_;
    /// Whether the entries are a model's. A module's author is not warned, and is trusted to know the modules that it
    /// uses.
    bool isOfModel_;
    std::map<std::string, const Entry*> chosen_;
    bool namesNeighbourhood_ = false;
};

}  // namespace

std::vector<Entry> cellKeysOf(const Scope& scope, const Reporter& reporter) {
    std::vector<Entry> entries;
    for (const Entry& entry : scope.module.section.entries) {
        if (!isOneOf(entry, keysOfLinking) && (scope.user == nullptr || !isOneOf(entry, keysOfModules))) {
            entries.push_back(withLinkedNames(entry, scope));
        }
    }
    completeStateValues(scope.module.section, entries, reporter);
    return entries;
}

std::vector<Entry> mergeKeys(const std::vector<Entry>& own, const std::vector<UsedKeys>& used, bool isOfModel,
                             const Reporter& reporter) {
    KeyMerger merger(own, isOfModel, reporter);
    std::multimap<std::uint32_t, const Entry*> placed;
    for (const Entry& entry : own) {
        placed.emplace(entry.key.span.begin, &entry);
    }
    for (const UsedKeys& keys : used) {
        for (const Entry& entry : keys.entries) {
            merger.add(entry, *keys.module);
            if (entry.key.text == "attribute") {
                placed.emplace(keys.readyAt, &entry);
            }
        }
    }
    std::vector<Entry> merged = std::move(merger.before);
    std::ranges::transform(placed, std::back_inserter(merged), [](const auto& each) { return *each.second; });
    std::ranges::move(merger.after, std::back_inserter(merged));
    return merged;
}

}  // namespace tessera::language
