#include "engine/language/parameters.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/time.h"
#include "engine/language/expression_parser.h"

namespace tessera::language {
namespace {

constexpr std::string_view keysOfNumbers =
    "dim width height initialvalue initialrow initialrange initialportvalue statevalues defaultdelaytime quantum "
    "tolerance value "
    "mean deviation "
    "degreesfreedom initial increment x0 dqrel dqmin gain";
/// These keys also hold names of sections and ports, so only their coordinates are substituted.
constexpr std::string_view keysOfCells = "zone region link portintransition neighbors";

bool isAmong(std::string_view key, std::string_view keys) {
    return std::ranges::count(splitWords(keys), key) > 0;
}

void substitute(const Parameters& parameters, Entry& entry, bool onlyInBrackets) {
    bool inBrackets = false;
    // An expression in braces resolves names itself, and the first word of initialPortValue is a port.
    const bool hasExpressions = entry.key.text == "initialvalue" || entry.key.text == "initialportvalue";
    bool inBraces = hasExpressions && !entry.words.empty() && entry.key.text == "initialportvalue" &&
                    entry.words[0].text.find('{') != std::string::npos && !entry.words[0].text.ends_with('}');
    for (Word& word :
         std::span(entry.words).subspan(entry.key.text == "initialportvalue" && !entry.words.empty() ? 1 : 0)) {
        std::string replaced;
        for (std::string_view rest = word.text; !rest.empty();) {
            const std::string_view token = firstToken(rest).text;
            inBraces = hasExpressions && (token == "{" || (inBraces && token != "}"));
            const auto parameter =
                !inBraces && (inBrackets || !onlyInBrackets) ? parameters.find(token) : parameters.end();
            replaced += parameter != parameters.end() ? fmt::format("{}", parameter->second.value) : std::string(token);
            inBrackets = token == "(" || (inBrackets && token != ")");
            rest.remove_prefix(token.size());
        }
        word.text = replaced;
    }
}

/// True if a parameter cannot have this name. A function with arguments leaves its bare name free, but a constant or a
/// function such as `time` does not.
bool isTaken(std::string_view name) {
    const Function* function = findFunction(name);
    return ExpressionParser::knows(name) && (function == nullptr || function->parameters.empty() || name == "f");
}

}  // namespace

Parameters readParameters(const Sections& sections, const Reporter& reporter) {
    Parameters parameters;
    const auto section = sections.find("parameters");
    // `[parameters]` means nothing to CD++, so a model may use that name for a component or for rules.
    if (section == sections.end() || section->second.find("rule") != nullptr ||
        section->second.find("type") != nullptr || section->second.find("components") != nullptr) {
        return parameters;
    }
    for (const Entry& entry : section->second.entries) {
        const Word& name = entry.key;
        std::vector<double> numbers;
        for (const Word& word : entry.words) {
            numbers.push_back(parseNumberOrDuration(word.text).value_or(std::numeric_limits<double>::quiet_NaN()));
        }
        const bool ranged = numbers.size() == 3;
        if (!isPlainName(name.text)) {
            reporter.warning(name.span, quote(name.text) + " cannot name a parameter: it is not a plain word");
        } else if (isTaken(name.text)) {
            reporter.warning(name.span, quote(name.text) +
                                            " cannot name a parameter: it is built in, and rules get the "
                                            "built-in value; give the parameter another name");
        } else if ((numbers.size() != 1 && !ranged) ||
                   std::ranges::any_of(numbers, [](double x) { return std::isnan(x); })) {
            reporter.warning(name.span,
                             "this parameter is ignored; write 'name : default' or 'name : default least greatest'");
        } else if (ranged && (numbers[0] < numbers[1] || numbers[0] > numbers[2])) {
            reporter.error(name.span, "the default of " + quote(name.text) + " lies outside its range");
        } else if (!parameters
                        .emplace(name.text, ranged ? Parameter{name.span, numbers[0], numbers[1], numbers[2]}
                                                   : Parameter{name.span, numbers[0]})
                        .second) {
            reporter.warning(name.span, quote(name.text) + " is a parameter already; the first one counts");
        } else {
            parameters[name.text].caption = entry.caption();
        }
    }
    return parameters;
}

void substituteParameters(const Parameters& parameters, Sections& sections) {
    for (auto& [name, section] : sections) {
        for (std::size_t i = 0; !parameters.empty() && i < section.entries.size(); ++i) {
            Entry& entry = section.entries[i];
            if (const bool ofCells = isAmong(entry.key.text, keysOfCells);
                ofCells || isAmong(entry.key.text, keysOfNumbers)) {
                substitute(parameters, entry, ofCells);
            }
        }
    }
}

}  // namespace tessera::language
