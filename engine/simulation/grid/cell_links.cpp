#include "engine/simulation/grid/cell_links.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::simulation {

CellLinks::CellLinks(model::ComponentId space, const rules::CellLayout& layout, RunContext& context)
    : context_(context), cells_(context.model.ports.size()), received_(context.model.ports.size(), undefined) {
    const model::CellSpaceModel& cells = context.model.spaces[context.model.components[space].index];
    carried_.resize(cells.ports.size());
    for (model::PortId id = 0; id < context.model.ports.size(); ++id) {
        const model::Port& port = context.model.ports[id];
        if (port.owner != space || !port.cell || !layout.owns(*port.cell)) {
            continue;
        }
        const rules::Slot cell = cells_[id] = layout.slotOf(*port.cell);
        if (port.direction == model::Direction::In) {
            inputs_.emplace(Key{cell, port.name}, id);
            continue;
        }
        outputs_.emplace(Key{cell, port.name}, id);
        for (std::size_t index = 0; index < cells.ports.size(); ++index) {
            if (port.name == cells.outputName(index)) {
                carried_[index].emplace(cell, id);
                isCarried_.resize(layout.slotCount());
                isCarried_[cell] = true;
            }
        }
    }
}

bool CellLinks::send(rules::Slot cell, const std::string& port, double value) {
    const auto found = outputs_.find({cell, port});
    if (found == outputs_.end()) {
        return false;
    }
    outgoing_.push_back({found->second, value});
    return true;
}

double CellLinks::received(rules::Slot cell, const std::string& port) const {
    if (port.empty()) {
        return received_[actedOn_.at(cell)];
    }
    const auto found = inputs_.find({cell, port});
    return found != inputs_.end() ? received_[found->second] : undefined;
}

void CellLinks::emitted(const PortOutputs& outputs) {
    const auto& links = carried_[outputs.port];
    for (std::size_t i = 0; !links.empty() && i < outputs.cells.size(); ++i) {
        if (const auto link = isCarried_[outputs.cells[i]] ? links.find(outputs.cells[i]) : links.end();
            link != links.end()) {
            outgoing_.push_back({link->second, context_.tuples.at(outputs.values[i], context_.now.time)});
        }
    }
}

void CellLinks::emitted(std::size_t port, const Bits& cells, const rules::Plane& plane) {
    for (const auto& [cell, id] : carried_[port]) {
        if (cells.has(cell)) {
            outgoing_.push_back({id, plane[cell]});
        }
    }
}

std::vector<rules::Slot> CellLinks::carriedOn(std::size_t port) const {
    std::vector<rules::Slot> cells;
    std::ranges::for_each(carried_[port], [&](const auto& link) { cells.push_back(link.first); });
    std::ranges::sort(cells);
    return cells;
}

void CellLinks::emitInitial(const rules::CellPlanes& planes) {
    for (std::size_t port = 0; port < carried_.size(); ++port) {
        for (const auto& [cell, id] : carried_[port]) {
            outgoing_.push_back({id, planes.emitted[port][cell]});
        }
    }
}

void CellLinks::flush(std::vector<Message>& outbox) {
    if (outgoing_.empty()) {
        return;
    }
    std::ranges::stable_sort(outgoing_, {},
                             [this](const Message& message) { return context_.model.ports[message.port].cell; });
    outbox.insert(outbox.end(), outgoing_.begin(), outgoing_.end());
    outgoing_.clear();
}

std::vector<CellLinks::Input> CellLinks::receive(std::span<const Message> messages) {
    std::vector<Input> inputs;
    actedOn_.clear();
    for (const Message& message : messages) {
        const model::Port& port = context_.model.ports[message.port];
        const rules::Slot cell = cells_[message.port];
        const auto [first, added] = actedOn_.emplace(cell, message.port);
        const model::Component& space = context_.model.components[port.owner];
        received_[message.port] = context_.model.spaces[space.index].adopted(message.value);
        if (added) {
            inputs.push_back({cell, message.port, received_[message.port]});
        } else if (context_.firstWarning(space.span)) {
            context_.warn(context_.diagnostic(
                language::Severity::Warning, space.span,
                fmt::format("{} gets several inputs at once and acts only on the first, on port {}",
                            context_.model.spaces[space.index].cellName(port.cell.value_or(CellIndex{})),
                            quote(context_.model.ports[first->second].name))));
        }
    }
    return inputs;
}

}  // namespace tessera::simulation
