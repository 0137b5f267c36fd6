#pragma once

#include <functional>

#include "engine/base/state_archive.h"
#include "engine/recording/playback/playback.h"

namespace tessera::recording {

/// Reads the cell values of a log or a drawlog file, instant by instant. Its constructor goes through the whole file
/// once, so a damaged file is refused before any result is given.
class ChangeReader {
public:
    using Take = std::function<void(const CellPort&, double)>;

    virtual ~ChangeReader() = default;

    /// The spaces, just large enough for the cells that the file mentions. A caller that knows better may enlarge them
    /// before reading.
    std::vector<SpaceInfo> spaces;
    Time end;

    /// The time of the next instant, or infinity at the end of the file.
    [[nodiscard]] virtual Time nextTime() const = 0;
    virtual void readInstant(TuplePool& tuples, const Take& take) = 0;
    [[nodiscard]] virtual std::string frameTitle(Time time) const = 0;

    [[nodiscard]] virtual bool isClassicLog() const { return false; }
    /// Names the line in which the file breaks off, if it does; see MessageReader::cutOff.
    [[nodiscard]] virtual std::string cutOff() const { return {}; }
    /// False if the file does not say what its one space is called.
    [[nodiscard]] virtual bool namesItsSpaces() const { return true; }
    /// Takes the cells and the ports of a space from its model, since those that never emit are not in the file. Call
    /// it before reading. Throws FileError if the file has other cells.
    virtual void adopt(std::size_t space, const SpaceInfo& known);

    virtual void rewind() = 0;
    /// Saves or loads the position in the file.
    virtual void transfer(StateArchive& archive) = 0;

    /// Gives the initial value of a port of a cell.
    using InitialValue = std::function<double(std::size_t port, CellIndex cell)>;
    /// Call after adopt(). If the file does not name its values, this matches them to ports by their initial values.
    virtual void recognisePorts(const InitialValue& /*initial*/) {}
    /// A warning about what was guessed or left out in reading; empty if there is none.
    [[nodiscard]] virtual std::string doubt() const { return cutOff(); }
};

/// Parses a value as logs and drawlog print it, which includes C's words for what is not a number.
std::optional<double> parseLoggedValue(std::string_view text, TuplePool& tuples);

}  // namespace tessera::recording
