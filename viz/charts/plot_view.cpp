#include "viz/charts/plot_view.h"

#include <ranges>

#include <QApplication>
#include <QGraphicsLayout>
#include <QLineSeries>
#include <QValueAxis>

#include "engine/base/value.h"
#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {
namespace {

/// Each unbroken stretch is a series of its own. Beyond this many in a curve, the later gaps are drawn through.
constexpr std::size_t mostStretches = 64;
/// The narrowest range that a chart zooms to, as a fraction of the x value at its end.
constexpr double narrowestChartZoom = 1e-9;

/// Gives an axis a range and round ticks. On a logarithmic axis, the numbers are exponents of ten.
void setNiceRange(QValueAxis& axis, double least, double greatest, int ticks, bool logarithmic) {
    const double step = std::max(niceStep(greatest - least, ticks), logarithmic ? 1.0 : 0.0);
    if (const QString format = logarithmic ? "10<sup>%d</sup>" : "%.8g"; axis.labelFormat() != format) {
        axis.setLabelFormat(format);
    }
    // The order keeps the number of ticks small at every moment, since each call lays them out.
    axis.setTickInterval(std::max(step, axis.tickInterval()));
    axis.setRange(least, greatest);
    axis.setTickAnchor(std::ceil(least / step) * step);
    axis.setTickInterval(step);
}

/// The points from `left` to `right` and one beyond each, with at most four for each of `columns` equal stretches.
std::vector<QList<QPointF>> stretchesOf(const QList<QPointF>& points, double left, double right, int columns) {
    std::vector<QList<QPointF>> stretches;
    const auto columnOf = [&](QPointF point) { return std::floor((point.x() - left) / (right - left) * columns); };
    bool broken = true;
    for (qsizetype i = 0; i < points.size() && (i == 0 || points[i - 1].x() <= right); ++i) {
        if (!isPlotted(points[i]) || (i + 1 < points.size() && points[i + 1].x() < left)) {
            broken = true;
            continue;
        }
        if (std::exchange(broken, false) && stretches.size() < mostStretches) {
            stretches.emplace_back();
        }
        QList<QPointF>& line = stretches.back();
        line << points[i];
        if (line.size() > 4 && columnOf(line[line.size() - 5]) == columnOf(line.back())) {
            // Of the three inner points, the middle one in height adds nothing to the picture.
            const auto inner = line.end() - 4;
            const auto [low, high] =
                std::minmax_element(inner, inner + 3, [](QPointF a, QPointF b) { return a.y() < b.y(); });
            line.erase(inner + (3 - (low - inner) - (high - inner)));
        }
    }
    return stretches;
}

}  // namespace

PlotView::PlotView(QWidget* parent)
    : QChartView(parent), xAxis_(new QValueAxis), yAxis_(new QValueAxis), rightAxis_(new QValueAxis) {
    setRenderHint(QPainter::Antialiasing);
    setFrameShape(QFrame::NoFrame);
    setViewportUpdateMode(FullViewportUpdate);
    setToolTip(tr("Drag or scroll to zoom, double-click to see all, click to go to a time"));
    chart()->legend()->hide();
    chart()->setBackgroundRoundness(0);
    chart()->layout()->setContentsMargins(0, 0, 0, 0);
    chart()->addAxis(xAxis_, Qt::AlignBottom);
    chart()->addAxis(yAxis_, Qt::AlignLeft);
    chart()->addAxis(rightAxis_, Qt::AlignRight);
    rightAxis_->setGridLineVisible(false);
    for (QValueAxis* axis : {xAxis_, yAxis_, rightAxis_}) {
        axis->setTickInterval(1);
        axis->setTickType(QValueAxis::TicksDynamic);

        axis->setTruncateLabels(false);
    }
    applyTheme();
}

void PlotView::setData(PlotData data) {
    if (data.millisecondsPerUnit != data_.millisecondsPerUnit ||
        (zoom_ && data.xEnd < zoom_->first && !data.fitsPoints) || data.xTitle != data_.xTitle) {
        zoom_.reset();
    }
    data_ = std::move(data);
    refresh();
}

void PlotView::setTitle(const QString& title) {
    if (std::exchange(data_.title, title) != title) {
        viewport()->update();
    }
}

void PlotView::setLogarithmic(bool x, bool y) {
    zoom_ = std::exchange(logX_, x) == x ? zoom_ : std::nullopt;
    logY_ = y;
    refresh();
}

void PlotView::setTimeCursor(std::optional<Time> time) {
    if (std::exchange(cursor_, time) != time) {
        viewport()->update();
    }
}

