#pragma once

#include <map>
#include <memory>
#include <optional>

#include "app/cli/command.h"
#include "app/cli/real_time.h"
#include "engine/recording/logs/message_log.h"
#include "engine/simulation/simulation.h"

namespace tessera::cli {

/// The files that a run writes, and the options that name them.
class RunOutputs {
public:
    OptionGroup describe();

    /// Opens the files, and returns the observers that fill them. Throws FileError.
    std::vector<simulation::Observer*> open(const model::Model& model, bool resumed);
    /// Writes the statistics, and puts all files in place. Throws FileError.
    void finish(const simulation::Simulation& simulation, Time stop, double seconds, const RealTime* realTime);
    /// Makes the log and the outputs written so far visible to other programs.
    void publish();

    [[nodiscard]] std::vector<std::string> names() const { return {log_, output_, statistics_}; }
    [[nodiscard]] bool wantsStatistics() const { return !statistics_.empty(); }
    [[nodiscard]] bool usesStandardOutput() const { return log_ == "-" || output_ == "-" || statistics_ == "-"; }

private:
    /// If several outputs name the same file by different paths, gives them one path and warns, so that none overwrites
    /// another.
    void shareFiles();
    OutputFile& file(const std::string& name);

    std::string log_;
    std::string output_;
    std::string statistics_;
    recording::MessageLog::Kinds kinds_;
    std::optional<NumberFormat> format_;
    std::map<std::string, OutputFile> files_;
    std::vector<std::unique_ptr<simulation::Observer>> observers_;
};

}  // namespace tessera::cli
