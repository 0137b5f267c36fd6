#pragma once

#include <atomic>

#include "app/studio/shell/background_job.h"
#include "engine/remote/host.h"
#include "viz/studies/study_charts.h"

namespace tessera::studio {

/// Loads a study's model as the command line would, takes up its earlier results, and makes the runs that they lack.
struct StudyJob {
    std::filesystem::path file;
    std::string text;
    language::UnsavedTexts unsaved{};
    std::shared_ptr<const model::Extensions> extensions{};
    std::optional<remote::Host> host{};
    /// Whether to carry out the missing runs. If false, the job only loads the earlier results.
    bool runs = true;

    /// The window's thread sets and reads these fields while the job works.
    std::atomic<bool> paused = false;
    std::atomic<bool> stopped = false;
    std::atomic<std::size_t> done = 0;
    std::atomic<std::size_t> planned = 0;

    /// `show` is posted with the findings now and then, and with the last of them. Throws SettingError or FileError.
    void work(BackgroundJob::Context& context, const std::function<void(const viz::ShownStudy&)>& show);
};

}  // namespace tessera::studio
