#pragma once

#include <list>

#include "engine/analysis/frames/change_journal.h"
#include "engine/analysis/frames/follower.h"
#include "engine/analysis/measures/layer_history.h"

namespace tessera::analysis {

/// Supplies the cell values that the views show: the frames of any layers at any time, from as few playbacks as that
/// takes.
class FrameMaker {
public:
    /// The point of the run that frames are wanted for.
    struct Moment {
        Time time;
        /// A playback of the run itself that is at this time, or null.
        const recording::Playback* present = nullptr;
        /// The run's number of outputs so far, which tells apart the states that `present` has within one instant.
        std::uint64_t outputs = 0;

        friend bool operator==(const Moment&, const Moment&) = default;
    };

    /// The journal belongs to the run itself, not to a variant, and may be empty.
    FrameMaker(RunLibrary& library, const ChangeJournal& journal) : library_(library), journal_(journal) {}

    /// Sets the layers to make frames of. Layers that the run does not have give no frame.
    void want(const std::vector<recording::Layer>& layers);
    void work(const Moment& moment, Deadline deadline);
    [[nodiscard]] bool ready(const Moment& moment) const;
    /// The frames of the wanted layers. A layer that is not ready gives its last frame.
    [[nodiscard]] std::vector<std::shared_ptr<const recording::Frame>> frames(const Moment& moment);

    /// The playback that shows the past of the run itself.
    Follower& past() { return *followerOf(nullptr); }

private:
    /// A wanted layer, the playbacks that supply it, and its last frame.
    struct Entry {
        recording::Layer layer;
        /// The followers of the layer's variant and of its reference.
        std::shared_ptr<Follower> run{};
        std::shared_ptr<Follower> reference{};
        /// A layer that needs history has a follower to itself.
        std::optional<Follower> history{};
        /// Whether the space in `history` has the shape that the layer expects.
        bool fits = false;
        std::optional<LayerHistory> measured{};
        std::shared_ptr<const recording::Frame> frame{};
        Moment framed{};
    };

    std::shared_ptr<Follower> followerOf(const simulation::RunFlags* variant);
    [[nodiscard]] bool needsPast(const recording::Layer& layer, const Moment& moment) const;
    void add(const recording::Layer& layer);
    void measureHistory(Entry& entry, Time time, Deadline deadline);
    [[nodiscard]] bool ready(const Entry& entry, const Moment& moment) const;
    [[nodiscard]] recording::Frame capture(const Entry& entry, const Moment& moment) const;

    RunLibrary& library_;
    const ChangeJournal& journal_;
    std::list<Entry> entries_;
    std::shared_ptr<Follower> past_;
    std::map<std::string, std::weak_ptr<Follower>> variants_;
};

}  // namespace tessera::analysis
