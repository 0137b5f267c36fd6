#include "engine/model/components/wiring.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/model/components/atomic_builder.h"
#include "engine/model/geometry/geometry_reader.h"

namespace tessera::model {
namespace {

using language::Word;

Direction opposite(Direction direction) {
    return direction == Direction::In ? Direction::Out : Direction::In;
}

std::string_view adjective(Direction direction) {
    return direction == Direction::In ? "input" : "output";
}

std::string portPart(const Word& word) {
    return word.text.substr(0, word.text.find('@'));
}

}  // namespace

PortId Wiring::port(ComponentId owner, std::optional<CellIndex> cell, const std::string& name, Direction direction) {
    const auto [entry, added] = ids_.try_emplace({owner, direction, cell, name}, model_.ports.size());
    if (added) {
        model_.ports.push_back({owner, cell, name, direction});
        if (!cell) {
            model_.components[owner].ports.push_back(entry->second);
        }
    }
    return entry->second;
}

void Wiring::declarePorts(ComponentId owner, const language::Section& section) {
    for (const Direction direction : {Direction::In, Direction::Out}) {
        for (const Word& name : section.words(direction == Direction::In ? "in" : "out")) {
            port(owner, std::nullopt, name.text, direction);
        }
    }
}

void Wiring::addLinks(ComponentId owner, const language::Section& section) {
    const std::vector<Word> words = language::joinBracketed(section.words("link"));
    if (words.size() % 2 != 0) {
        // One missing word puts all later pairs out of step, so blame the entry that has it.
        for (const language::Entry* entry : section.findAll("link")) {
            if (language::joinBracketed(entry->words).size() % 2 != 0) {
                context_.reporter.error(entry->key.span,
                                        "a link is a source and a destination, such as 'link : out@a in@b'");
            }
        }
        return;
    }
    for (std::size_t i = 0; i < words.size(); i += 2) {
        const std::vector<PortId> sources = endpoints(owner, words[i], Direction::Out);
        const std::vector<PortId> destinations = endpoints(owner, words[i + 1], Direction::In);
        if (sources.size() > 1 && destinations.size() > 1) {
            context_.reporter.error(words[i].span, "only one end of a link may be a range of cells");
            continue;
        }
        for (const PortId source : sources) {
            for (const PortId destination : destinations) {
                if (links_.emplace(std::pair(source, destination), words[i].span).second) {
                    model_.ports[source].targets.push_back(destination);
                }
            }
        }
    }
}

std::vector<PortId> Wiring::endpoints(ComponentId owner, const Word& word, Direction direction) {
    const auto at = word.text.find('@');
    const std::string name = at == std::string::npos ? model_.components[owner].name : word.text.substr(at + 1);
    if (name == model_.components[owner].name) {
        return declaredPort(owner, word, opposite(direction));
    }
    if (model_.components[owner].kind == Component::Kind::CellSpace) {
        std::vector<PortId> ports;
        for (const CellIndex cell : cellsOf(owner, word)) {
            ports.push_back(port(owner, cell, portPart(word), direction));
        }
        return ports;
    }
    while (components_.size() < model_.components.size()) {
        const Component& next = model_.components[components_.size()];
        components_.emplace(std::pair{next.parent, next.name}, components_.size());
    }
    if (const auto child = components_.find({owner, name}); child != components_.end()) {
        return declaredPort(child->second, word, direction);
    }
    if (!ignored_.contains(name) && context_.reporter.diagnostics().accepts(language::Severity::Error)) {
        std::vector<std::string> children;
        for (const Component& component : model_.components) {
            children.insert(children.end(), component.parent == owner ? 1 : 0, component.name);
        }
        context_.reporter.error(
            word.span, fmt::format("{} is not a component of [{}]{}", quote(name), model_.components[owner].name,
                                   name.ends_with(')') ? "; cells are linked in their cell model's section"
                                                       : suggestion(name, children)));
    }
    return {};
}

std::vector<PortId> Wiring::declaredPort(ComponentId component, const Word& word, Direction direction) {
    const std::string name = portPart(word);
    if (const auto found = ids_.find({component, direction, std::nullopt, name}); found != ids_.end()) {
        return {found->second};
    }
    const bool backwards = ids_.contains({component, opposite(direction), std::nullopt, name});
    const Component& owner = model_.components[component];
    const bool atomic = owner.kind == Component::Kind::Atomic;
    const auto* fromPlugin = atomic ? std::get_if<PluginModel>(&model_.atomics[owner.index]) : nullptr;
    // CD++ looks for a port in both of a model's lists.
    if (backwards && (!atomic || (fromPlugin != nullptr && fromPlugin->atomicClass->isFromCdpp()))) {
        context_.reporter.warning(
            word.span, fmt::format("[{}] declares {} as an {}; as in CD++, it serves as an {} too",
                                   model_.components[component].name, quote(name), adjective(opposite(direction)),
                                   adjective(direction)));
        return {port(component, std::nullopt, name, direction)};
    }
    std::string advice =
        backwards ? "; a link names its source first" : suggestion(name, portNames(component, direction, false));
    if (advice.empty() && atomic && fromPlugin == nullptr &&
        !std::holds_alternative<GraphModel>(model_.atomics[owner.index])) {
        advice = fmt::format(". Its class is the built-in one. {}", howToBringAClass);
    }
    context_.reporter.error(
        word.span, fmt::format("[{}] has no {} port {}{}", owner.name, adjective(direction), quote(name), advice));
    return {};
}

std::vector<CellIndex> Wiring::cellsOf(ComponentId space, const Word& word) const {
    constexpr double mostCells = 4e6;
    const CellSpaceModel& cells = model_.spaces[model_.components[space].index];
    const auto open = word.text.find('(');
    if (cells.lattice.graph() != nullptr && open != std::string::npos && word.text.find('@') < open) {
        const auto skipped = static_cast<std::uint32_t>(
            std::min<std::size_t>(context_.reporter.text().text(word.span).find('('), word.span.end - word.span.begin));
        std::vector<CellIndex> indices;
        for (const Box& cell :
             namedCells({word.span.begin + skipped, word.span.end}, cells.lattice, context_.reporter)) {
            indices.push_back(cells.shape.indexOf(cell.first));
        }
        return indices;
    }
    const auto box =
        open != std::string::npos && word.text.find('@') < open ? parseBox(word.text.substr(open)) : std::nullopt;
    if (!box) {
        context_.reporter.error(word.span, fmt::format("expected a cell's port, such as in@{}", cells.cellName({0})));
        return {};
    }
    for (const Coordinates& corner : {box->first, box->last}) {
        if (!cells.shape.contains(corner)) {
            context_.reporter.error(word.span,
                                    fmt::format("there is no cell {} in a space of {}", formatCoordinates(corner),
                                                formatCoordinates(cells.shape.sizes())));
            return {};
        }
    }
    if (box->cellCount() > mostCells) {
        context_.reporter.error(word.span, "a link may reach at most 4 million cells");
        return {};
    }
    constexpr double bytesOfLink = 400;
    if (!context_.claim(word.span, bytesOfLink * box->cellCount())) {
        return {};
    }
    std::vector<CellIndex> indices;
    forEachCell(*box, [&](const Coordinates& cell) { indices.push_back(cells.shape.indexOf(cell)); });
    return indices;
}

std::vector<std::string> Wiring::portNames(ComponentId component, Direction direction, bool ofCells) const {
    std::set<std::string> names;
    for (const Port& port : model_.ports) {
        if (port.owner == component && port.direction == direction && port.cell.has_value() == ofCells) {
            names.insert(port.name);
        }
    }
    return {names.begin(), names.end()};
}

void Wiring::attachInputFunctions(ComponentId space, const std::vector<InputFunction>& functions) {
    for (const InputFunction& function : functions) {
        for (const CellIndex cell : cellsOf(space, function.port)) {
            if (const auto found = ids_.find({space, Direction::In, cell, portPart(function.port)});
                found != ids_.end()) {
                model_.ports[found->second].transition = function.ruleList;
            } else {
                context_.reporter.warning(function.port.span, "no link leads to this port, so its rules never run");
            }
        }
    }
}

void Wiring::checkPortsOfRules(ComponentId space) const {
    using Form = language::Function::Form;
    const CellSpaceModel& cells = model_.spaces[model_.components[space].index];
    const std::vector<std::string> inputs = portNames(space, Direction::In, true);
    const std::vector<std::string> outputs = portNames(space, Direction::Out, true);
    std::set<std::string> sent;
    const auto check = [&](const Term& call) {
        const Form form = call.function != nullptr ? call.function->form : Form::Pure;
        if ((form != Form::Send && form != Form::PortValue) || call.text == Term::thisPort) {
            return;
        }
        const std::string& name = cells.texts[call.text];
        if (form == Form::Send) {
            sent.insert(name);
        }
        const std::vector<std::string>& linked = form == Form::Send ? outputs : inputs;
        if (std::ranges::find(linked, name) == linked.end()) {
            context_.reporter.warning(
                call.span, fmt::format("no cell of [{}] has a linked {} port {}{}", cells.name,
                                       adjective(form == Form::Send ? Direction::Out : Direction::In), quote(name),
                                       suggestion(name, linked)));
        }
    };
    for (const RuleList& list : cells.ruleLists) {
        forEachTerm(list, check);
    }
    for (const auto& [link, span] : links_) {
        const Port& from = model_.ports[link.first];
        if (from.owner == space && from.cell && from.name != "out" && std::ranges::count(cells.ports, from.name) > 0 &&
            sent.insert(from.name).second) {
            context_.reporter.warning(span, fmt::format("nothing passes this link, since no rule sends on {0}; to link "
                                                        "the neighbour port, write 'out_{1}'",
                                                        quote(from.name), from.name));
        }
    }
}

void Wiring::checkForLoops() const {
    // Peel off the ports that nothing leads to. What remains lies on a loop or behind one.
    std::vector<std::size_t> incoming(model_.ports.size());
    for (const auto& [link, span] : links_) {
        ++incoming[link.second];
    }
    std::vector<PortId> free;
    for (PortId id = 0; id < incoming.size(); ++id) {
        if (incoming[id] == 0) {
            free.push_back(id);
        }
    }
    while (!free.empty()) {
        const PortId id = free.back();
        free.pop_back();
        for (const PortId target : model_.ports[id].targets) {
            if (--incoming[target] == 0) {
                free.push_back(target);
            }
        }
    }
    const auto stuck = std::ranges::find_if(links_, [&](const auto& link) { return incoming[link.first.first] > 0; });
    if (stuck != links_.end()) {
        context_.reporter.error(stuck->second, "these links form a loop that passes through no cell or atomic model");
    }
}

}  // namespace tessera::model
