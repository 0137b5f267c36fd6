#include "viz/colours/legend_stack.h"

#include <numeric>
#include <ranges>

#include <QPainter>

#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {

namespace {

constexpr double sampleLeft = 12;
constexpr double keyTextLeft = sampleLeft + Key::arrowLength + 6;
constexpr double widestKeyText = 120;

QRectF boxOfKey(const Key& key, const QFontMetricsF& font) {
    return font.boundingRect({0, 0, widestKeyText, 0}, Qt::TextWordWrap, key.title).adjusted(0, 0, 1, 4);
}

void paintSample(QPainter& painter, const Key& key, QPointF left) {
    const QPointF right = left + QPointF(Key::arrowLength, 0);
    const QRectF square((left + right) / 2 - QPointF(6, 6), QSizeF(12, 12));
    painter.setBrush(key.style == Key::Style::Patch ? QBrush(key.ink) : Qt::NoBrush);
    // The halo shows dark ink on a dark page, and light ink on a light one.
    for (const QPen& pen : {QPen(key.ink.lightness() > 200 ? Qt::gray : Qt::white, 3),
                            QPen(key.ink, 1.4, key.style == Key::Style::Dashes ? Qt::DashLine : Qt::SolidLine)}) {
        painter.setPen(pen);
        switch (key.style) {
            case Key::Style::Patch: painter.drawRoundedRect(square, 2, 2); break;
            case Key::Style::Ring: painter.drawEllipse(square); break;
            case Key::Style::Arrow:
                painter.drawPolyline(QPolygonF{right - QPointF(6, 3), right, right - QPointF(6, -3)});
                [[fallthrough]];
            default: painter.drawLine(left, right);
        }
    }
}

}  // namespace

LegendStack::LegendStack(LegendPicture first, std::span<const Key> keys) : pictures_{std::move(first)} {
    for (Key key : keys | std::views::reverse) {
        if (key.style == Key::Style::Arrow) {
            key.title =
                QString("%1 %2\u00A0%3").arg(key.title, formatNumber(key.scale.greatest(), 2), key.unit).trimmed();
        }
        if (key.style == Key::Style::Colours) {
            pictures_.emplace_back(key.scale, key.title);
        } else if (key.style != Key::Style::None) {
            listed_.push_back(key);
        }
    }
}

QStringList LegendStack::otherTitles() const {
    QStringList titles;
    std::ranges::transform(pictures_ | std::views::drop(1), std::back_inserter(titles), &LegendPicture::title);
    std::ranges::transform(listed_, std::back_inserter(titles), &Key::title);
    return titles;
}

std::vector<QSizeF> LegendStack::sizes(const QFontMetricsF& font) const {
    std::vector<QSizeF> all;
    std::ranges::transform(pictures_, std::back_inserter(all), [&](const LegendPicture& picture) {
        return QSizeF(picture.width(font), picture.fullHeight(font));
    });
    all.resize(all.size() + (listed_.empty() ? 0 : 1), QSizeF(0, 4));
    for (const Key& key : listed_) {
        const QRectF box = boxOfKey(key, font);
        all.back() = {std::max(all.back().width(), keyTextLeft + box.width()), all.back().height() + box.height()};
    }
    return all;
}

double LegendStack::fullHeight(const QFontMetricsF& font) const {
    const std::vector<QSizeF> all = sizes(font);
    return std::transform_reduce(all.begin(), all.end(), 0.0, std::plus(), std::mem_fn(&QSizeF::height));
}

std::vector<QRectF> LegendStack::places(const QFontMetricsF& font, double height) const {
    // Legends are squeezed by up to this factor before another column takes room from the picture. The list keeps its
    // height.
    constexpr double mostSqueeze = 1.18;
    const std::vector<QSizeF> all = sizes(font);
    std::vector<QRectF> areas;
    for (std::size_t first = 0; first < all.size(); first = areas.size()) {
        QSizeF column = all[first];
        std::size_t end = first + 1;
        for (; end < all.size() && column.height() + all[end].height() <= mostSqueeze * height; ++end) {
            column = {std::max(column.width(), all[end].width()), column.height() + all[end].height()};
        }
        const double fixed = end > pictures_.size() && first < pictures_.size() ? all.back().height() : 0;
        QPointF corner(areas.empty() ? 0 : areas.back().right(), 0);
        for (std::size_t i = first; i < end; ++i) {
            const double share = i == pictures_.size() && fixed > 0
                                     ? fixed
                                     : all[i].height() * (height - fixed) / (column.height() - fixed);
            corner = areas.emplace_back(corner, QSizeF(column.width(), share)).bottomLeft();
        }
    }
    return areas;
}

double LegendStack::width(const QFontMetricsF& font, double height) const {
    return places(font, height).back().right();
}

void LegendStack::paint(QPainter& painter, const QRectF& area, const QPalette& colours) const {
    for (std::size_t i = 0; const QRectF& place : places(QFontMetricsF(painter.font()), area.height())) {
        i < pictures_.size() ? pictures_[i].paint(painter, place.translated(area.topLeft()), colours)
                             : paintList(painter, place.translated(area.topLeft()), colours);
        ++i;
    }
}

void LegendStack::paintList(QPainter& painter, const QRectF& area, const QPalette& colours) const {
    const QFontMetricsF font(painter.font());
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    for (double top = area.center().y() - sizes(font).back().height() / 2; const Key& key : listed_) {
        const QRectF box({area.left() + keyTextLeft, top}, boxOfKey(key, font).size());
        paintSample(painter, key, {area.left() + sampleLeft, box.center().y()});
        painter.setPen(colours.color(QPalette::Text));
        painter.drawText(box, Qt::AlignVCenter | Qt::TextWordWrap | Qt::TextDontClip, key.title);
        top = box.bottom();
    }
    painter.restore();
}

}  // namespace tessera::viz
