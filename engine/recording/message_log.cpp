#include "engine/recording/message_log.h"

#include <array>

#include <fmt/compile.h>
#include <fmt/format.h>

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
    const std::string tail = " para " + labels_[space] + "\n";
    for (const simulation::CellOutput& output : outputs) {
        text_ += head;
        appendCell(space, output.cell);
        text_ += " / ";
        text_ += cells.outputName(output.port);
        text_ += " / ";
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
    appendValue(head, static_cast<double>(numbers_[space]), TuplePool(), format_);  // Classic sends the space's number.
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
    const model::Component& component = model_.components[space];
    const Shape& shape = model_.spaces[component.index].shape;
    std::array<char, 256> buffer;  // 16 axes of 10 digits, and the number
    char* end = buffer.data();
    std::size_t stride = shape.cellCount();
    for (const int size : shape.sizes()) {
        stride /= size;
        *end = end == buffer.data() ? '(' : ',';
        end = fmt::format_to(end + 1, FMT_COMPILE("{}"), cell.value / stride % size);
    }
    end = fmt::format_to(end, FMT_COMPILE(")({:02})"), numbers_[space] + 1 + cell.value);
    text_ += component.name;
    text_.append(buffer.data(), end);
}

void MessageLog::write(std::size_t atLeast) {
    if (text_.size() >= atLeast) {
        file_.write(text_);
        text_.clear();
    }
}

}  // namespace tessera::recording
