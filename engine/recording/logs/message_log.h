#pragma once

#include <string>
#include <vector>

#include "engine/base/system/output_file.h"
#include "engine/base/value_text.h"
#include "engine/simulation/core/observer.h"

namespace tessera::recording {

/// Writes a run as the X (input) and Y (output) lines of classic CD++'s message log.
class MessageLog final : public simulation::Observer {
public:
    /// Which kinds of line to write.
    struct Kinds {
        bool inputs = true;
        bool outputs = true;
    };

    /// A resumed run has no initial values to wait for.
    MessageLog(const model::Model& model, OutputFile& file, Kinds kinds, NumberFormat format, bool resumed = false);

    [[nodiscard]] bool wantsCellOutputs() const override { return kinds_.outputs; }
    [[nodiscard]] bool wantsWakeUps() const override { return kinds_.inputs; }
    void cellOutputs(Time time, model::ComponentId space, std::span<const simulation::CellOutput> outputs,
                     const TuplePool& tuples) override;
    void wakeUps(Time time, model::ComponentId space, std::span<const CellIndex> cells) override;
    void message(Time time, model::PortId port, double value, const TuplePool& tuples) override;

private:
    void appendCell(model::ComponentId space, CellIndex cell);
    void write(std::size_t atLeast);

    const model::Model& model_;
    OutputFile& file_;
    Kinds kinds_;
    NumberFormat format_;
    /// For each component, CD++'s number for it, and its name with that number. A space's cells follow the space.
    std::vector<std::size_t> numbers_;
    std::vector<std::string> labels_;
    std::string text_;
    /// The cell that was written last, such as `fire(3,4)(67)`, and where the coordinates end in that text.
    std::string cellText_;
    std::size_t coordinatesEnd_ = 0;
    model::ComponentId lastSpace_ = model::Model::top;
    CellIndex lastCell_;
    int lastCoordinate_ = 0;
    /// A log starts with the initial values, so messages of the first round wait here until those are written.
    std::string held_;
    std::size_t initialValuesLeft_ = 0;
};

}  // namespace tessera::recording
