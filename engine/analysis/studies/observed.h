#pragma once

#include "engine/analysis/statistics/score.h"
#include "engine/analysis/studies/map_choice.h"
#include "engine/analysis/studies/study_files.h"
#include "engine/analysis/workers/assignment.h"

namespace tessera::analysis {

/// The data to which a study fits the model, and where each of them lies in the outcome of a run.
struct Observed {
    enum class Kind : std::uint8_t { Series, Marks, Map };

    /// The observations of one measure, or those of the cells.
    struct Set {
        std::string name;
        Caption caption;
        std::vector<double> values{};
        /// For each value, its time if it belongs to a measure, and its index in Outcome::series or Outcome::plane.
        std::vector<Time> times{};
        std::vector<std::size_t> places{};
    };

    Kind kind = Kind::Series;
    std::vector<Set> sets{};
    Score score{};
    /// The values at which a cell of a run belongs to the area that is scored.
    Interval reached{};
    std::filesystem::path file{};

    /// What reading needs to know of the study.
    struct Context {
        const std::filesystem::path& folder;
        const simulation::RunFlags& flags;
        /// A run of the model.
        const recording::Playback& start;
        /// Gives the study's map, which is chosen only if the data are of cells.
        std::function<const MapChoice&()> map;
        std::optional<Score> score;
        StudyFiles& files;
    };
    /// Reads what follows the key `observed`. Throws SettingError or FileError.
    static Observed read(const std::string& text, const Context& context);
    /// Fills in the `places` of the observed series, given all the times at which runs sample the model's measures.
    void placeAmong(const std::vector<Time>& times, const std::vector<recording::MeasureInfo>& measures);

    /// A run's values that correspond to a set's observations. `taken` is the run's series or its plane.
    [[nodiscard]] std::vector<double> simulated(const Set& set, std::span<const double> taken) const;
    [[nodiscard]] const std::vector<double>& takenFrom(const Outcome& outcome) const {
        return kind == Kind::Series ? outcome.series : outcome.plane;
    }
    /// The mean of the scores of the sets.
    [[nodiscard]] double scoreOf(std::span<const double> taken) const;
};

}  // namespace tessera::analysis
