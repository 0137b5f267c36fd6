#pragma once

#include <functional>
#include <memory>

#include "engine/recording/playback/playback.h"

namespace tessera::recording {

/// Plays another playback only up to some time, and reports how far it has got.
class Excerpt final : public Playback {
public:
    using Progress = std::function<void(Time)>;

    Excerpt(std::unique_ptr<Playback> whole, Time end, Progress progress)
        : whole_(std::move(whole)), end_(end), progress_(std::move(progress)) {
        spaces_ = whole_->spaces();
        measures_ = whole_->measures();
    }

    [[nodiscard]] Time start() const override { return whole_->start(); }
    [[nodiscard]] Time end() const override { return end_; }
    [[nodiscard]] Time now() const override { return whole_->now(); }
    [[nodiscard]] Time nextTime() const override {
        return whole_->hasInstantBy(end_) ? whole_->nextTime() : Time::infinity();
    }
    void advance() override {
        whole_->advance();
        changed_.assign(whole_->changed().begin(), whole_->changed().end());
        progress_(now());
    }
    void seek(Time time) override {
        whole_->approach(time);
        while (hasInstantBy(time)) {
            advance();
        }
    }
    [[nodiscard]] double value(const CellPort& where, Time time) const override { return whole_->value(where, time); }
    void listChanges(bool wanted) override { whole_->listChanges(wanted); }
    void copyLayer(const Layer& layer, Time time, std::vector<double>& values) const override {
        whole_->copyLayer(layer, time, values);
    }
    [[nodiscard]] std::vector<double> measureValues(Time time) const override { return whole_->measureValues(time); }
    [[nodiscard]] const TuplePool& tuples() const override { return whole_->tuples(); }
    [[nodiscard]] bool isClassicLog() const override { return whole_->isClassicLog(); }
    [[nodiscard]] std::string frameTitle(Time time) const override { return whole_->frameTitle(time); }

private:
    std::unique_ptr<Playback> whole_;
    Time end_;
    Progress progress_;
};

}  // namespace tessera::recording
