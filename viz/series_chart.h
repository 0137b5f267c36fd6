#pragma once

#include <vector>

#include <QWidget>

#include "engine/recording/series.h"

class QChartView;
class QLabel;
class QLineSeries;
class QValueAxis;

namespace tessera::viz {

/// One value over time, as steps or slopes, with gaps where it is `?`.
class SeriesChart final : public QWidget {
    Q_OBJECT

public:
    explicit SeriesChart(QWidget* parent = nullptr);

    /// The last value is held until `end`.
    void showSeries(const QString& title, const recording::Series& series, Time end);
    /// Shows a text in place of the chart; without one, how to get a chart.
    void showHint(const QString& text = {});

protected:
    void changeEvent(QEvent* event) override;

private:
    void setLines(const std::vector<QList<QPointF>>& lines);
    void applyTheme();

    QLabel* hint_;
    QLabel* title_;
    QChartView* view_;
    QValueAxis* timeAxis_;
    QValueAxis* valueAxis_;
    std::vector<QLineSeries*> lines_;
};

}  // namespace tessera::viz
