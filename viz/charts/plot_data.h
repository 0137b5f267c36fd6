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
    /// Marked dots stand out.
    enum class Style : std::uint8_t { Line, Dots, MarkedDots, Bars };

    QString name;
    /// A line breaks where y is not finite.
    QList<QPointF> points{};
    Style style = Style::Line;
    /// Of the dots, where there is room.
    QStringList labels{};
    /// As Ink numbers them. By default, the curve's place in the chart.
    std::optional<int> ink{};
    /// If it is valid, the curve has this colour in place of its ink's.
    QColor colour{};
    /// It is read on a second axis, at the right.
    bool onRight = false;
    /// Each has a lower and an upper y for every point. A line has them as shaded bands, and bars as whiskers.
    std::vector<QList<std::pair<double, double>>> intervals{};
    /// If it has one for each dot, a click on the dot tells of that number.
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
    /// What 1 on the x axis is; 0 unless that is time.
    double millisecondsPerUnit = 0;
    /// The x axis reaches at least from 0 to here.
    double xEnd = 0;
    /// Lines are drawn at its multiples.
    double quantum = 0;
    /// Several curves have a key, unless something else explains them.
    bool keyed = true;
    QString rightTitle{};
    /// False if a list beside the chart is its key, so that only a figure needs one.
    bool isKeyedOnScreen = true;
    /// The x axis spans the points, wherever 0 is.
    bool fitsPoints = false;
    /// These stand at 0, 1, 2 and so on, in place of the numbers of the x axis.
    QStringList categories{};

    /// An empty chart over time, in a unit that suits it.
    static PlotData overTime(const QString& title, Time end);
    /// Adds a series as steps or slopes, whose last value is held until `end`; or its samples as dots.
    void add(const QString& name, const recording::Series& series, Time end, Curve::Style style = Curve::Style::Line);

    /// A line for each point: the curve, x, y and the ends of its intervals.
    [[nodiscard]] std::string csv() const;
};

}  // namespace tessera::viz
