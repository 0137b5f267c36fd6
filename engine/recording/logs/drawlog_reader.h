#pragma once

#include "engine/recording/logs/change_reader.h"
#include "engine/recording/logs/line_reader.h"

namespace tessera::recording {

/// Reads the grids of values that CD++'s drawlog prints, with their titles. The result is one space, `cells`, with one
/// port.
class DrawlogReader final : public ChangeReader {
public:
    static bool recognises(std::string_view firstLine);

    explicit DrawlogReader(LineReader file);

    [[nodiscard]] Time nextTime() const override { return next_; }
    void readInstant(TuplePool& tuples, const Take& take) override;
    [[nodiscard]] std::string frameTitle(Time time) const override { return "Line : 1 - Time: " + formatTime(time); }
    void rewind() override;
    void transfer(StateArchive& archive) override;

private:
    /// Reads the frame after a title, and the next title. The values are in the order of CellIndex.
    Shape readFrame(TuplePool& tuples, std::vector<double>& values);
    Shape readTable(std::string_view header, TuplePool& tuples, std::vector<double>& values);
    Shape readList(std::string_view line, TuplePool& tuples, std::vector<double>& values);
    std::vector<double> readRow(std::string_view text, std::size_t columns, std::size_t width, TuplePool& tuples);
    void readTitle();
    std::string_view requireLine();

    LineReader lines_;
    Time next_;
};

}  // namespace tessera::recording
