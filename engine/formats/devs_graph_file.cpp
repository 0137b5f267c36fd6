#include "engine/formats/devs_graph_file.h"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/base/time.h"
#include "engine/formats/devs_graph_expression.h"

namespace tessera::formats {

namespace {

using Line = language::ExpandedText::Line;

/// The steps of translateDevsGraph.
class DevsGraphTranslator {
public:
    DevsGraphTranslator(const language::SourceFile& file, language::Diagnostics& diagnostics)
        : file_(file), diagnostics_(diagnostics) {}

    std::vector<Line> run() && {
        readEntries();
        for (const auto& [key, names] : {std::pair{"in", &inputs_}, {"var", &variables_}}) {
            for (const std::string_view word : wordsOf(key)) {
                names->insert(toLower(word));
            }
        }
        for (const auto& [key, value] : entries_) {
            if (const std::string kind = toLower(key); kind == "int" || kind == "ext") {
                readTransition(value, kind == "ext");
            }
        }
        const std::string_view top = file_.text().substr(0, 0);
        lines_.emplace_back("type : graph", top);
        for (const std::string key : {"in", "out"}) {
            if (const auto words = wordsOf(key); !words.empty()) {
                lines_.emplace_back(fmt::format("{} : {}", key, fmt::join(words, " ")), words[0]);
            }
        }
        writeVariables(top);
        writeStates(top);
        std::ranges::move(transitions_, std::back_inserter(lines_));
        return std::move(lines_);
    }

private:
    [[noreturn]] void refuse(std::string_view part, const std::string& message) const {
        throw language::DiagnosticError(file_.error(part, message));
    }

    void readEntries() {
        for (std::size_t i = 0; i < file_.lineCount(); ++i) {
            const std::string_view line = trim(file_.line(i).substr(0, file_.line(i).find('%')));
            if (line.empty() || line.starts_with('[')) {
                continue;
            }
            const std::size_t colon = line.find(':');
            if (colon == std::string_view::npos || colon == 0) {
                refuse(line, "a line of a DEVS graph is a key, a colon and a value");
            }
            const auto& [key, value] = entries_.emplace_back(trim(line.substr(0, colon)), line.substr(colon + 1));
            std::ranges::copy(splitWords(value), std::back_inserter(words_[toLower(key)]));
        }
    }

    [[nodiscard]] std::span<const std::string_view> wordsOf(const std::string& key) const {
        const auto found = words_.find(key);
        return found != words_.end() ? found->second : std::span<const std::string_view>();
    }

    void writeVariables(std::string_view top) {
        std::string values;
        for (const std::string& name : variables_) {
            const auto words = wordsOf(name);
            const auto value = words.empty() ? 0 : parseNumber(words[0]);
            if (!value) {
                refuse(words[0], fmt::format("the variable {} needs a number as its first value", quote(name)));
            }
            if (words.empty() && std::ranges::count(wordsOf("var"), name, toLower) > 0) {
                diagnostics_.add(file_.warning(*std::ranges::find(wordsOf("var"), name, toLower),
                                               "no line gives this variable a first value, so it starts at 0"));
            }
            values += fmt::format(" {}", value.value_or(0));
        }
        if (!variables_.empty()) {
            lines_.emplace_back(fmt::format("stateVariables : {}", fmt::join(variables_, " ")), top);
            lines_.emplace_back("stateValues :" + values, top);
        }
    }

