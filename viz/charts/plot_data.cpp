#include "viz/charts/plot_data.h"

#include <QObject>

#include "engine/formats/csv.h"

namespace tessera::viz {

PlotData PlotData::overTime(const QString& title, Time end) {
    constexpr int leastUnitsOnAxis = 6;
    std::pair<const char*, double> unit{"ms", 1};
    for (const auto& larger : {std::pair{"s", 1e3}, {"min", 6e4}, {"h", 3.6e6}, {"days", 8.64e7}}) {
        unit = end.milliseconds() >= leastUnitsOnAxis * larger.second ? larger : unit;
    }
    return {.title = title,
            .xTitle = QObject::tr("Time (%1)").arg(unit.first),
            .millisecondsPerUnit = unit.second,
            .xEnd = end > Time() ? end.milliseconds() / unit.second : 1};
}

void PlotData::add(const QString& name, const recording::Series& series, Time end, Curve::Style style) {
    QList<QPointF>& points = curves.emplace_back(Curve{.name = name, .style = style}).points;
    const std::vector<recording::Sample>& samples = series.samples();
    for (std::size_t i = 0; i < samples.size(); ++i) {
        points << QPointF(samples[i].time.milliseconds() / millisecondsPerUnit, samples[i].value);
        if (!series.sloped() && style == Curve::Style::Line) {
            const Time until = i + 1 < samples.size() ? samples[i + 1].time : std::max(end, samples[i].time);
            points << QPointF(until.milliseconds() / millisecondsPerUnit, samples[i].value);
        }
    }
}

std::string PlotData::csv() const {
    const auto field = [](const QString& text) { return formats::csvText(text.toStdString()); };
    std::string text = "series,";
    text.append(field(xTitle))
        .append(",")
        .append(yTitle.isEmpty() || std::ranges::any_of(curves, &Curve::onRight) ? "value" : field(yTitle));
    std::size_t intervals = 0;
    std::ranges::for_each(curves, [&](const Curve& curve) { intervals = std::max(intervals, curve.intervals.size()); });
    for (std::size_t i = 0; i < intervals; ++i) {
        text += i == 0 ? ",low,high" : ",inner_low,inner_high";
    }
    text += '\n';
    for (const Curve& curve : curves) {
        for (qsizetype i = 0; i < curve.points.size(); ++i) {
            const double x = curve.points[i].x();
            text += field(curve.labels.value(i, curve.name)) + ',' +
                    (categories.isEmpty() ? formats::csvNumber(x) : field(categories.value(qRound(x)))) + ',' +
                    formats::csvNumber(curve.points[i].y());
            for (const auto& interval : curve.intervals) {
                text += ',' + formats::csvNumber(interval[i].first) + ',' + formats::csvNumber(interval[i].second);
            }
            text += std::string(2 * (intervals - curve.intervals.size()), ',') + '\n';
        }
    }
    return text;
}

}  // namespace tessera::viz
