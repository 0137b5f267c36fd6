#include "viz/studies/study_charts.h"

#include <ranges>

#include <QObject>

#include "viz/charts/ink.h"

namespace tessera::viz {

namespace {

using analysis::Table;

/// The rows of a table whose first column, the measure, has this name.
std::vector<std::size_t> rowsOf(const Table& table, const ShownStudy& shown, std::size_t result) {
    std::vector<std::size_t> rows;
    const auto& measures = shown.study->measures();
    for (std::size_t row = 0; row < table.rowCount() && result < measures.size(); ++row) {
        if (table.columns[0].text(row) == measures[result].name) {
            rows.push_back(row);
        }
    }
    return rows;
}

double numberAt(const Table& table, std::string_view column, std::size_t row) {
    const Table::Column* found = table.find(column);
    return found != nullptr ? found->numbers[row] : 0;
}

std::vector<Curve> curvesOfGroups(const ShownStudy& shown, Curve::Style style, const QString& ofOnly) {
    std::vector<Curve> curves;
    for (const std::string& group : shown.study->runs().groups()) {
        curves.push_back({.name = group.empty() ? ofOnly : QString::fromStdString(group), .style = style});
    }
    return curves;
}

}  // namespace

QString ShownStudy::titleOf(std::size_t column) const {
    const Table::Column& chosen = findings->runs.columns[column];
    return column == 0 ? QObject::tr("Run") : QString::fromStdString(chosen.caption.text(chosen.name));
}

PlotData chartOfRuns(const ShownStudy& shown, std::size_t input, std::size_t result) {
    constexpr std::size_t mostDots = 10'000;
    const Table& runs = shown.findings->runs;
    const Table::Column& across = runs.columns[input];
    PlotData data{.title = runs.rowCount() > mostDots ? QObject::tr("The first 10,000 runs") : QObject::tr("Each run"),
                  .xTitle = shown.titleOf(input),
                  .yTitle = shown.titleOf(shown.inputCount() + result),
                  .curves = curvesOfGroups(shown, Curve::Style::Dots, QObject::tr("Runs")),
                  .fitsPoints = true};
    std::ranges::transform(across.labels, std::back_inserter(data.categories), QString::fromStdString);
    for (std::size_t run = 0; run < std::min(runs.rowCount(), mostDots); ++run) {
        Curve& curve = data.curves[shown.study->runs().groupOf(run)];
        curve.points << QPointF(across.numbers[run], runs.columns[shown.inputCount() + result].numbers[run]);
        curve.numbers << static_cast<int>(run);
    }
    return data;
}

PlotData chartOverTime(const ShownStudy& shown, std::size_t result) {
    const Table& series = shown.findings->series;
    const std::vector<std::size_t> rows = rowsOf(series, shown, result);
    if (rows.empty()) {
        return {};
    }
    const analysis::RunList& runs = shown.study->runs();
    const bool isFit = shown.study->observed().has_value();
    PlotData data = PlotData::overTime(isFit ? QObject::tr("The best fit")
                                       : runs.size() == runs.groups().size()
                                           ? QObject::tr("Each run")
                                           : QObject::tr("The median, and the middle 50% and 90% of the runs"),
                                       shown.study->assignment().times.back());
    data.yTitle = shown.titleOf(shown.inputCount() + result);
    data.curves = curvesOfGroups(shown, Curve::Style::Line, isFit ? QObject::tr("Fitted") : QObject::tr("Median"));
    const auto pointOf = [&](const Table& table, std::size_t row, std::string_view column) {
        return QPointF(numberAt(table, "seconds", row) * 1000 / data.millisecondsPerUnit, numberAt(table, column, row));
    };
    for (const std::size_t row : rows) {
        Curve& curve = data.curves[static_cast<std::size_t>(numberAt(series, "scenario", row))];
        curve.points << pointOf(series, row, isFit ? "fitted" : "median");
        if (!isFit) {
            curve.intervals.resize(2);
            curve.intervals[0] << std::pair(numberAt(series, "p5", row), numberAt(series, "p95", row));
            curve.intervals[1] << std::pair(numberAt(series, "p25", row), numberAt(series, "p75", row));
        }
    }
    Curve observed{.name = QObject::tr("Observed"), .style = Curve::Style::Dots, .ink = Ink::plain};
    for (const std::size_t row : rowsOf(shown.findings->fit, shown, result)) {
        observed.points << pointOf(shown.findings->fit, row, "observed");
    }
    data.curves.insert(data.curves.end(), observed.points.isEmpty() ? 0 : 1, observed);
    return data;
}

PlotData chartOfIndices(const ShownStudy& shown, std::size_t result) {
    const Table& indices = shown.findings->indices;
    const std::vector<std::size_t> rows = rowsOf(indices, shown, result);
    if (rows.empty()) {
        return {};
    }
    const bool isSobol = indices.find("total") != nullptr;
    const QString measure = shown.titleOf(shown.inputCount() + result);
    PlotData data{.title = (isSobol ? QObject::tr("%1: Sobol's indices, with 95% intervals")
                                    : QObject::tr("%1: Morris's effects, with 95% intervals"))
                               .arg(measure),
                  .yTitle = isSobol ? QObject::tr("Share of the variance") : QObject::tr("Change over the range"),
                  .fitsPoints = true};
    const std::array<std::pair<std::string, QString>, 2> kinds{
        {{isSobol ? "first" : "mu_star", isSobol ? QObject::tr("Alone") : QObject::tr("Mean size, μ*")},
         {isSobol ? "total" : "sigma", isSobol ? QObject::tr("With the others") : QObject::tr("Deviation, σ")}}};
    std::ranges::transform(indices.columns[1].labels, std::back_inserter(data.categories), QString::fromStdString);
    for (const std::string& group : shown.study->runs().groups()) {
        for (const auto& [column, name] : kinds) {
            data.curves.push_back({.name = group.empty() ? name : name + ", " + QString::fromStdString(group),
                                   .style = Curve::Style::Bars});
            data.curves.back().intervals.resize(1);
        }
    }
    for (const std::size_t row : rows) {
        for (std::size_t place = kinds.size() * static_cast<std::size_t>(numberAt(indices, "scenario", row));
             const std::string& column : std::views::keys(kinds)) {
            Curve& curve = data.curves[place++];
            curve.points << QPointF(numberAt(indices, "parameter", row), numberAt(indices, column, row));
            curve.intervals[0] << std::pair(numberAt(indices, column + "_low", row),
                                            numberAt(indices, column + "_high", row));
        }
    }
    return data;
}

PlotData chartOfMarks(const ShownStudy& shown) {
    const Table& fit = shown.findings->fit;
    if (fit.find("cell") == nullptr || fit.rowCount() == 0) {
        return {};
    }
    const analysis::Observed::Set& set = shown.study->observed().value().sets[0];
    const QString name = QString::fromStdString(set.caption.text(set.name));
    const auto [least, greatest] = std::ranges::minmax(set.values);
    PlotData data{.title = QObject::tr("The best fit"),
                  .xTitle = QObject::tr("Observed: %1").arg(name),
                  .yTitle = QObject::tr("Fitted: %1").arg(name),
                  .curves = {{.name = QObject::tr("Marks"), .style = Curve::Style::Dots},
                             {.name = QObject::tr("Equal"),
                              .points = {{least, least}, {greatest, greatest}},
                              .ink = Ink::plain,
                              .isDashed = true}},
                  .fitsPoints = true};
    for (std::size_t row = 0; row < fit.rowCount(); ++row) {
        data.curves[0].points << QPointF(numberAt(fit, "observed", row), numberAt(fit, "fitted", row));
    }
    return data;
}

}  // namespace tessera::viz
