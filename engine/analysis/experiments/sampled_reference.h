#pragma once

#include "engine/analysis/experiments/trial.h"

namespace tessera::analysis {

/// Holds a reference run at evenly spaced times, so that a search can judge many runs by it without running it again.
class SampledReference {
public:
    /// Plays the reference of `base`, which has a stop time. Throws Stopped if `goOn` says so, and DiagnosticError.
    SampledReference(const recording::RunSource& base, const Comparison& comparison, const std::function<bool()>& goOn);

    /// Runs the model with a method's flags up to `stop`, which is the time of a sample. `goOn` and the result are as
    /// for runTrial.
    [[nodiscard]] Trial judge(const simulation::RunFlags& method, Time stop,
                              const std::function<bool(const ErrorReading&, const recording::Replay*)>& goOn) const;
    /// The model with a method's flags. A quantized cell steps by its rule's delay, unless the base says otherwise.
    [[nodiscard]] recording::RunSource sourceOf(const simulation::RunFlags& method) const;

    [[nodiscard]] const model::Model& model() const { return *model_; }
    /// The trial of the reference itself. Its error reading holds the ranges of the ports and the magnitudes of the
    /// measures over the whole run.
    [[nodiscard]] const Trial& trial() const { return trial_; }
    [[nodiscard]] Time stop() const { return trial_.flags.spec().stop; }
    /// The end of a stretch that is cheap to search on. It is stop() unless the run is long.
    [[nodiscard]] Time shortStop() const { return shortStop_; }
    /// The processor time that the reference took up to a sample.
    [[nodiscard]] double secondsBy(Time time) const { return sampleBy(time).seconds; }

    /// The range of the narrowest port that changes, since one quantum serves all. Throws SettingError if none does.
    [[nodiscard]] double range() const;
    /// True if the port that gives range() holds only whole numbers.
    [[nodiscard]] bool isWhole() const { return isWhole_; }

private:
    class Player;
    /// The reference at one time.
    struct Sample {
        /// The values of the cells, by space and port.
        std::map<std::pair<std::size_t, std::size_t>, std::vector<double>> ports;
        std::vector<double> measures;
        double seconds = 0;
        std::uint64_t evaluations = 0;
    };

    [[nodiscard]] const Sample& sampleBy(Time time) const;
    void findRange();

    recording::RunSource base_;
    Comparison comparison_;
    std::shared_ptr<const model::Model> model_;
    std::vector<recording::SpaceInfo> spaces_;
    Time interval_;
    std::vector<Sample> samples_;
    Trial trial_;
    Time shortStop_;
    double range_ = 0;
    bool isWhole_ = false;
};

/// The stop time of a run or, if it has none, the end of its first thousand instants. Throws DiagnosticError.
Time lengthOf(const recording::RunSource& source, const std::function<bool()>& goOn);

/// The quantum on a rung of the series 1, 2, 5, 10, 20 and so on, in which rung 0 is 1.
double quantumOfRung(int rung);
int rungNear(double quantum);

}  // namespace tessera::analysis
