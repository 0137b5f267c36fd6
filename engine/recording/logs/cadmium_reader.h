#pragma once

#include "engine/base/geometry/cell_names.h"
#include "engine/recording/logs/change_reader.h"
#include "engine/recording/logs/line_reader.h"

namespace tessera::recording {

/// Reads the outputs of cells from a log of Cadmium, or their states if it has no outputs. A unit of its time is a
/// millisecond.
class CadmiumReader final : public ChangeReader {
public:
    static bool recognises(LineReader file);

    /// `cells`, unless it is empty, is a scenario or a file of shapes that places the log's cells. `columns`, unless it
    /// is empty, names the values of a state in their order.
    CadmiumReader(LineReader file, const std::filesystem::path& cells, const std::vector<std::string>& columns = {});

    [[nodiscard]] Time nextTime() const override { return row_ ? row_->time : Time::infinity(); }
    void readInstant(TuplePool& tuples, const Take& take) override;
    [[nodiscard]] std::string frameTitle(Time time) const override { return "Line : 1 - Time: " + formatTime(time); }
    [[nodiscard]] bool namesItsSpaces() const override { return false; }
    void adopt(std::size_t space, const SpaceInfo& known) override;
    void recognisePorts(const InitialValue& initial) override;
    [[nodiscard]] std::string doubt() const override { return doubt_; }
    void rewind() override;
    void transfer(StateArchive& archive) override;

private:
    /// One row of the log. Its string views are valid until the next row is read.
    struct Row {
        Time time;
        std::string_view name;
        bool isOutput = false;
        std::string_view data;
    };

    void survey();
    /// Assigns a port to each value of a state. `recognised` has the known port of each value, or is empty.
    void nameValues(const std::vector<std::size_t>& recognised = {});
    void findCells();
    /// Moves on to the next row of a state or an output.
    void readRow();
    [[nodiscard]] std::optional<Row> parse(std::string_view line);
    void takeTime(std::string_view text);
    void skipUnused();

    LineReader file_;
    char separator_ = ';';
    std::optional<Row> row_;
    /// Where `row_` starts in the file, and the last time that was read.
    LineReader::Position position_;
    Time time_;
    bool hasOutputs_ = false;
    /// The index of the first value of a state that ever changes.
    std::size_t firstChanging_ = SIZE_MAX;
    /// What the log calls its values; empty where it does not say.
    std::vector<std::string> labels_;
    CellNames names_;
    // The space's port for each of `labels_`, and the space's cell for each of `names_`.
    std::vector<std::size_t> ports_;
    std::vector<CellIndex> cells_;
    /// For each value, what each cell began with.
    std::vector<std::vector<double>> first_;
    /// The space as a model or a scenario describes it. It has a name only if it comes from a model.
    SpaceInfo known_;
    std::string doubt_;
};

}  // namespace tessera::recording
