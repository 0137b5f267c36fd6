#include "engine/simulation/measures/measure_keeper.h"

#include "engine/model/expressions/lowering.h"

namespace tessera::simulation {

using Kind = model::Quantity::Kind;

MeasureKeeper::MeasureKeeper(RunContext& context, std::span<CellSpace* const> spaces)
    : context_(context),
      model_(context.model.measures),
      spaces_(spaces.begin(), spaces.end()),
      followsCellsOf_(spaces.size()),
      values_(model_.quantities.size(), undefined),
      changed_(values_.size()),
      totals_(values_.size()),
      codes_(values_.size()),
      histories_(values_.size()),
      layout_(model_.scope),
      // A measure compares exactly, so that `stop : { mass < 1e-9 }` and `mass <= 1e-9` agree.
      environment_{model_.scope, layout_, planes_, context.tuples, *this, arguments_, false, 0, context.settings.seed} {
    environment_.measures = values_.data();
    for (const std::size_t place : model_.order) {
        const model::Quantity& quantity = model_.quantities[place];
        if (quantity.isOverCells()) {
            totals_[place] = std::make_unique<CellTotal>(quantity, *spaces_[quantity.space], values_.data());
        } else if (quantity.kind == Kind::Output) {
            outputs_.emplace(quantity.port, place);
        } else {
            codes_[place] = folded(quantity.value, environment_.numerics());
        }
        if (quantity.isFollowed || context.settings.peers != nullptr) {
            followed_.push_back(place);
            if (quantity.readsState) {
                followsCellsOf_[quantity.space] = true;
            }
        }
        for (const model::TermId id : quantity.isFollowed ? quantity.value.terms() : std::vector<model::TermId>()) {
            if (const model::Table::Column* column = (*quantity.value.formula)[id].column;
                column != nullptr && column->table->isSeries()) {
                series_.push_back(column->table);
            }
        }
    }
}

void MeasureKeeper::passed(model::PortId port, double value) {
    for (auto [output, end] = outputs_.equal_range(port); output != end; ++output) {
        histories_[output->second].value = context_.tuples.first(value);
    }
}

void MeasureKeeper::takeChanges(Time time, bool settling) {
    for (std::size_t space = 0; space < spaces_.size(); ++space) {
        if (!settling || followsCellsOf_[space]) {
            spaces_[space]->prepareMeasures(time);
        }
        spaces_[space]->takeChanges([this, space](const NotedCells& emitters, const NotedCells* evaluated) {
            for (std::size_t place = 0; place < totals_.size(); ++place) {
                if (totals_[place] && model_.quantities[place].space == space) {
                    totals_[place]->note(emitters, evaluated);
                }
            }
        });
    }
}

MeasureKeeper::History MeasureKeeper::extended(History history, Kind kind, double argument, Time time) const {
    if (kind == Kind::Integral) {
        // While its argument is `?`, as an output is before its first value, an integral gains nothing.
        const bool gains = !settledAt_.isInfinite() && time > settledAt_ && !std::isnan(history.last);
        history.value =
            (settledAt_.isInfinite() ? 0 : history.value) + (gains ? history.last * (time - settledAt_).seconds() : 0);
    } else if (kind == Kind::FirstTime) {
        history.value = std::isnan(history.value) && argument == 1 ? time.milliseconds() : history.value;
    } else if (!std::isnan(argument) && !(argument <= history.value)) {
        history.value = argument;
        history.timeOfPeak = time.milliseconds();
    }
    history.last = argument;
    return history;
}

double MeasureKeeper::compute(std::size_t place, Time time, bool settling) {
    constexpr std::array<rules::Slot, 1> onlyCell{0};
    const model::Quantity& quantity = model_.quantities[place];
    if (quantity.isOverCells()) {
        return settling || context_.settings.peers == nullptr ? totals_[place]->valueAt(time)
                                                              : context_.measures[place];
    }
    if (quantity.kind == Kind::Output) {
        return histories_[place].value;
    }
    double value = undefined;
    try {
        environment_.now.time = time;
        value = interpreter_.evaluate(codes_[place], onlyCell)[0];
    } catch (const rules::RuleFault& fault) {
        context_.fail(fault.span, fault.message);
    }
    if (!quantity.isOverTime()) {
        return value;
    }
    // Between instants only an integral changes.
    const History history = settling || quantity.kind == Kind::Integral
                                ? extended(histories_[place], quantity.kind, value, time)
                                : histories_[place];
    histories_[place] = settling ? history : histories_[place];
    return quantity.kind == Kind::TimeOfPeak ? history.timeOfPeak : history.value;
}

const std::vector<bool>& MeasureKeeper::settle() {
    takeChanges(context_.now.time, true);
    for (const std::size_t place : followed_) {
        values_[place] = compute(place, context_.now.time, true);
        changed_[place] = !isSameValue(std::exchange(context_.measures[place], values_[place]), values_[place]);
    }
    settledAt_ = context_.now.time;
    return changed_;
}

void MeasureKeeper::begin() {
    settle();
    std::ranges::for_each(model_.stops, [this](std::size_t place) { context_.measures[place] = 0; });
}

Time MeasureKeeper::nextTime() const {
    Time next = Time::infinity();
    for (const model::Table* series : series_) {
        const auto row = std::ranges::upper_bound(series->times, context_.now.time);
        next = row != series->times.end() ? std::min(next, *row) : next;
    }
    return next;
}

const model::Quantity* MeasureKeeper::stop() const {
    const auto held =
        std::ranges::find(model_.stops, 1, [this](std::size_t place) { return context_.measures[place]; });
    return held != model_.stops.end() ? &model_.quantities[*held] : nullptr;
}

const std::vector<double>& MeasureKeeper::quantitiesAt(Time time) {
    takeChanges(time, false);
    for (const std::size_t place : model_.order) {
        try {
            values_[place] = compute(place, time, false);
        } catch (const RunError&) {
            values_[place] = undefined;  // Looking at a run must not end it.
        }
    }
    return values_;
}

std::vector<double> MeasureKeeper::valuesAt(Time time) {
    quantitiesAt(time);
    std::vector<double> named;
    std::ranges::transform(model_.named, std::back_inserter(named),
                           [this](const model::Measure& measure) { return values_[measure.quantity]; });
    return named;
}

void MeasureKeeper::transfer(StateArchive& archive) {
    archive.array(context_.measures);
    archive.array(histories_);
    archive.value(settledAt_);
    archive.require(std::ranges::none_of(context_.measures, isTuple) &&
                    (settledAt_.isInfinite() || settledAt_ <= context_.now.time));
    for (std::size_t place = 0; archive.loading() && place < totals_.size(); ++place) {
        const History& history = histories_[place];
        archive.require(!isTuple(history.last) && !isTuple(history.value) && !isTuple(history.timeOfPeak));
        if (totals_[place]) {
            totals_[place]->reset();
        }
    }
}

}  // namespace tessera::simulation
