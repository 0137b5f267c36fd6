#include "engine/recording/logs/log_reader.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/recording/logs/logged_names.h"

namespace tessera::recording {
namespace {

bool isCellOutput(const LoggedMessage& message) {
    return message.kind == 'Y' && message.sender.ends_with(')');
}

}  // namespace

LogReader::LogReader(LineReader file, bool acceptsCutOff) : messages_(std::move(file), false, acceptsCutOff) {
    survey();
    rewind();
}

void LogReader::survey() {
    constexpr double mostCells = 5e8;
    for (const LoggedMessage* message = nullptr; (message = messages_.peek()) != nullptr; messages_.pop()) {
        // Cells that never emit still get a message at the start.
        const auto space = findCell(message->kind == 'Y' || message->kind == 'D' ? message->sender : message->receiver);
        if (!space) {
            continue;
        }
        if (Shape& shape = spaces[*space].shape; !shape.contains(cell_)) {
            std::vector<int> sizes = shape.sizes();
            std::ranges::transform(sizes, cell_, sizes.begin(),
                                   [](int size, int position) { return std::max(size, position + 1); });
            shape = Shape(sizes);
            if (shape.all().cellCount() > mostCells) {
                messages_.fail("this cell would make a space of more than 500 million cells");
            }
        }
        if (isCellOutput(*message)) {
            findPort(*space, message->port);
            end = message->time;
            if (TuplePool scratch; !parseLoggedValue(message->value, scratch)) {
                messages_.fail(quote(message->value) + " is not a value");
            }
        }
    }
    for (const auto& [space, names] : std::exchange(names_, {})) {
        setNamedCells(spaces[space], names);
    }
    if (spaces.empty()) {
        messages_.fail("the log ends without a message from or to a cell");
    }
}

std::optional<std::size_t> LogReader::findCell(std::string_view name) {
    const auto open = name.find('(');
    if (open == std::string_view::npos || !name.ends_with(')')) {
        return std::nullopt;
    }
    cell_.clear();
    const std::string_view bracketed = name.substr(open);
    for (std::string_view rest = bracketed.substr(1); !rest.empty();) {
        const auto length = std::min(rest.find(','), rest.size() - 1);
        const auto position = parseInteger(trim(rest.substr(0, length)));
        cell_.push_back(position >= 0 && position < INT32_MAX ? static_cast<int>(position.value_or(0)) : -1);
        rest.remove_prefix(length + 1);
    }
    const bool inGrid = std::ranges::min(cell_) >= 0;
    const std::size_t space =
        std::ranges::find_if(spaces,
                             [&](const SpaceInfo& known) {
                                 return known.name.size() == open && startsWithIgnoringCase(name, known.name);
                             }) -
        spaces.begin();
    if (space == spaces.size()) {
        // Its first cell shows whether a space is a graph.
        if (!inGrid || cell_.size() < 2) {
            names_[space];
            cell_.assign(2, 0);
        }
        spaces.push_back({toLower(name.substr(0, open)), Shape(std::vector<int>(cell_.size(), 1)), {"out"}});
    }
    if (names_.contains(space) || spaces[space].lattice.graph() != nullptr) {
        findNamed(space, bracketed);
    } else if (!inGrid || cell_.size() != spaces[space].shape.axes()) {
        messages_.fail(inGrid ? "this cell has another number of coordinates than its space"
                              : quote(name) + " is not a cell");
    }
    return space;
}

void LogReader::findNamed(std::size_t space, std::string_view bracketed) {
    const std::string name = unescapedName(bracketed);
    if (const auto names = names_.find(space); names != names_.end()) {
        const bool ofGrid = parseCoordinates(name).value_or(Coordinates()).size() > 1;
        names->second.add(ofGrid ? name : name.substr(1, name.size() - 2));
        cell_.assign(2, 0);
    } else {
        const auto cell = findLogged(spaces[space], name);
        cell_ = {0, cell ? static_cast<int>(cell->value) : -1};
    }
}

std::size_t LogReader::findPort(std::size_t space, std::string_view name) {
    std::vector<std::string>& ports = spaces[space].ports;
    name.remove_prefix(startsWithIgnoringCase(name, "out_") ? 4 : 0);
    const std::size_t port =
        std::ranges::find_if(ports,
                             [&](const std::string& known) {
                                 return known.size() == name.size() && startsWithIgnoringCase(name, known);
                             }) -
        ports.begin();
    if (port == ports.size()) {
        ports.push_back(toLower(name));
    }
    return port;
}

void LogReader::skipToOutput() {
    while (messages_.peek() != nullptr && !isCellOutput(*messages_.peek())) {
        messages_.pop();
    }
}

Time LogReader::nextTime() const {
    if (!started_) {
        return {};
    }
    return messages_.peek() != nullptr ? messages_.peek()->time : Time::infinity();
}

void LogReader::readInstant(TuplePool& tuples, const Take& take) {
    const Time time = nextTime();
    started_ = true;
    for (const LoggedMessage* message = nullptr; (message = messages_.peek()) != nullptr && message->time == time;
         skipToOutput()) {
        const std::size_t known = spaces.size();
        const std::size_t space = findCell(message->sender).value_or(known);
        if (space >= known || !spaces[space].shape.contains(cell_)) {
            messages_.fail("the log has changed since it was opened");
        }
        take({space, findPort(space, message->port), spaces[space].shape.indexOf(cell_)},
             parseLoggedValue(message->value, tuples).value_or(undefined));
        messages_.pop();
    }
}

std::string LogReader::frameTitle(Time time) const {
    const bool padded = messages_.fractions() && time.ticks() % Time::ticksPerMillisecond == 0;
    return fmt::format("Line : {} - Time: {}{}", messages_.classic() ? messages_.lineNumber() + 1 : 1, formatTime(time),
                       padded ? ":0" : "");
}

void LogReader::rewind() {
    messages_.rewind();
    started_ = false;
    skipToOutput();
}

void LogReader::transfer(StateArchive& archive) {
    messages_.transfer(archive);
    archive.flag(started_);
}

}  // namespace tessera::recording
