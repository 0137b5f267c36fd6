#pragma once

#include <optional>

#include "engine/base/system/output_file.h"
#include "engine/base/value_text.h"
#include "engine/simulation/core/observer.h"

namespace tessera::recording {

/// Writes CD++'s output file: a line of `time port value` for each output of `top`.
class OutputLog final : public simulation::Observer {
public:
    /// The layout is that of CD++ 4 if any cell space is in that dialect, and otherwise classic.
    /// Classic values are unpadded unless a format is given.
    OutputLog(const model::Model& model, OutputFile& file, std::optional<NumberFormat> format);

    void message(Time time, model::PortId port, double value, const TuplePool& tuples) override;

private:
    const model::Model& model_;
    OutputFile& file_;
    bool version4_;
    std::optional<NumberFormat> format_;
};

}  // namespace tessera::recording
