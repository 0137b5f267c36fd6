#include "viz/colours/legend.h"

#include <QPainter>

#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {
namespace {

constexpr int margin = 12;
constexpr int swatch = 14;
constexpr int textLeft = margin + swatch + 8;

}  // namespace

Legend::Legend(QWidget* parent) : QWidget(parent) {
    setScale(ColourScale());
}

void Legend::setScale(const ColourScale& scale, const QString& title) {
    const bool sameKind =
        scale_.palette().has_value() == scale.palette().has_value() && !labels_.isEmpty() && title == title_;
    scale_ = scale;
    title_ = title;
    labels_.clear();
    ticks_.clear();
    if (const auto& palette = scale.palette()) {
        for (const formats::PaletteRange& range : palette->ranges) {
            const QString values = range.low == range.high
                                       ? formatNumber(range.low)
                                       : tr("%1 to %2").arg(formatNumber(range.low), formatNumber(range.high));
            labels_ << (range.label.empty() ? values : QString::fromStdString(range.label));
        }
    } else {
        constexpr int usualTicks = 6;
        ticks_ = niceTicks(scale.least(), scale.greatest(), usualTicks);
        for (const double tick : ticks_) {
            labels_ << formatNumber(tick, 8);
        }
    }
    int widest = 40;
    for (const QString& label : std::as_const(labels_)) {
        widest = std::max(widest, fontMetrics().horizontalAdvance(label));
    }
    // It only grows during a run, so that the view beside it keeps still.
    setFixedWidth(std::max(sameKind ? width() : 0,
                           textLeft + std::min(widest, 180) + margin + (title.isEmpty() ? 0 : fontMetrics().height())));
    update();
}

void Legend::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    paintOn(painter, rect());
}

void Legend::paintOn(QPainter& painter, const QRectF& area) const {
    painter.save();
    painter.translate(area.topLeft());
    painter.setRenderHint(QPainter::Antialiasing);
    if (!title_.isEmpty()) {
        // It runs up the left side, as that of an axis does.
        const int line = fontMetrics().height();
        painter.save();
        painter.rotate(-90);
        painter.setPen(palette().color(QPalette::Text));
        painter.drawText(QRectF(-area.height(), margin / 2.0, area.height(), line), Qt::AlignCenter,
                         fontMetrics().elidedText(title_, Qt::ElideRight, static_cast<int>(area.height())));
        painter.restore();
        painter.translate(line, 0);
    }
    if (const auto& palette = scale_.palette()) {
        paintSwatches(painter, *palette, area.height());
    } else {
        paintBar(painter, area.height());
    }
    painter.restore();
}

void Legend::paintSwatches(QPainter& painter, const formats::Palette& palette, double height) const {
    const auto count = static_cast<int>(palette.ranges.size());
    const double pitch = std::min(fontMetrics().height() + 6.0, (height - 2 * margin) / count);
    // Where the ranges are too many to label, they close up into a bar and only some are named.
    const int labelEvery = static_cast<int>(std::ceil(fontMetrics().height() / std::max(pitch, 0.01)));
    for (int i = 0; i < count; ++i) {
        const formats::Rgb colour = palette.ranges[i].colour;
        const double middle = height / 2 + (i - (count - 1) / 2.0) * pitch;
        const double side = labelEvery > 1 ? pitch + 0.5 : swatch;
        painter.setPen(labelEvery > 1 ? QPen(Qt::NoPen) : QPen(this->palette().color(QPalette::Mid)));
        painter.setBrush(QColor(colour.red, colour.green, colour.blue));
        painter.drawRoundedRect(QRectF(margin, middle - side / 2, swatch, side), labelEvery > 1 ? 0 : 3, 3);
        if (i % labelEvery == 0) {
            painter.setPen(this->palette().color(QPalette::Text));
            painter.drawText(QRectF(textLeft, middle - 20, width(), 40), Qt::AlignVCenter,
                             fontMetrics().elidedText(labels_[i], Qt::ElideRight, width() - textLeft));
        }
    }
}

void Legend::paintBar(QPainter& painter, double height) const {
    const double length = std::min(320.0, height - 4 * margin);
    const QRectF bar(margin, (height - length) / 2, swatch, length);
    QLinearGradient gradient(bar.bottomLeft(), bar.topLeft());
    for (int stop = 0; stop <= 16; ++stop) {
        gradient.setColorAt(stop / 16.0, scale_.colourOf(std::lerp(scale_.least(), scale_.greatest(), stop / 16.0)));
    }
    painter.setPen(Qt::NoPen);
    painter.setBrush(gradient);
    painter.drawRoundedRect(bar, 3, 3);
    painter.setPen(palette().color(QPalette::Text));
    for (int i = 0; i < labels_.size(); ++i) {
        const double y = bar.bottom() - length * (ticks_[i] - scale_.least()) / (scale_.greatest() - scale_.least());
        painter.drawLine(QPointF(bar.right(), y), QPointF(bar.right() + 4, y));
        painter.drawText(QRectF(textLeft, y - 20, width(), 40), Qt::AlignVCenter, labels_[i]);
    }
}

}  // namespace tessera::viz