void PlotView::refresh() {
    if (!isVisible() && !data_.curves.empty()) {
        return;
    }
    points_.clear();
    for (const Curve& curve : data_.curves) {
        QList<QPointF>& points = points_.emplace_back(curve.points);
        for (qsizetype i = 0; (logX_ || logY_) && i < points.size(); ++i) {
            const QPointF point = points[i];
            points[i] = {logX_ ? std::log10(point.x()) : point.x(), logX_ && point.x() <= 0 ? undefined
                                                                    : logY_                 ? std::log10(point.y())
                                                                                            : point.y()};
        }
    }
    const auto [column, rows] = keyShape();
    const double key = column * std::ceil(static_cast<double>(data_.curves.size()) / std::max(rows, 1));
    chart()->setMargins({printing_ ? 0 : 4, printing_ ? 0 : 26, static_cast<int>(key) + 14, 0});
    xAxis_->setTitleText(data_.xTitle.toHtmlEscaped());
    yAxis_->setTitleText(data_.yTitle.toHtmlEscaped());
    rightAxis_->setTitleText(data_.rightTitle.toHtmlEscaped());
    rightAxis_->setVisible(std::ranges::any_of(data_.curves, &Curve::onRight));
    setRanges();
    setLines();
    viewport()->update();
}

void PlotView::setRanges() {
    double left = logX_ || data_.fitsPoints ? undefined : 0;
    double right = logX_ || data_.fitsPoints ? undefined : data_.xEnd;
    for (const QPointF point : points_ | std::views::join) {
        if (logX_ && isPlotted(point)) {
            left = std::fmin(left, std::floor(point.x() - 0.05));
            right = std::fmax(right, std::ceil(point.x() + 0.05));
        } else if (!logX_ && data_.fitsPoints) {
            left = std::fmin(left, point.x());
            right = std::fmax(right, point.x());
        } else if (!logX_ && data_.xEnd == 0) {
            right = std::max(right, point.x() * 1.25);
        }
    }
    if (!data_.categories.isEmpty()) {
        left = -0.5;
        right = static_cast<double>(data_.categories.size()) - 0.5;
    } else if (const double padding = right > left ? (right - left) * 0.04 : 0.5; data_.fitsPoints && !logX_) {
        left -= padding;
        right += padding;
    }
    // The numeric labels are made invisible but keep their room, in which the categories are written.
    xAxis_->setLabelsBrush(data_.categories.isEmpty() ? colours().placeholderText() : QBrush(Qt::transparent));
    xAxis_->setGridLineVisible(data_.categories.isEmpty());
    xAxis_->setLineVisible(data_.categories.isEmpty());
    const auto [from, to] = zoom_.value_or(right > left ? std::pair{left, right} : std::pair{0.0, 1.0});
    setHeights(*yAxis_, false);
    setHeights(*rightAxis_, true);
    setNiceRange(*xAxis_, from, to, std::clamp(width() / (logX_ ? 70 : 100), 2, 12), logX_);
}

void PlotView::setHeights(QValueAxis& axis, bool onRight) {
    double least = undefined;
    double greatest = undefined;
    for (std::size_t curve = 0; curve < points_.size(); ++curve) {
        const QList<QPointF>& points = points_[curve];
        for (qsizetype i = 0; data_.curves[curve].onRight == onRight && i < points.size(); ++i) {
            const QPointF point = points[i];
            const bool seen = !zoom_ || (points.value(i + 1, point).x() >= zoom_->first &&
                                         points.value(i - 1, point).x() <= zoom_->second);
            if (seen && isPlotted(point)) {
                least = std::fmin(least, point.y());
                greatest = std::fmax(greatest, point.y());
                for (const double end : endsAt(data_.curves[curve], i)) {
                    least = std::fmin(least, end);
                    greatest = std::fmax(greatest, end);
                }
            }
        }
    }
    if (std::isnan(least)) {
        least = greatest = 0;
    }
    const double padding =
        std::max({(greatest - least) * 0.08, std::abs(greatest) * 1e-6, greatest == least ? 0.5 : 0});
    setNiceRange(axis, logY_ ? std::floor(least - 0.05) : least - padding,
                 logY_ ? std::ceil(greatest + 0.05) : greatest + padding, std::clamp(height() / 55, 2, 8), logY_);
}

std::vector<double> PlotView::endsAt(const Curve& curve, qsizetype point) const {
    std::vector<double> ends;
    for (const auto& interval : curve.intervals) {
        ends.insert(ends.end(), {interval[point].first, interval[point].second});
    }
    ends.insert(ends.end(), curve.style == Curve::Style::Bars ? 1 : 0, 0);
    for (double& end : ends) {
        end = !logY_ ? end : end > 0 ? std::log10(end) : undefined;
    }
    return ends;
}

