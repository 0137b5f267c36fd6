#include "engine/analysis/measures/layer_history.h"

#include "engine/base/setting_values.h"
#include "engine/base/text.h"

namespace tessera::analysis {
namespace {

using Measure = recording::Layer::Measure;

constexpr auto summaryNames =
    std::to_array<std::pair<std::string_view, Measure>>({{"max", Measure::Greatest},
                                                         {"time-of-max", Measure::TimeOfGreatest},
                                                         {"first-above=", Measure::FirstAbove},
                                                         {"time-above=", Measure::TimeAbove}});

}  // namespace

Summary Summary::parse(const std::string& text) {
    for (const auto& [name, measure] : summaryNames) {
        if (name.ends_with('=') ? text.starts_with(name) : text == name) {
            return {measure, name.ends_with('=') ? numberValue(text.substr(name.size())) : 0};
        }
    }
    throw SettingError("a summary is max, time-of-max, first-above=X or time-above=X, and not " + quote(text));
}

std::string Summary::name() const {
    std::string text(std::ranges::find(summaryNames, measure, [](const auto& each) { return each.second; })->first);
    std::ranges::replace(text, '-', '_');
    return text.substr(0, text.find('='));
}

LayerHistory::LayerHistory(const recording::Playback& playback, const recording::Layer& layer)
    : measure_(layer.measure),
      threshold_(layer.threshold),
      changes_(playback, layer),
      measured_(changes_.values().size(), measure_ == Measure::Activity ? 0 : undefined),
      kept_(measure_ == Measure::TimeOfGreatest || measure_ == Measure::TimeAbove ? measured_.size() : 0, undefined) {}

void LayerHistory::follow(const recording::Playback& playback) {
    const double seconds = playback.now().seconds();
    changes_.update(playback, [&](std::size_t place, double before, double after) {
        if (measure_ == Measure::Activity) {
            measured_[place] += LayerChanges::variation(before, after);
        } else if (measure_ == Measure::LastChange) {
            measured_[place] = seconds;
        } else {
            emitted_.push_back(static_cast<std::uint32_t>(place));
        }
    });
    if (measure_ == Measure::Activity || measure_ == Measure::LastChange || playback.nextTime() == playback.now()) {
        return;
    }
    for (std::size_t place = 0; !hasLooked_ && place < measured_.size(); ++place) {
        lookAt(place, seconds);
    }
    hasLooked_ = true;
    std::ranges::for_each(emitted_, [&](std::size_t place) { lookAt(place, seconds); });
    emitted_.clear();
}

void LayerHistory::lookAt(std::size_t place, double seconds) {
    const double value = changes_.values()[place];
    double& measured = measured_[place];
    if (measure_ == Measure::Greatest) {
        measured = std::fmax(measured, value);
    } else if (measure_ == Measure::FirstAbove) {
        measured = std::isnan(measured) && value > threshold_ ? seconds : measured;
    } else if (measure_ == Measure::TimeOfGreatest) {
        if (!std::isnan(value) && !(value <= kept_[place])) {
            kept_[place] = value;
            measured = seconds;
        }
    } else {
        measured = std::isnan(measured) && !std::isnan(value) ? 0 : measured;
        if (std::isnan(kept_[place]) == (value > threshold_)) {
            measured += value > threshold_ ? 0 : seconds - kept_[place];
            kept_[place] = value > threshold_ ? seconds : undefined;
        }
    }
}

std::vector<double> LayerHistory::valuesAt(Time time) const {
    std::vector<double> values = measured_;
    for (std::size_t place = 0; measure_ == Measure::TimeAbove && place < values.size(); ++place) {
        values[place] += std::isnan(kept_[place]) ? 0 : time.seconds() - kept_[place];
    }
    return values;
}

std::vector<double> summarize(recording::Playback& playback, const recording::Layer& layer, Time until) {
    LayerHistory history(playback, layer);
    for (playback.listChanges(true); playback.hasInstantBy(until);) {
        playback.advance();
        history.follow(playback);
    }
    return history.valuesAt(until);
}

}  // namespace tessera::analysis
