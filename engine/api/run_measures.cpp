#include "engine/analysis/export/extraction.h"
#include "engine/analysis/measures/layer_history.h"
#include "engine/api/run_state.h"
#include "engine/base/text.h"
#include "engine/recording/playback/excerpt.h"

// The members of Run that give its measures and the summaries of its cells.
namespace tessera {
namespace {

Measure measureOf(const recording::MeasureInfo& info, double value) {
    return {info.name, {info.caption.label, info.caption.unit}, value};
}

}  // namespace

std::vector<Measure> Run::measures() const {
    const recording::Playback& playback = *state_->playback;
    std::vector<Measure> all;
    std::ranges::transform(playback.measures(), playback.measureValues(state_->now), std::back_inserter(all),
                           measureOf);
    return all;
}

MeasureTable Run::measureTable(const std::vector<std::string>& names, std::optional<Moment> every) const {
    return state_->attempt([&] {
        const analysis::MeasureChoice choice(names);
        const auto past = choice.added.empty()
                              ? state_->past()
                              : std::make_unique<recording::Excerpt>(state_->origin.openWith(choice.added), state_->now,
                                                                     [this](Time time) { state_->report(time); });
        const std::vector<std::size_t> places = choice.placesIn(*past);
        MeasureTable table;
        for (const std::size_t place : places) {
            table.measures.push_back(measureOf(past->measures()[place], undefined));
        }
        analysis::forEachMeasureRow(*past, places, past->start(), api::intervalOf(every),
                                    [&](Time time, std::span<const double> values) {
                                        table.times.push_back(MomentAccess::momentOf(time));
                                        for (std::size_t i = 0; i < values.size(); ++i) {
                                            table.values.push_back(table.measures[i].value = values[i]);
                                        }
                                    });
        return table;
    });
}

std::string Run::stoppedBy() const {
    const recording::Replay* replay = state_->replay();
    const model::Quantity* condition = replay != nullptr ? replay->simulation().stopCondition() : nullptr;
    return condition != nullptr ? std::string(replay->simulation().model().text->text(condition->span)) : "";
}

Plane Run::summary(const std::string& kind, const Field& field, const Cell& beyond) const {
    return state_->attempt([&] {
        const auto past = state_->past();
        const analysis::Summary summary = analysis::Summary::parse(kind);
        recording::Layer layer = api::layerOf(*past, field, beyond);
        layer.measure = summary.measure;
        layer.threshold = summary.threshold;
        const Shape& shape = past->spaces()[layer.space].shape;
        return Plane{shape.rows(), shape.columns(), analysis::summarize(*past, layer, state_->now)};
    });
}

}  // namespace tessera
