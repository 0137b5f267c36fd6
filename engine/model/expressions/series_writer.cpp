#include "engine/model/expressions/series_writer.h"

#include <set>

namespace tessera::model {

namespace {

using Form = language::Function::Form;

std::set<Time> timesOf(std::span<const ComputedSeries> series) {
    std::set<Time> times{Time()};
    for (const ComputedSeries& each : series) {
        for (const TermId id : each.value.terms()) {
            if (const Table::Column* column = (*each.value.formula)[id].column) {
                times.insert(column->table->times.begin(), column->table->times.end());
            }
        }
    }
    return times;
}

/// A row that repeats the one before it would wake cells for nothing.
void addRow(Table& table, Time time, double value) {
    std::vector<double>& values = table.columns[0].values;
    if (time == Time()) {
        values[0] = value;
    } else if (!isSameValue(values.back(), value)) {
        table.times.push_back(time);
        values.push_back(value);
    }
}

}  // namespace

void writeSeries(std::span<const ComputedSeries> series, const CellSpaceModel& space,
                 const language::Reporter& reporter) {
    const language::Numerics numerics{space.arithmetic == Arithmetic::Cdpp, space.tolerance.value_or(defaultTolerance)};
    Formula::Constants constants;
    for (Time before; const Time time : timesOf(series)) {
        const auto valueNow = [&](const Term& term) {
            return term.kind == Term::Kind::Column ? term.column->at(time)
                   : term.calls(Form::Time)        ? time.milliseconds()
                   : term.calls(Form::StepLength)  ? std::optional((time - before).seconds())
                                                   : std::nullopt;
        };
        for (const auto& [table, value] : series) {
            constants.clear();
            value.formula->fold(numerics, constants, valueNow);
            if (!constants[value.root] || !value.furtherRoots.empty()) {
                reporter.error(value.span(),
                               "a series is one number for the whole space, so it can use only parameters, tables, "
                               "series, time and dt, and nothing that differs from cell to cell or by the seed");
                return;
            }
            addRow(*table, time, constants[value.root].value_or(undefined));
        }
        before = time;
    }
}

}  // namespace tessera::model
