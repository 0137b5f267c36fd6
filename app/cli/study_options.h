#pragma once

#include "app/cli/command.h"
#include "engine/analysis/studies/study.h"
#include "engine/analysis/workers/workers.h"
#include "engine/remote/host.h"

// Options that the commands of studies share.
namespace tessera::cli {

/// An option for each of these keys of a study, which adds its entry to the plan.
std::vector<Option> studyOptions(analysis::StudyPlan& plan, std::string_view keys);

/// The options that say where the runs of a study are carried out: on threads, MPI ranks or a host.
struct WorkerOptions {
    /// The MPI ranks; null unless several were started.
    Peers* peers = nullptr;
    unsigned threads = 0;
    remote::Host host{};

    /// The options for running on a host. They leave out --threads, which each command lists in a group of its own
    /// choice.
    OptionGroup describeHost();
    /// Creates the workers. On a rank other than the root, it carries out runs until the root destroys its workers, and
    /// then returns null.
    [[nodiscard]] std::unique_ptr<analysis::Workers> open(const analysis::Assignment& assignment) const;
};

}  // namespace tessera::cli
