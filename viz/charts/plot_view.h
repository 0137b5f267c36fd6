#pragma once

#include <QChartView>

#include "viz/charts/ink.h"
#include "viz/charts/plot_data.h"
#include "viz/figures/figure_panel.h"

class QValueAxis;
class QXYSeries;

namespace tessera::viz {

/// Draws PlotData with Qt Charts. Dragging or scrolling zooms along x, and a double click undoes that.
class PlotView final : public QChartView {
    Q_OBJECT

public:
    explicit PlotView(QWidget* parent = nullptr);

    void setData(PlotData data);
    void setTitle(const QString& title);
    [[nodiscard]] const PlotData& plotData() const { return data_; }
    void setTimeCursor(std::optional<Time> time);
    /// Makes the axes logarithmic or linear. A logarithmic axis cannot show values of 0 or less, and its title then
    /// says so.
    void setLogarithmic(bool x, bool y);
    /// The same chart, for a figure.
    [[nodiscard]] FigureBlock::Part figure(bool keyed, bool withCursor = false) const;

signals:
    void timeClicked(tessera::Time time);
    /// A dot was clicked. `number` is its entry in Curve::numbers.
    void dotClicked(int number);

protected:
    void drawForeground(QPainter* painter, const QRectF& rect) override;
    void changeEvent(QEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    static constexpr double sampleWidth = 22;

    void refresh();
    void setRanges();
    void setHeights(QValueAxis& axis, bool onRight);
    void setLines();
    void applyTheme();
    [[nodiscard]] QPalette colours() const;
    // The marks that Qt Charts does not draw, in plot_marks.cpp.
    void drawIntervals(QPainter& painter) const;
    void drawCategories(QPainter& painter) const;
    void drawDots(QPainter& painter) const;
    void drawKey(QPainter& painter) const;
    [[nodiscard]] std::optional<int> numberOfDotAt(QPointF position) const;

    /// The ends of a point's intervals, in the units of the axis.
    [[nodiscard]] std::vector<double> endsAt(const Curve& curve, qsizetype point) const;
    [[nodiscard]] Ink inkOf(std::size_t curve) const;
    [[nodiscard]] QString title() const;
    /// The width of one column of the key, and its rows; 0 without a key.
    [[nodiscard]] std::pair<double, int> keyShape() const;
    [[nodiscard]] QPointF placeOf(QPointF point, bool onRight = false) const;
    [[nodiscard]] double xAt(double position) const;

    QValueAxis* xAxis_;
    QValueAxis* yAxis_;
    /// The right y axis. It has the range of the left one while no curve is on it.
    QValueAxis* rightAxis_;
    std::vector<QXYSeries*> lines_;
    PlotData data_;
    /// The points of the curves of `data_`, in the units of the axes.
    std::vector<QList<QPointF>> points_;
    bool logX_ = false;
    bool logY_ = false;
    bool printing_ = false;
    std::optional<Time> cursor_;
    std::optional<std::pair<double, double>> zoom_;
    /// The positions between which the mouse is being dragged.
    std::optional<std::pair<double, double>> band_;
};

}  // namespace tessera::viz