void PlotView::setLines() {
    std::size_t used = 0;
    for (std::size_t curve = 0; curve < std::min(data_.curves.size(), points_.size()); ++curve) {
        if (data_.curves[curve].style != Curve::Style::Line) {
            continue;
        }
        for (const QList<QPointF>& stretch :
             stretchesOf(points_[curve], xAxis_->min(), xAxis_->max(), std::max(width(), 600))) {
            if (used == lines_.size()) {
                chart()->addSeries(lines_.emplace_back(new QLineSeries));
                lines_.back()->attachAxis(xAxis_);
            }
            QValueAxis* axis = data_.curves[curve].onRight ? rightAxis_ : yAxis_;
            if (const auto attached = lines_[used]->attachedAxes(); !attached.contains(axis)) {
                if (attached.size() > 1) {
                    lines_[used]->detachAxis(axis == yAxis_ ? rightAxis_ : yAxis_);
                }
                lines_[used]->attachAxis(axis);
            }
            // Qt strokes a wide line through thousands of points very slowly.
            constexpr int leastPointsForThinLine = 400;
            QPen pen = inkOf(curve).pen(printing_ ? 1.6 : stretch.size() < leastPointsForThinLine ? 2 : 1);
            pen.setStyle(data_.curves[curve].isDashed ? Qt::DashLine : pen.style());
            lines_[used]->setPen(pen);
            lines_[used++]->replace(stretch);
        }
    }
    for (; lines_.size() > used; lines_.pop_back()) {
        chart()->removeSeries(lines_.back());
        delete lines_.back();
    }
}

QPalette PlotView::colours() const {
    return printing_ ? Page::colours() : QApplication::palette();
}

Ink PlotView::inkOf(std::size_t curve) const {
    if (data_.curves[curve].colour.isValid()) {
        return Ink(data_.curves[curve].colour);
    }
    return {data_.curves[curve].ink.value_or(static_cast<int>(curve)), colours()};
}

QString PlotView::title() const {
    const bool leavesOut = std::ranges::any_of(data_.curves, [this](const Curve& curve) {
        return std::ranges::any_of(curve.points, [&](QPointF point) {
            return point.x() > 0 ? logY_ && point.y() <= 0 : logX_ && curve.style != Curve::Style::Line;
        });
    });
    return data_.title + (leavesOut ? tr(", where above 0") : QString());
}

std::pair<double, int> PlotView::keyShape() const {
    if (!data_.keyed || !(printing_ || data_.isKeyedOnScreen) || data_.curves.size() < 2) {
        return {0, 0};
    }
    const int rows = std::max(1, (height() - (printing_ ? 12 : 38)) / fontMetrics().height());
    double widest = 0;
    for (const Curve& curve : data_.curves) {
        widest = std::fmax(widest, fontMetrics().horizontalAdvance(curve.name));
    }
    return {std::min(widest + sampleWidth + 16,
                     0.55 * width() / std::ceil(static_cast<double>(data_.curves.size()) / rows)),
            rows};
}

QPointF PlotView::placeOf(QPointF point, bool onRight) const {
    const QValueAxis& up = onRight ? *rightAxis_ : *yAxis_;
    const QRectF area = chart()->plotArea();
    return {area.left() + area.width() * (point.x() - xAxis_->min()) / (xAxis_->max() - xAxis_->min()),
            area.bottom() - area.height() * (point.y() - up.min()) / (up.max() - up.min())};
}

double PlotView::xAt(double position) const {
    const QRectF area = chart()->plotArea();
    return std::lerp(xAxis_->min(), xAxis_->max(), std::clamp((position - area.left()) / area.width(), 0.0, 1.0));
}

void PlotView::drawForeground(QPainter* painter, const QRectF& /*rect*/) {
    const QPalette colours = this->colours();
    const QRectF area = chart()->plotArea();
    painter->setFont(font());
    painter->setPen(colours.color(QPalette::Text));
    painter->drawText(QPointF(12, 19), printing_ ? QString() : title());
    drawKey(*painter);
    constexpr int leastPixelsPerQuantum = 4;
    if (const double steps = (yAxis_->max() - yAxis_->min()) / data_.quantum;
        data_.quantum > 0 && !logY_ && steps < area.height() / leastPixelsPerQuantum) {
        painter->setPen(QPen(colours.color(QPalette::PlaceholderText), 0.6, Qt::DotLine));
        for (int i = 0; i < steps; ++i) {
            const double y = placeOf({0, (std::ceil(yAxis_->min() / data_.quantum) + i) * data_.quantum}).y();
            if (y >= area.top()) {
                painter->drawLine(QLineF(area.left(), y, area.right(), y));
            }
        }
    }
    drawIntervals(*painter);
    drawCategories(*painter);
    drawDots(*painter);
    if (cursor_ && data_.millisecondsPerUnit > 0) {
        const double time = cursor_->milliseconds() / data_.millisecondsPerUnit;
        if (const double x = placeOf({logX_ ? std::log10(time) : time, 0}).x();
            x >= area.left() && x <= area.right() + 0.5) {
            painter->setPen(QPen(QColor(0xE5484D), 1));
            painter->drawLine(QLineF(x, area.top(), x, area.bottom()));
        }
    }
    if (band_) {
        painter->fillRect(QRectF(QPointF(band_->first, area.top()), QPointF(band_->second, area.bottom())),
                          QColor(128, 128, 128, 60));
    }
}

