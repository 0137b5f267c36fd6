#include "engine/recording/logs/message_log.h"

#include <array>

#include <fmt/compile.h>
#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/recording/logs/logged_names.h"

namespace tessera::recording {
namespace {

constexpr std::size_t chunk = 1 << 16;

}  // namespace

MessageLog::MessageLog(const model::Model& model, OutputFile& file, Kinds kinds, NumberFormat format, bool resumed)
    : model_(model), file_(file), kinds_(kinds), format_(format) {
    std::size_t number = 1;
    for (const model::Component& component : model.components) {
        numbers_.push_back(number);
        labels_.push_back(fmt::format("{}({:02})", component.name, number++));
        if (component.kind == model::Component::Kind::CellSpace) {
            const model::CellSpaceModel& space = model.spaces[component.index];
            number += space.shape.cellCount();
            initialValuesLeft_ += kinds.outputs && !resumed ? space.shape.cellCount() * space.ports.size() : 0;
        }
    }
}

void MessageLog::cellOutputs(Time time, model::ComponentId space, std::span<const simulation::CellOutput> outputs,
                             const TuplePool& tuples) {
    const model::CellSpaceModel& cells = model_.spaces[model_.components[space].index];
    const std::string head = "Mensaje Y / " + formatTime(time) + " / ";
    std::vector<std::string> ports;
    for (std::size_t port = 0; port < cells.ports.size(); ++port) {
        ports.push_back(fmt::format(" / {} / ", cells.outputName(port)));
    }
    const std::string tail = " para " + labels_[space] + "\n";
    for (const simulation::CellOutput& output : outputs) {
        text_ += head;
        appendCell(space, output.cell);
        text_ += ports[output.port];
        appendValue(text_, output.value, tuples, format_);
        text_ += tail;
        write(chunk);
    }
    initialValuesLeft_ -= std::min(initialValuesLeft_, outputs.size());
    if (initialValuesLeft_ == 0) {
        text_ += std::exchange(held_, {});
    }
    write(0);
}

void MessageLog::wakeUps(Time time, model::ComponentId space, std::span<const CellIndex> cells) {
    std::string head = "Mensaje X / " + formatTime(time) + " / " + labels_[space] + " / neighborchange / ";
    // Classic CD++ sends the space's number.
    appendValue(head, static_cast<double>(numbers_[space]), TuplePool(), format_);
    head += " para ";
    for (const CellIndex cell : cells) {
        text_ += head;
        appendCell(space, cell);
        text_ += '\n';
        write(chunk);
    }
    write(0);
}

void MessageLog::message(Time time, model::PortId port, double value, const TuplePool& tuples) {
    const model::Port& passed = model_.ports[port];
    const bool input = passed.direction == model::Direction::In;
    if (!(input ? kinds_.inputs : kinds_.outputs)) {
        return;
    }
    // An input comes from the parent of the port's owner, and an output goes to it.
    const auto parent = passed.cell ? passed.owner : model_.components[passed.owner].parent;
    const auto appendEnd = [&](bool owner) {
        if (!owner) {
            text_ += parent ? labels_[*parent] : "Root(00)";
        } else if (passed.cell) {
            appendCell(passed.owner, *passed.cell);
        } else {
            text_ += labels_[passed.owner];
        }
    };
    text_ += fmt::format("Mensaje {} / {} / ", input ? 'X' : 'Y', formatTime(time));
    appendEnd(!input);
    text_ += " / " + passed.name + " / ";
    appendValue(text_, value, tuples, format_);
    text_ += " para ";
    appendEnd(input);
    text_ += '\n';
    if (initialValuesLeft_ > 0) {
        held_ += std::exchange(text_, {});
    }
    write(0);
}

void MessageLog::appendCell(model::ComponentId space, CellIndex cell) {
    if (const CellGraph* graph = model_.spaces[model_.components[space].index].lattice.graph()) {
        text_ += fmt::format("{}{}({:02})", model_.components[space].name, loggedName(graph->names, cell.value),
                             numbers_[space] + 1 + cell.value);
        return;
    }
    // Cells come in order, so the last one's text usually needs only its last coordinate and its number counted up.
    const Shape& shape = model_.spaces[model_.components[space].index].shape;
    const auto countUp = [this](std::size_t last) {
        for (; cellText_[last] == '9'; --last) {
            cellText_[last] = '0';
        }
        return isDigit(cellText_[last]++);
    };
    const bool follows =
        space == lastSpace_ && cell.value == lastCell_.value + 1 && ++lastCoordinate_ < shape.sizes().back();
    if (!follows || !countUp(coordinatesEnd_ - 2) || !countUp(cellText_.size() - 2)) {
        constexpr std::size_t longestCellText = 256;  // 16 axes of 10 digits, and the number
        std::array<char, longestCellText> buffer;
        char* end = buffer.data();
        auto stride = static_cast<std::uint32_t>(shape.cellCount());
        for (const int size : shape.sizes()) {
            stride /= size;
            lastCoordinate_ = static_cast<int>(static_cast<std::uint32_t>(cell.value) / stride % size);
            *end = end == buffer.data() ? '(' : ',';
            end = fmt::format_to(end + 1, FMT_COMPILE("{}"), lastCoordinate_);
        }
        cellText_ = model_.components[space].name;
        coordinatesEnd_ = cellText_.size() + (end - buffer.data()) + 1;
        cellText_.append(buffer.data(), fmt::format_to(end, FMT_COMPILE(")({:02})"), numbers_[space] + 1 + cell.value));
    }
    lastSpace_ = space;
    lastCell_ = cell;
    text_ += cellText_;
}

void MessageLog::write(std::size_t atLeast) {
    if (text_.size() >= atLeast) {
        file_.write(text_);
        text_.clear();
    }
}

}  // namespace tessera::recording
