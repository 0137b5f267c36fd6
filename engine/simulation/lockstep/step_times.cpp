#include "engine/simulation/lockstep/step_times.h"

#include <fmt/format.h>

#include "engine/base/value_text.h"

namespace tessera::simulation {

bool hasConstantStep(const CellGrid& grid) {
    return grid.context.model.measures.quantities[grid.model.steps.value().length].isConstant;
}

Time stepLengthOf(const CellGrid& grid) {
    const RunContext& context = grid.context;
    const std::size_t place = grid.model.steps.value().length;
    const double milliseconds = context.measures[place];
    if (const Time length = milliseconds > 0 ? Time::fromMilliseconds(milliseconds) : Time(); length > Time()) {
        return length;
    }
    const model::Measures& measures = context.model.measures;
    std::string causes;
    for (const std::size_t read : model::quantitiesIn(measures.quantities[place].value)) {
        const auto named = std::ranges::find(measures.named, read, &model::Measure::quantity);
        causes += fmt::format(
            "{} {} is {}", causes.empty() ? ", where" : " and",
            named != measures.named.end() ? named->name : context.model.text->text(measures.quantities[read].span),
            describeValue(context.measures[read], context.tuples));
    }
    context.fail(
        measures.quantities[place].span,
        fmt::format("the step of [{}] is {}{}{}; it has to be above 0", grid.model.name,
                    describeValue(milliseconds, context.tuples), std::isnan(milliseconds) ? "" : " ms", causes));
}

Time nextRowAfter(Time time, const model::CellSpaceModel& space) {
    Time next = Time::infinity();
    for (const model::RuleList& list : space.ruleLists) {
        for (const model::Table* series : list.series) {
            const auto row = std::ranges::upper_bound(series->times, time);
            next = row != series->times.end() ? std::min(next, *row) : next;
        }
    }
    return next;
}

}  // namespace tessera::simulation
