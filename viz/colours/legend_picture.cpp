#include "viz/colours/legend_picture.h"

#include <QPainter>

#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {

namespace {

constexpr double legendMargin = 12;
constexpr double swatch = 14;
constexpr double textLeft = legendMargin + swatch + 8;
constexpr double widestLabel = 220;

}  // namespace

LegendPicture::LegendPicture(ColourScale scale, QString title) : scale_(std::move(scale)), title_(std::move(title)) {
    if (const auto& palette = scale_.palette()) {
        for (const formats::PaletteRange& range : palette->ranges) {
            const QString values = range.low == range.high
                                       ? formatNumber(range.low)
                                       : QObject::tr("%1 to %2").arg(formatNumber(range.low), formatNumber(range.high));
            labels_ << (range.label.empty() ? values : QString::fromStdString(range.label));
        }
        return;
    }
    constexpr int usualTicks = 6;
    ticks_ = scale_.ticks(usualTicks);
    for (const double tick : ticks_) {
        labels_ << formatNumber(tick, 8);
    }
}

double LegendPicture::width(const QFontMetricsF& font) const {
    double widest = 24;
    for (const QString& label : labels_) {
        widest = std::max(widest, font.horizontalAdvance(label));
    }
    return std::ceil(textLeft + std::min(widest, widestLabel) + legendMargin / 2 +
                     (title_.isEmpty() ? 0 : font.height()));
}

double LegendPicture::fullHeight(const QFontMetricsF& font) const {
    return std::max(static_cast<double>(labels_.size() + 1) * font.height(), font.horizontalAdvance(title_)) + 2;
}

void LegendPicture::paint(QPainter& painter, const QRectF& area, const QPalette& colours) const {
    const QFontMetricsF font(painter.font());
    const double line = title_.isEmpty() ? 0 : font.height();
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(colours.color(QPalette::Text));
    // The title runs up the left side, as that of an axis does.
    painter.translate(area.topLeft());
    painter.rotate(-90);
    painter.drawText(QRectF(-area.height(), legendMargin * 0.7, area.height(), line), Qt::AlignCenter,
                     font.elidedText(title_, Qt::ElideRight, area.height()));
    painter.rotate(90);
    painter.translate(line, 0);
    const QRectF rest(0, font.height() / 2, area.width() - line, area.height() - font.height());
    if (const auto& palette = scale_.palette()) {
        paintSwatches(painter, rest, *palette, colours.color(QPalette::Mid));
    } else {
        paintBar(painter, rest);
    }
    painter.restore();
}

void LegendPicture::paintSwatches(QPainter& painter, const QRectF& area, const formats::Palette& palette,
                                  const QColor& edge) const {
    const QFontMetricsF font(painter.font());
    const QPen ink = painter.pen();
    const auto count = static_cast<int>(palette.ranges.size());
    const double pitch = std::min(font.height() + 6, area.height() / count);
    // Where the ranges are too many to label, they close up into a bar and only some are named.
    const int labelEvery = static_cast<int>(std::ceil(0.8 * font.height() / std::max(pitch, 0.01)));
    for (int i = 0; i < count; ++i) {
        const formats::Rgb colour = palette.ranges[i].colour;
        const double middle = area.center().y() + (i - (count - 1) / 2.0) * pitch;
        const double side = labelEvery > 1 ? pitch + 0.5 : std::min(swatch, pitch - 2);
        painter.setPen(labelEvery > 1 ? QPen(Qt::NoPen) : QPen(edge, 0.6));
        painter.setBrush(QColor(colour.red, colour.green, colour.blue));
        painter.drawRoundedRect(QRectF(legendMargin, middle - side / 2, swatch, side), labelEvery > 1 ? 0 : 2, 2);
        if (i % labelEvery == 0) {
            painter.setPen(ink);
            painter.drawText(QRectF(textLeft, middle - 20, area.width(), 40), Qt::AlignVCenter,
                             font.elidedText(labels_[i], Qt::ElideRight, widestLabel));
        }
    }
}

void LegendPicture::paintBar(QPainter& painter, const QRectF& area) const {
    const double length = std::min(320.0, area.height());
    const QRectF bar(legendMargin, area.center().y() - length / 2, swatch, length);
    QLinearGradient gradient(bar.bottomLeft(), bar.topLeft());
    for (int stop = 0; stop <= 16; ++stop) {
        gradient.setColorAt(stop / 16.0, scale_.colourAlong(stop / 16.0));
    }
    painter.fillRect(bar, gradient);
    double free = area.bottom() + 1;
    for (int i = 0; i < labels_.size(); ++i) {
        const double y = bar.bottom() - length * scale_.positionOf(ticks_[i]);
        if (y < free) {
            painter.drawLine(QPointF(bar.right(), y), QPointF(bar.right() + 4, y));
            painter.drawText(QRectF(textLeft, y - 20, area.width(), 40), Qt::AlignVCenter, labels_[i]);
            free = y - QFontMetricsF(painter.font()).height();
        }
    }
}

}  // namespace tessera::viz