FigureBlock::Part PlotView::figure(bool keyed, bool withCursor) const {
    return {title(),
            [keyed, data = data_, zoom = zoom_, logX = logX_, logY = logY_,
             cursor = withCursor ? cursor_ : std::nullopt](QPainter& painter, const FigureBlock::Place& place) {
                PlotView copy;
                copy.setAttribute(Qt::WA_DontShowOnScreen);
                copy.printing_ = true;
                copy.setFont(painter.font());
                copy.applyTheme();
                copy.resize(place.area.size().toSize());
                copy.data_ = data;
                copy.data_.keyed = keyed;
                copy.data_.xTitle = place.page.xLabel.isEmpty() ? data.xTitle : place.page.xLabel;
                copy.data_.yTitle = place.page.yLabel.isEmpty() ? data.yTitle : place.page.yLabel;
                copy.setLogarithmic(logX, logY);
                copy.zoom_ = zoom;
                copy.cursor_ = cursor;
                copy.show();
                copy.chart()->layout()->activate();
                copy.render(&painter, place.area, copy.rect());
            }};
}

void PlotView::mousePressEvent(QMouseEvent* event) {
    band_ = {event->position().x(), event->position().x()};
}

void PlotView::mouseMoveEvent(QMouseEvent* event) {
    if (band_) {
        band_->second = event->position().x();
        viewport()->update();
    }
}

void PlotView::mouseReleaseEvent(QMouseEvent* event) {
    const auto band = std::exchange(band_, std::nullopt);
    if (!band) {
        return;
    }
    const double from = xAt(band->first);
    const double to = xAt(event->position().x());
    constexpr int longestClickPixels = 6;
    if (std::abs(event->position().x() - band->first) > longestClickPixels &&
        std::abs(to - from) > narrowestChartZoom * std::abs(to)) {
        zoom_ = std::minmax(from, to);
    } else if (const std::optional<int> number = numberOfDotAt(event->position())) {
        emit dotClicked(*number);
    } else if (data_.millisecondsPerUnit > 0) {
        emit timeClicked(Time::fromMilliseconds((logX_ ? std::pow(10, to) : to) * data_.millisecondsPerUnit));
    }
    refresh();
}

void PlotView::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    zoom_.reset();
    refresh();
}

void PlotView::wheelEvent(QWheelEvent* event) {
    const double anchor = xAt(event->position().x());
    constexpr double spanPerNotch = 0.8;
    const double factor = std::pow(spanPerNotch, event->angleDelta().y() / 120.0);
    const double from = std::max(logX_              ? -30.0
                                 : data_.fitsPoints ? -HUGE_VAL
                                                    : 0.0,
                                 std::lerp(anchor, xAxis_->min(), factor));
    const double to = std::lerp(anchor, xAxis_->max(), factor);
    if (to - from > narrowestChartZoom * std::abs(to) && (!logX_ || to < 30)) {
        zoom_ = from == 0 && to >= data_.xEnd && factor > 1 ? std::nullopt : std::optional(std::pair{from, to});
        refresh();
    }
}

void PlotView::showEvent(QShowEvent* event) {
    QChartView::showEvent(event);
    refresh();
}

void PlotView::resizeEvent(QResizeEvent* event) {
    QChartView::resizeEvent(event);
    refresh();
}

void PlotView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange) {
        applyTheme();
        refresh();
    }
    QChartView::changeEvent(event);
}

void PlotView::applyTheme() {
    const QPalette colours = this->colours();
    chart()->setBackgroundBrush(colours.base());
    setBackgroundBrush(colours.base());
    for (QValueAxis* axis : {xAxis_, yAxis_, rightAxis_}) {
        axis->setLabelsFont(font());
        axis->setTitleFont(font());
        axis->setLabelsBrush(colours.placeholderText());
        axis->setTitleBrush(colours.placeholderText());
        axis->setLinePenColor(colours.color(QPalette::Mid));
        axis->setGridLineColor(colours.color(QPalette::Midlight));
    }
}

}  // namespace tessera::viz
