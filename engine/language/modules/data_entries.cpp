#include "engine/language/modules/data_entries.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/units.h"

namespace tessera::language {

namespace {

ModuleInput* inputNamed(Module& module, const Word& name, const Reporter& reporter) {
    const auto found =
        std::ranges::find(module.inputs, name.text, [](const ModuleInput& input) { return input.name.text; });
    if (found == module.inputs.end()) {
        reporter.error(name.span, "this module has no input " + quote(name.text));
    }
    return found != module.inputs.end() ? &*found : nullptr;
}

/// Reads one fact of a `data` entry. Returns the number of words that it used, or 0 if they start with no fact.
std::size_t takeFact(std::span<const Word> words, InputData& data) {
    const std::string& word = words[0].text;
    const auto numberAt = [&](std::size_t place) {
        return place < words.size() ? parseNumber(words[place].text) : std::nullopt;
    };
    for (const auto& [name, flag] : {std::pair{"amounts", &data.takesAmounts},
                                     {"water", &data.isWater},
                                     {"slope", &data.isSlope},
                                     {"classes", &data.isClasses},
                                     {"linear", &data.isLinear},
                                     {"shared", &data.isShared},
                                     {"ends", &data.linksEnds},
                                     {"filled", &data.fillsVoids}}) {
        if (word == name) {
            *flag = true;
            return 1;
        }
    }
    if (word == "called") {
        std::ranges::transform(words.subspan(1), std::back_inserter(data.names), &Word::text);
        return words.size();
    }
    if (word == "except") {
        while (const auto code = numberAt(data.emptyClasses.size() + 1)) {
            data.emptyClasses.push_back(*code);
        }
        return data.emptyClasses.size() + 1;
    }
    if (word == "of" && words.size() > 1) {
        data.classTable = words[1].text;
    } else if (word == "missing" && numberAt(1)) {
        data.missing = numberAt(1);
    } else if (word == "at" && numberAt(1) > 0) {
        data.height = numberAt(1);
    } else if (word == "power" && numberAt(1)) {
        data.power = numberAt(1).value_or(0);
    } else {
        return 0;
    }
    return 2;
}

void readData(const Entry& entry, Module& module, const Reporter& reporter) {
    ModuleInput* input = entry.words.empty() ? nullptr : inputNamed(module, entry.words[0], reporter);
    std::size_t next = 1;
    for (std::size_t taken = 1; input != nullptr && taken > 0 && next < entry.words.size(); next += taken) {
        taken = takeFact(std::span(entry.words).subspan(next), input->data);
    }
    if (entry.words.empty() || (input != nullptr && next < entry.words.size())) {
        reporter.error(entry.words.empty() ? entry.key.span : entry.words[next].span,
                       "write 'data : INPUT [missing VALUE] [amounts] [water] [slope] [linear] [shared] [ends] "
                       "[filled] [at METRES power P] [classes [of "
                       "TABLE] [except CODE ...]] [called NAME ...]'");
    }
}

void readVector(const Entry& entry, Module& module, const Reporter& reporter) {
    const std::vector<Word>& words = entry.words;
    const auto pairs = std::span(words).subspan(std::min<std::size_t>(3, words.size()));
    if (words.size() < 2 || (words.size() > 2 && words[2].text != "called") ||
        !std::ranges::all_of(pairs, [](const Word& word) { return split(word.text, ',').size() == 2; })) {
        reporter.error(entry.key.span,
                       "write 'vector : EAST NORTH called u,v ...' or 'vector : SPEED FROM called u,v ...'");
        return;
    }
    ModuleInput* first = inputNamed(module, words[0], reporter);
    ModuleInput* second = inputNamed(module, words[1], reporter);
    if (first == nullptr || second == nullptr) {
        return;
    }
    const bool isPolar = second->caption.unit != first->caption.unit && isAngle(second->caption.unit);
    first->data.role = isPolar ? InputData::Role::Length : InputData::Role::East;
    second->data.role = isPolar ? InputData::Role::From : InputData::Role::North;
    first->data.partner = second->name.text;
    second->data.partner = first->name.text;
    for (const Word& word : pairs) {
        const auto names = split(word.text, ',');
        first->data.components.emplace_back(names[0], names[1]);
    }
    second->data.components = first->data.components;
}

}  // namespace

void readDataEntries(Module& module, const Reporter& reporter) {
    for (const Entry* entry : module.section.findAll("data")) {
        readData(*entry, module, reporter);
    }
    for (const Entry* entry : module.section.findAll("vector")) {
        readVector(*entry, module, reporter);
    }
}

}  // namespace tessera::language
