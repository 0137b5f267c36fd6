#pragma once

#include "engine/base/geometry/cell_names.h"
#include "engine/recording/logs/change_reader.h"
#include "engine/recording/logs/message_reader.h"

namespace tessera::recording {

/// Reads the outputs of cells from a CD++ message log. Its first instant is time 0, even if nothing is emitted then.
class LogReader final : public ChangeReader {
public:
    explicit LogReader(LineReader file, bool acceptsCutOff = false);

    [[nodiscard]] Time nextTime() const override;
    void readInstant(TuplePool& tuples, const Take& take) override;
    [[nodiscard]] std::string frameTitle(Time time) const override;
    [[nodiscard]] bool isClassicLog() const override { return messages_.classic(); }
    [[nodiscard]] std::string cutOff() const override { return messages_.cutOff(); }
    void rewind() override;
    void transfer(StateArchive& archive) override;

private:
    void survey();
    /// If `name` is a cell's, puts its coordinates into cell_ and returns its space, which is added if need be.
    std::optional<std::size_t> findCell(std::string_view name);
    std::size_t findPort(std::size_t space, std::string_view name);
    void findNamed(std::size_t space, std::string_view bracketed);
    void skipToOutput();

    MessageReader messages_;
    Coordinates cell_;
    /// During the survey, the cells of the spaces that are graphs.
    std::map<std::size_t, CellNames> names_;
    bool started_ = false;
};

}  // namespace tessera::recording
