#pragma once

#include <QFontMetricsF>
#include <QPalette>
#include <QStringList>

#include "viz/colours/colour_scale.h"

class QPainter;

namespace tessera::viz {

/// Paints which values the colours stand for: swatches for a palette, a bar for a colour map.
class LegendPicture {
public:
    /// The title says what the values are. It may be empty.
    explicit LegendPicture(ColourScale scale = ColourScale(), QString title = {});

    [[nodiscard]] const ColourScale& scale() const { return scale_; }
    [[nodiscard]] const QString& title() const { return title_; }
    /// The texts beside the colours.
    [[nodiscard]] const QStringList& labels() const { return labels_; }

    [[nodiscard]] double width(const QFontMetricsF& font) const;
    /// The height at which no label is left out.
    [[nodiscard]] double fullHeight(const QFontMetricsF& font) const;
    void paint(QPainter& painter, const QRectF& area, const QPalette& colours) const;

private:
    void paintSwatches(QPainter& painter, const QRectF& area, const formats::Palette& palette,
                       const QColor& edge) const;
    void paintBar(QPainter& painter, const QRectF& area) const;

    ColourScale scale_;
    QString title_;
    std::vector<double> ticks_;
    QStringList labels_;
};

}  // namespace tessera::viz
