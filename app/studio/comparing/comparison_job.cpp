#include "app/studio/comparing/comparison_job.h"

#include "engine/analysis/experiments/run_name.h"
#include "viz/charts/ink.h"

namespace tessera::studio {

ComparisonJob::ComparisonJob(const recording::RunSource& base, const analysis::Sweep::Axis& runs,
                             const analysis::Comparison& comparison)
    : sweep_(base, {runs}, comparison), stop_(base.flags.spec().stop) {
    std::map<std::string, std::size_t> indices;
    int inks = 0;
    for (std::size_t index = 0; index < sweep_.size(); ++index) {
        const simulation::RunFlags& flags = sweep_.flagsOf(index);
        indices[flags.text()] = index;
        const std::size_t reference = indices[sweep_.referenceOf(index).text()];
        const QString name = QString::fromStdString(analysis::nameOfRun(analysis::flagsBeyond(flags, base.flags)));
        const bool exact = reference == index && name.isEmpty();
        // A model of derivatives has no exact run, so its reference is a far finer one.
        const bool finer = reference == index && flags.has(simulation::setting::integrator);
        runs_.push_back({exact   ? QObject::tr("Exact")
                         : finer ? QObject::tr("Reference: %1").arg(name)
                                 : name,
                         flags, reference, index == 0 && (exact || finer) ? viz::Ink::plain : inks++});
    }
}

std::vector<viz::ComparedRun> ComparisonJob::runs() const {
    const std::scoped_lock lock(mutex_);
    return runs_;
}

void ComparisonJob::judge(const BackgroundJob::Context& context) {
    analysis::inParallel(sweep_.size(), 0, [&](std::size_t index) {
        if (context.cancelled()) {
            return;
        }
        viz::ComparedRun& run = runs_[index];
        const auto note = [&](Time time, const analysis::ErrorReading& error, std::uint64_t outputs) {
            const std::scoped_lock lock(mutex_);
            run.error.add(time, error.accumulatedAbsolute);
            run.outputs.add(time, static_cast<double>(outputs));
        };
        const analysis::Trial trial = sweep_.run(index, [&] { return context.cancelled(); }, note);
        if (trial.complete && !trial.failed) {
            note(stop_, trial.error, trial.statistics.outputs);
        }
        if (trial.complete) {
            const std::scoped_lock lock(mutex_);
            run.trial = trial;
            run.row = sweep_.row(trial);
        }
    });
}

}  // namespace tessera::studio
