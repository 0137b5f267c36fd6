#pragma once

#include "viz/colours/legend_picture.h"

namespace tessera::viz {

/// Says what one thing in a picture stands for.
struct Key {
    /// How the key is drawn. Colours get a legend of their own, and the other styles a line in a list. The longest
    /// arrow stands for the end of the scale.
    enum class Style : std::uint8_t { None, Colours, Patch, Line, Dashes, Ring, Arrow };
    static constexpr double arrowLength = 26;

    Style style = Style::None;
    QString title{};
    ColourScale scale = ColourScale();
    QColor ink{20, 20, 24};
    /// The unit of an arrow's length; used only for the Arrow style.
    QString unit{};
};

/// Paints the legend of a picture's own values and those of its other layers, in as many columns as they need.
class LegendStack {
public:
    explicit LegendStack(LegendPicture first = LegendPicture(), std::span<const Key> keys = {});

    [[nodiscard]] const LegendPicture& first() const { return pictures_.front(); }
    /// The titles of all legends but the first, followed by those of the lines in the list.
    [[nodiscard]] QStringList otherTitles() const;

    [[nodiscard]] double width(const QFontMetricsF& font, double height) const;
    /// The height at which everything fits in one column, and no label is left out.
    [[nodiscard]] double fullHeight(const QFontMetricsF& font) const;
    void paint(QPainter& painter, const QRectF& area, const QPalette& colours) const;

private:
    /// The size of each legend, and then that of the list if there is one.
    [[nodiscard]] std::vector<QSizeF> sizes(const QFontMetricsF& font) const;
    [[nodiscard]] std::vector<QRectF> places(const QFontMetricsF& font, double height) const;
    void paintList(QPainter& painter, const QRectF& area, const QPalette& colours) const;

    std::vector<LegendPicture> pictures_;
    std::vector<Key> listed_;
};

}  // namespace tessera::viz
