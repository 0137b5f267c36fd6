#include "app/studio/studying/study_job.h"

#include <mutex>

#include "engine/remote/remote_workers.h"

namespace tessera::studio {

void StudyJob::work(BackgroundJob::Context& context, const std::function<void(const viz::ShownStudy&)>& show) {
    using Clock = std::chrono::steady_clock;
    // A job that was cancelled may still be writing the results that the next one reads.
    static std::mutex oneAtATime;
    const std::scoped_lock lock(oneAtATime);
    const analysis::StudyPlan plan = analysis::StudyPlan::parse(language::SourceFile(file, text));
    const auto study = std::make_shared<const analysis::Study>(plan.sourceOf(file, extensions, unsaved), plan);
    const std::filesystem::path folder = analysis::resultsFolderOf(file);
    analysis::StudyResults results(*study);
    results.keepIn(folder);
    Clock::time_point due;
    const auto publish = [&] {
        constexpr std::chrono::milliseconds leastPause{300};
        constexpr int pausePerFindings = 10;
        const Clock::time_point start = Clock::now();
        const viz::ShownStudy shown{study, std::make_shared<analysis::Findings>(analysis::Findings::of(results))};
        context.post([show, shown] { show(shown); });
        due = Clock::now() + std::max<Clock::duration>(leastPause, pausePerFindings * (Clock::now() - start));
        return shown.findings;
    };
    const auto progress = [&] {
        done = results.count();
        planned = results.planned();
        if (results.count() > 0 && Clock::now() >= due) {
            publish();
        }
    };
    const auto goOn = [&] {
        constexpr std::chrono::milliseconds whilePaused{20};
        while (paused && !stopped && !context.cancelled()) {
            std::this_thread::sleep_for(whilePaused);
        }
        return !stopped && !context.cancelled();
    };
    progress();
    if (runs && !results.isComplete()) {
        const std::unique_ptr<analysis::Workers> workers =
            host ? std::make_unique<remote::RemoteWorkers>(host->name, host->sshCommand(), study->assignment())
                 : analysis::Workers::here(study->assignment(), 0);
        results.complete(*workers, goOn, progress);
    }
    if (runs && results.count() > 0 && !context.cancelled()) {
        publish()->write(folder, *study);
    }
}

}  // namespace tessera::studio
