#pragma once

#include <memory>

#include "engine/model/model.h"
#include "engine/recording/logs/change_reader.h"
#include "engine/recording/saved/checkpoint_store.h"

namespace tessera::recording {

/// Plays a run from a text file: a CD++ log or drawlog's output. It holds one state and streams the changes; from the
/// first step back, it also keeps keyframes in a temporary file.
class ImportedPlayback final : public Playback {
public:
    /// Classic logs have no initial values. They come from `model` if it is given, and are otherwise `?`.
    ImportedPlayback(std::unique_ptr<ChangeReader> reader, std::shared_ptr<const model::Model> model,
                     std::size_t memoryCap);

    [[nodiscard]] Time start() const override { return start_; }
    [[nodiscard]] Time end() const override { return reader_->end; }
    [[nodiscard]] Time now() const override { return now_; }
    [[nodiscard]] Time nextTime() const override { return reader_->nextTime(); }
    void advance() override;
    void seek(Time time) override;
    [[nodiscard]] double value(const CellPort& where, Time time) const override {
        return spaces_[where.space].isSum(where.port) ? sumAt(where, time)
                                                      : values_[where.space][where.port][where.cell.value];
    }
    [[nodiscard]] const TuplePool& tuples() const override { return tuples_; }
    [[nodiscard]] std::string frameTitle(Time time) const override { return reader_->frameTitle(time); }
    [[nodiscard]] bool isClassicLog() const override { return reader_->isClassicLog(); }
    std::string confirm() override { return reader_->doubt(); }

private:
    void adoptModel();
    void setInitialValues();
    void collectTuples();
    void transfer(StateArchive& archive);

    std::unique_ptr<ChangeReader> reader_;
    std::shared_ptr<const model::Model> model_;
    std::size_t memoryCap_;
    /// The current values, indexed by space, port and cell.
    std::vector<std::vector<std::vector<double>>> values_;
    std::size_t valueCount_ = 0;
    TuplePool tuples_;
    Time start_ = reader_->nextTime();
    Time now_;
    std::optional<CheckpointStore> keyframes_;
    std::size_t readSinceKeyframe_ = 0;
};

}  // namespace tessera::recording
