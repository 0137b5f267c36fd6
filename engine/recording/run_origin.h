#pragma once

#include "engine/recording/playback/playback.h"
#include "engine/recording/saved/run_source.h"

namespace tessera::recording {

struct OpenOptions;

/// The flags with a stop time that no run reaches, for a caller that stops the run itself.
simulation::RunFlags openEnded(simulation::RunFlags flags);

/// Where a run comes from: a model with flags, or a recording. It opens any number of playbacks, on any thread.
struct RunOrigin {
    static RunOrigin ofModel(RunSource source, std::shared_ptr<const model::Model> model);
    /// The origin of a recording. `model`, if it is not null and fits, gives a log its lattice. For `cells`, see
    /// OpenOptions. Throws FileError.
    static RunOrigin ofFile(const std::filesystem::path& path, std::shared_ptr<const model::Model> model,
                            std::shared_ptr<const model::Extensions> extensions = {},
                            const std::filesystem::path& cells = {});

    /// Like ofFile(), for a recording that the caller has opened with these options, such as one from standard input.
    static RunOrigin ofPlayback(const Playback& playback, const std::filesystem::path& path,
                                const OpenOptions& options);

    /// Opens the run itself or, given flags, another run of the same model. Throws FileError, SettingError or
    /// DiagnosticError.
    [[nodiscard]] std::unique_ptr<Playback> open(const simulation::RunFlags* variant = nullptr) const;
    /// Opens the run with further measures, each written as after `measure :`. The playback has no checkpoints to seek
    /// by.
    [[nodiscard]] std::unique_ptr<Playback> openWith(const std::vector<std::string>& addedMeasures) const;
    [[nodiscard]] std::vector<MeasureInfo> measures() const {
        return source ? MeasureInfo::allOf(*model) : std::vector<MeasureInfo>();
    }
    [[nodiscard]] bool isRecording() const { return !file.empty(); }
    [[nodiscard]] bool has(const Layer& layer) const;
    [[nodiscard]] bool has(const CellPort& cell) const;
    /// The named states of a layer's port. A layer that the run does not have has none.
    [[nodiscard]] std::span<const model::NamedState> statesOf(const Layer& layer) const {
        return has(layer) ? spaces[layer.space].statesOf(layer.port) : std::span<const model::NamedState>();
    }
    [[nodiscard]] std::optional<CellPort> find(const std::string& space, const std::string& port,
                                               const Coordinates& cell) const;

    /// Like find(), for a cell as Lattice::nameOf writes it.
    [[nodiscard]] std::optional<CellPort> findWritten(const std::string& space, const std::string& port,
                                                      const std::string& cell) const;

    std::vector<SpaceInfo> spaces{};
    /// The run's source and model. A log has no source, and may have no model.
    std::optional<RunSource> source{};
    std::shared_ptr<const model::Model> model{};
    /// The file of a recording; empty for a run of a model.
    std::filesystem::path file{};
    Time start{};
    Time end{};
    /// For a saved run, the times at which a replay can be compared with it.
    std::vector<Time> digestTimes{};
    /// The plugins that a saved run is opened with.
    std::shared_ptr<const model::Extensions> extensions{};
    std::filesystem::path cells{};
    std::vector<std::string> columns{};
};

}  // namespace tessera::recording
