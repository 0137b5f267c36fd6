#include "engine/recording/logs/output_log.h"

namespace tessera::recording {

OutputLog::OutputLog(const model::Model& model, OutputFile& file, std::optional<NumberFormat> format)
    : model_(model), file_(file), version4_(model.version4), format_(format) {}

void OutputLog::message(Time time, model::PortId port, double value, const TuplePool& tuples) {
    const model::Port& passed = model_.ports[port];
    if (passed.owner != model::Model::top || passed.direction != model::Direction::Out) {
        return;
    }
    std::string line = formatTime(time);
    if (version4_ && time.ticks() % Time::ticksPerMillisecond == 0) {
        line += ":0";
    }
    line += " " + passed.name + " ";
    if (version4_ || format_) {
        appendValue(line, value, tuples, format_.value_or(NumberFormat{}));
    } else {
        line += describeValue(value, tuples, 6);
    }
    file_.write(line + '\n');
}

}  // namespace tessera::recording
