#pragma once

#include <optional>

#include <QColor>
#include <QList>
#include <QPointF>
#include <QString>

#include "engine/recording/playback/series.h"

namespace tessera::viz {

/// One named line, or set of dots, in a chart.
struct Curve {
    /// How the curve is drawn. MarkedDots are dots that stand out.
    enum class Style : std::uint8_t { Line, Dots, MarkedDots, Bars };

    QString name;
    /// A line breaks where y is not finite.
    QList<QPointF> points{};
    Style style = Style::Line;
    /// The labels of the dots, which are drawn where there is room.
    QStringList labels{};
    /// The number of the curve's Ink; by default, the curve's index in the chart.
    std::optional<int> ink{};
    /// If it is valid, the curve has this colour in place of its ink's.
    QColor colour{};
    /// Whether the curve is plotted against a second y axis, at the right.
    bool onRight = false;
    /// Each interval has a lower and an upper y for every point. A line shows them as shaded bands, and bars as
    /// whiskers.
    std::vector<QList<std::pair<double, double>>> intervals{};
    /// If there is a number for each dot, a click on a dot reports its number.
    QList<int> numbers{};
    bool isDashed = false;
};

inline bool isPlotted(QPointF point) {
    constexpr double largestPlotted = 1e300;  // Scaling a larger value could overflow.
    return std::abs(point.y()) < largestPlotted;
}

/// All that a chart shows.
struct PlotData {
    QString title;
    QString xTitle{};
    QString yTitle{};
    std::vector<Curve> curves{};
    /// The milliseconds in one unit of the x axis, or 0 if that axis is not time.
    double millisecondsPerUnit = 0;
    /// The x axis reaches at least from 0 to here.
    double xEnd = 0;
    /// Horizontal lines are drawn at the multiples of this quantum.
    double quantum = 0;
    /// Whether a chart of several curves gets a key. It is false if something else explains them.
    bool keyed = true;
    QString rightTitle{};
    /// False if a list beside the chart is its key, so that only a figure needs one.
    bool isKeyedOnScreen = true;
    /// If true, the x axis spans just the points, and need not include 0.
    bool fitsPoints = false;
    /// Names that stand at 0, 1, 2 and so on, in place of the numbers of the x axis.
    QStringList categories{};

    /// An empty chart over time, in a unit that suits it.
    static PlotData overTime(const QString& title, Time end);
    /// Adds a series as steps or slopes, whose last value is held until `end`; or its samples as dots.
    void add(const QString& name, const recording::Series& series, Time end, Curve::Style style = Curve::Style::Line);

    /// The data as CSV, with a line for each point: the curve, x, y and the ends of its intervals.
    [[nodiscard]] std::string csv() const;
};

}  // namespace tessera::viz