    void writeStates(std::string_view top) {
        std::vector<std::string_view> states(wordsOf("state").begin(), wordsOf("state").end());
        const std::string_view initial = wordsOf("initial").empty() ? top : wordsOf("initial")[0];
        const auto first = std::ranges::find(states, toLower(initial), toLower);
        if (first == states.end()) {
            refuse(initial, "a DEVS graph needs 'state : NAMES', and one of those as 'initial : NAME'");
        }
        std::rotate(states.begin(), first, first + 1);
        for (const std::string_view state : states) {
            const auto words = wordsOf(toLower(state));
            const auto time = words.empty()                     ? std::nullopt
                              : toLower(words[0]) == "infinite" ? Time::infinity()
                                                                : parseTime(words[0]);
            // As in CD++, a state from which no internal transition leads waits for an input, whatever its time.
            const bool ends = endingStates_.contains(toLower(state));
            if (ends && !time) {
                refuse(words.empty() ? state : words[0],
                       fmt::format("the state {0} needs a time, such as '{1} : 00:00:05:000' or '{1} : infinite'",
                                   quote(state), state));
            }
            const Time lifetime = ends ? time.value_or(Time()) : Time::infinity();
            lines_.emplace_back(fmt::format("state : {} {}", state, lifetime.milliseconds()), state);
        }
    }

    void readTransition(std::string_view text, bool external) {
        DevsGraphExpressions line(file_, text, inputs_, variables_);
        if (const std::size_t at = toLower(text).find("between(");
            at != std::string::npos && !std::exchange(hasBetween_, true)) {
            diagnostics_.add(file_.warning(
                text.substr(at, 1),
                "this is read as Between(value, low, high); no published run confirms that CD++ took that order"));
        }
        const std::string from = line.name();
        const std::string head = from + ' ' + line.name();
        const std::string condition = external ? line.condition() : "";
        const DevsGraphExpressions::Names triggers = line.inputsRead.empty() ? inputs_ : line.inputsRead;
        const std::string actions = readActions(line);
        if (!external && !endingStates_.insert(from).second) {
            diagnostics_.add(file_.warning(
                text, "an earlier internal transition leads from this state, so this one is never taken"));
        }
        for (const std::string& port : external ? triggers : DevsGraphExpressions::Names{""}) {
            transitions_.emplace_back(external
                                          ? fmt::format("external : {} {} {{ {} }}{}", head, port, condition, actions)
                                          : fmt::format("internal : {}{}", head, actions),
                                      text);
        }
    }

    /// Translates a transition's outputs and assignments into a block in braces.
    std::string readActions(DevsGraphExpressions& line) {
        std::vector<std::pair<std::string, std::string>> outputs;
        line.variablesRead.clear();
        bool assigns = false;
        while (!line.isAtEnd() && !(assigns = line.takes('{'))) {
            const std::string port = line.name();
            line.expect('!');
            outputs.emplace_back(port, line.number());
        }
        const DevsGraphExpressions::Names sent = line.variablesRead;
        std::string text;
        bool changesSent = false;
        while (assigns && !line.takes('}')) {
            const std::string variable = line.name();
            line.expect('=');
            text += fmt::format(" ${} := {};", variable, line.number());
            changesSent = changesSent || sent.contains(variable);
            line.takes(';');
        }
        if (!line.isAtEnd()) {
            line.refuse("nothing may follow the actions of a transition");
        }
        // A DEVS graph works out its outputs before its actions, and a state graph after them.
        for (std::size_t i = 0; auto& [port, value] : outputs) {
            if (changesSent) {
                const std::string& kept = *variables_.insert(fmt::format("sent_{}", ++i)).first;
                text.insert(0, fmt::format(" ${} := {};", kept, std::exchange(value, '$' + kept)));
            }
            text += fmt::format(" ~{} := {};", port, value);
        }
        return text.empty() ? "" : " {" + text + " }";
    }

    const language::SourceFile& file_;
    language::Diagnostics& diagnostics_;
    /// Keys and values, as views into the file.
    std::vector<std::pair<std::string_view, std::string_view>> entries_;
    /// The words of all values, by their keys in lower case.
    std::map<std::string, std::vector<std::string_view>> words_;
    DevsGraphExpressions::Names inputs_;
    DevsGraphExpressions::Names variables_;
    DevsGraphExpressions::Names endingStates_;
    bool hasBetween_ = false;
    std::vector<Line> transitions_;
    std::vector<Line> lines_;
};

}  // namespace

std::vector<Line> translateDevsGraph(const language::SourceFile& file, language::Diagnostics& diagnostics) {
    return DevsGraphTranslator(file, diagnostics).run();
}

}  // namespace tessera::formats
