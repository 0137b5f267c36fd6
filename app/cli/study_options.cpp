#include "app/cli/study_options.h"

#include "app/cli/option_values.h"
#include "app/cli/progress_bar.h"
#include "engine/base/text.h"
#include "engine/remote/remote_workers.h"

namespace tessera::cli {

std::vector<Option> studyOptions(analysis::StudyPlan& plan, std::string_view keys) {
    std::vector<Option> options;
    for (const std::string_view name : splitWords(keys)) {
        const analysis::StudyKey& key = *std::ranges::find(analysis::studyKeys(), name, &analysis::StudyKey::name);
        const auto add = [&plan, &key](const std::string& text) {
            plan.entries.push_back({std::string(key.name), text});
        };
        options.push_back({"--" + std::string(name), std::string(key.value), std::string(key.help), add,
                           key.repeats && name != "seeds"});
    }
    return options;
}

OptionGroup WorkerOptions::describeHost() {
    constexpr int mostRanks = 1 << 16;
    return {"Another machine",
            {{"--host", "NAME", "Make the runs on this host, which ssh reaches", storeIn(host.name)},
             {"--host-program", "PATH", "Tessera's program there (default: tessera)", storeIn(host.program)},
             {"--host-ranks", "N", "Start so many ranks there, with mpirun",
              [this](const std::string& text) { host.ranks = static_cast<int>(integerValue(text, 1, mostRanks)); }},
             {"--host-plugin", "PATH", "A plugin to load there; may be repeated",
              [this](const std::string& text) { host.plugins.push_back(text); }, true}}};
}

std::unique_ptr<analysis::Workers> WorkerOptions::open(const analysis::Assignment& assignment) const {
    if (!host.name.empty()) {
        if (peers != nullptr) {
            throw SettingError("with --host, start one process here, and give --host-ranks");
        }
        return std::make_unique<remote::RemoteWorkers>(host.name, host.sshCommand(), assignment);
    }
    if (peers == nullptr || peers->isRoot()) {
        return analysis::Workers::here(assignment, threads, peers);
    }
    analysis::Workers::follow(assignment, threads, *peers, [] { return !interrupted(); });
    return nullptr;
}

}  // namespace tessera::cli
