#pragma once

#include "app/cli/command.h"
#include "engine/analysis/studies/study.h"
#include "engine/analysis/workers/workers.h"
#include "engine/remote/host.h"

// Options that the commands of studies share.
namespace tessera::cli {

/// An option for each of these keys of a study, which adds its entry to the plan.
std::vector<Option> studyOptions(analysis::StudyPlan& plan, std::string_view keys);

/// The options that say who makes the runs of a study.
struct WorkerOptions {
    /// Null unless several ranks were started.
    Peers* peers = nullptr;
    unsigned threads = 0;
    remote::Host host{};

    /// The options of the host. Commands have --threads in different groups.
    OptionGroup describeHost();
    /// A rank that is not the root makes runs until the root's workers are gone, and then gets null.
    [[nodiscard]] std::unique_ptr<analysis::Workers> open(const analysis::Assignment& assignment) const;
};

}  // namespace tessera::cli
