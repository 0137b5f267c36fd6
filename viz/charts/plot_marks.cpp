// What a PlotView paints over its lines: bands, bars, dots with their labels, and the key.

#include <QValueAxis>

#include "viz/charts/label_placer.h"
#include "viz/charts/plot_view.h"

namespace tessera::viz {

void PlotView::drawIntervals(QPainter& painter) const {
    constexpr int bandOpacity = 42;
    constexpr double widthOfBars = 0.72;
    constexpr double widestBar = 56;
    const auto bars = static_cast<double>(std::ranges::count(data_.curves, Curve::Style::Bars, &Curve::style));
    const double width = std::min(widthOfBars * (placeOf({1, 0}).x() - placeOf({0, 0}).x()) / bars, widestBar);
    double shift = -width * (bars + 1) / 2;
    painter.save();
    painter.setClipRect(chart()->plotArea());
    for (std::size_t index = 0; index < std::min(data_.curves.size(), points_.size()); ++index) {
        const Curve& curve = data_.curves[index];
        const bool isBars = curve.style == Curve::Style::Bars;
        QColor colour = inkOf(index).pen(1).color();
        shift += isBars ? width : 0;
        std::vector<QPolygonF> bands(isBars ? 0 : curve.intervals.size());
        for (qsizetype i = 0; (isBars || !bands.empty()) && i < points_[index].size(); ++i) {
            const QPointF point = points_[index][i];
            const std::vector<double> ends = endsAt(curve, i);
            const auto at = [&](double y) {
                return placeOf({point.x(), std::isnan(y) ? yAxis_->min() : y}) + QPointF(isBars ? shift : 0, 0);
            };
            for (std::size_t band = 0; band < bands.size() && isPlotted(point); ++band) {
                bands[band].prepend(at(ends[2 * band]));
                bands[band].append(at(ends[2 * band + 1]));
            }
            if (const QPointF half(width * 0.46, 0); isBars && isPlotted(point)) {
                painter.fillRect(QRectF(at(ends.back()) - half, at(point.y()) + half).normalized(), colour);
                painter.setPen(QPen(colours().text(), 1));
                for (std::size_t end = 0; end + 1 < ends.size(); ++end) {
                    painter.drawLine(at(point.y()), at(ends[end]));
                    painter.drawLine(at(ends[end]) - half / 3, at(ends[end]) + half / 3);
                }
            }
        }
        colour.setAlpha(bandOpacity);
        painter.setPen(Qt::NoPen);
        painter.setBrush(colour);
        std::ranges::for_each(bands, [&](const QPolygonF& band) { painter.drawPolygon(band); });
    }
    painter.restore();
}

void PlotView::drawCategories(QPainter& painter) const {
    const QRectF area = chart()->plotArea();
    const double width = placeOf({1, 0}).x() - placeOf({0, 0}).x();
    painter.setPen(colours().color(QPalette::Text));
    for (qsizetype i = 0; i < data_.categories.size() && width > fontMetrics().height(); ++i) {
        if (const double x = placeOf({static_cast<double>(i), 0}).x(); x > area.left() && x < area.right()) {
            painter.drawText(
                QRectF(x - width / 2, area.bottom() + 4, width, 2 * fontMetrics().height()),
                Qt::AlignHCenter | Qt::AlignTop,
                fontMetrics().elidedText(data_.categories[i], Qt::ElideMiddle, static_cast<int>(width) - 4));
        }
    }
}

std::optional<int> PlotView::numberOfDotAt(QPointF position) const {
    double nearest = 10;  // In pixels
    std::optional<int> number;
    for (std::size_t index = 0; index < std::min(data_.curves.size(), points_.size()); ++index) {
        for (qsizetype i = 0; i < std::min(data_.curves[index].numbers.size(), points_[index].size()); ++i) {
            if (const double distance = QLineF(position, placeOf(points_[index][i])).length(); distance < nearest) {
                nearest = distance;
                number = data_.curves[index].numbers[i];
            }
        }
    }
    return number;
}

void PlotView::drawDots(QPainter& painter) const {
    std::vector<QPointF> places;
    std::vector<std::pair<QPointF, QString>> labels;
    for (std::size_t index = 0; index < std::min(data_.curves.size(), points_.size()); ++index) {
        const Curve& curve = data_.curves[index];
        for (qsizetype i = 0;
             curve.style != Curve::Style::Line && curve.style != Curve::Style::Bars && i < points_[index].size(); ++i) {
            const QPointF place = placeOf(points_[index][i], curve.onRight);
            if (isPlotted(points_[index][i]) && chart()->plotArea().adjusted(-1, -1, 1, 1).contains(place)) {
                inkOf(index).paintDot(painter, place, curve.style == Curve::Style::MarkedDots ? 5 : 3);
                places.push_back(place);
                labels.insert(labels.end(), i < curve.labels.size() ? 1 : 0, {place, curve.labels.value(i)});
            }
        }
    }
    LabelPlacer placer(chart()->plotArea(), places);
    for (const auto& [dot, text] : labels) {
        if (auto place = placer.place(dot, QFontMetricsF(font()).size(0, text) + QSizeF(4, 0))) {
            auto& [label, leader] = *place;
            if (leader.length() > 12) {
                leader.setLength(leader.length() - 5);
                painter.setPen(QPen(colours().placeholderText(), 0.5));
                painter.drawLine(leader);
            }
            painter.setPen(colours().color(QPalette::Text));
            painter.drawText(label, Qt::AlignCenter, text);
        }
    }
}

void PlotView::drawKey(QPainter& painter) const {
    const auto [column, rows] = keyShape();
    const double line = fontMetrics().height();
    const QPointF corner(rightAxis_->isVisible() ? width() - chart()->margins().right() : chart()->plotArea().right(),
                         chart()->plotArea().top());
    for (int i = 0; rows > 0 && i < std::ssize(data_.curves); ++i) {
        const int across = i / rows;
        const QPointF place = corner + QPointF(16 + across * column, i % rows * line);
        if (data_.curves[i].style == Curve::Style::Line) {
            inkOf(i).paintSample(painter, {place, QSizeF(sampleWidth, line)}, data_.curves[i].isDashed);
        } else {
            inkOf(i).paintDot(painter, place + QPointF(sampleWidth, line) / 2, 3);
        }
        painter.setPen(colours().color(QPalette::Text));
        painter.drawText(QRectF(place + QPointF(sampleWidth + 6, 0), QSizeF(column, line)), Qt::AlignVCenter,
                         fontMetrics().elidedText(data_.curves[i].name, Qt::ElideMiddle,
                                                  static_cast<int>(column - sampleWidth) - 10));
    }
}

}  // namespace tessera::viz
