#include "engine/model/data/step_declarations.h"

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/rule_lexer.h"
#include "engine/model/data/declarations.h"
#include "engine/model/data/measure_declarations.h"

namespace tessera::model {
namespace {

using language::Word;

std::string withoutSign(const std::string& name) {
    return name.substr(name.starts_with('~') || name.starts_with('$') ? 1 : 0);
}

/// The index of a variable, or the indices of the elements of an array of variables.
std::vector<std::uint32_t> variablesCalled(const std::string& name, const CellSpaceModel& space) {
    std::vector<std::uint32_t> places;
    for (std::uint32_t variable = 0; variable < space.variables.size(); ++variable) {
        places.insert(places.end(), arrayNameIn(space.variables[variable].name) == name ? 1 : 0, variable);
    }
    return places;
}

void declareLimits(const language::Section& rules, const LoadContext& context, CellSpaceModel& space) {
    const PortFinder finder(space);
    for (const Word& word : rules.words("nonNegative")) {
        for (const std::uint32_t port : finder.find(withoutSign(word.text)).value_or(PortFinder::Found()).places) {
            std::string name = space.ports[port];
            name.insert(arrayNameIn(name).size(), "_limit");
            if (finder.find(name)) {
                context.reporter.error(word.span, "this limit needs the port " + quote(name) + " for itself");
            } else if (space.steps->limits.emplace(port, space.ports.size()).second) {
                space.initialOfPort[space.ports.size()].fill = 1;
                space.ports.push_back(name);
                space.roles.inner.insert(std::string(arrayNameIn(name)));
            }
        }
    }
}

}  // namespace

void declareSteps(const language::Section& section, const LoadContext& context, CellSpaceModel& space) {
    const language::Entry* every = section.find("every");
    if (every == nullptr) {
        return;
    }
    const std::vector<Word> local = section.words("localTransition");
    const language::Section* rules = local.empty() ? nullptr : context.findSection(local[0].text);
    if (!space.semantics.knowsMeasuresAndSteps() || (rules != nullptr && rules->hasRules() && !rules->hasSteps())) {
        context.reporter.warning(
            every->key.span,
            "every is ignored: it is for cells with 'next', 'flux' or 'move', and not with 'rule' or 'derivative'");
        return;
    }
    space.steps = Stepping{declareStepLength(*every, space.name, context)};
    if (rules != nullptr) {
        declareLimits(*rules, context, space);
    }
}

void readInboxes(const language::Section& section, const LoadContext& context, CellSpaceModel& space) {
    static const std::map<std::string, Inbox::Combination> combinations{
        {"sum", Inbox::Combination::Sum}, {"min", Inbox::Combination::Least}, {"max", Inbox::Combination::Greatest}};
    for (const language::Entry* entry : section.findAll("inbox")) {
        const std::string name = entry->words.empty() ? "" : withoutSign(entry->words[0].text);
        if (entry->words.size() != 2 || !language::isPlainName(name) || !combinations.contains(entry->words[1].text)) {
            context.reporter.error(
                entry->key.span,
                "write 'inbox : $name sum', or min or max: that says how the values that arrive together are combined");
            continue;
        }
        if (variablesCalled(name, space).empty()) {
            space.variables.push_back({name, {}});
        }
        for (const std::uint32_t variable : variablesCalled(name, space)) {
            if (std::ranges::count(space.inboxes, variable, &Inbox::variable) > 0) {
                context.reporter.error(entry->words[0].span, quote(name) + " is an inbox already");
            }
            space.variables[variable].initial = {};
            space.variables[variable].initial.fill =
                space.inboxes.emplace_back(Inbox{variable, combinations.at(entry->words[1].text)}).empty();
        }
    }
}

void readCarried(const language::Section& section, const LoadContext& context, const std::set<std::uint32_t>& flowing,
                 std::size_t variables, CellSpaceModel& space) {
    const auto ports = static_cast<std::uint32_t>(space.ports.size());
    std::set<std::uint32_t> carried;
    for (const Word& word : section.words("carries")) {
        std::vector<std::uint32_t> places =
            word.text.starts_with('$')
                ? variablesCalled(word.text.substr(1), space)
                : PortFinder(space).find(withoutSign(word.text)).value_or(PortFinder::Found()).places;
        if (places.empty()) {
            context.reporter.error(word.span,
                                   fmt::format("{} is no port or $variable of [{}]", quote(word.text), space.name));
        }
        std::ranges::for_each(
            places, [&](std::uint32_t place) { carried.insert(word.text.starts_with('$') ? ports + place : place); });
    }
    if (section.find("carries") == nullptr) {
        for (std::uint32_t target = 0; target < ports + variables; ++target) {
            carried.insert(target);
        }
        std::ranges::for_each(flowing, [&](std::uint32_t port) { carried.erase(port); });
        std::ranges::for_each(space.steps->limits, [&](const auto& limit) { carried.erase(limit.second); });
        std::ranges::for_each(space.inboxes, [&](const Inbox& inbox) { carried.erase(ports + inbox.variable); });
    }
    space.steps->carried.assign(carried.begin(), carried.end());
}

}  // namespace tessera::model
