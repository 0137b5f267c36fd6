#pragma once

#include "viz/colours/legend_picture.h"

namespace tessera::viz {

/// Says what one thing in a picture stands for.
struct Key {
    /// Colours have a legend of their own, and the others a line in a list. The longest arrow stands for the end of the
    /// scale.
    enum class Style : std::uint8_t { None, Colours, Patch, Line, Dashes, Ring, Arrow };
    static constexpr double arrowLength = 26;

    Style style = Style::None;
    QString title{};
    ColourScale scale = ColourScale();
    QColor ink{20, 20, 24};
    /// Of an arrow.
    QString unit{};
};

/// Paints the legend of a picture's own values and those of its other layers, in as many columns as they need.
class LegendStack {
public:
    explicit LegendStack(LegendPicture first = LegendPicture(), std::span<const Key> keys = {});

    [[nodiscard]] const LegendPicture& first() const { return pictures_.front(); }
    /// Of the further legends, and the lines of the list.
    [[nodiscard]] QStringList otherTitles() const;

    [[nodiscard]] double width(const QFontMetricsF& font, double height) const;
    /// At which one column holds all, and no label is left out.
    [[nodiscard]] double fullHeight(const QFontMetricsF& font) const;
    void paint(QPainter& painter, const QRectF& area, const QPalette& colours) const;

private:
    /// One for each legend, and one for the list if there is one.
    [[nodiscard]] std::vector<QSizeF> sizes(const QFontMetricsF& font) const;
    [[nodiscard]] std::vector<QRectF> places(const QFontMetricsF& font, double height) const;
    void paintList(QPainter& painter, const QRectF& area, const QPalette& colours) const;

    std::vector<LegendPicture> pictures_;
    std::vector<Key> listed_;
};

}  // namespace tessera::viz
