#pragma once

#include <functional>
#include <string>

#include <QWidget>

#include "viz/colours/legend_stack.h"
#include "viz/figures/page.h"

namespace tessera::viz {

/// Pictures that stand side by side in a figure, with what they share. It holds all that it takes to paint them later.
struct FigureBlock {
    /// Where and how one picture is painted.
    struct Place {
        const Page& page;
        QRectF area;
        /// The colour scale, with the range of the whole figure.
        const ColourScale& scale;
        std::span<const Key> keys;
        /// The block's lowest and highest values in 3D.
        std::pair<double, double> heights;
        QSizeF axesRoom;
        bool axes = false;
        /// Whether the picture is at the left or the bottom of its block. Only those label their axes, outside the
        /// area.
        bool left = true;
        bool bottom = true;
    };
    /// One picture, and the line above it.
    struct Part {
        QString title;
        std::function<void(QPainter&, const Place&)> paint;
    };

    std::vector<Part> parts;
    QString heading{};
    /// The colour scale, if the block shows cells.
    std::optional<ColourScale> scale{};
    QString caption{};

    /// In 3D, the values that are lowest and highest.
    std::pair<double, double> heights{};
    /// The width of each picture over its height; 0 if it fills any shape.
    double aspect = 0;
    bool hasAxes = false;
    /// The room for the labels of a map's axes, at the left and at the bottom. Without axes, its scale bar stands
    /// there.
    QSizeF axesRoom{0, 0};
    /// The height that the block needs if it cannot shrink; otherwise 0.
    double height = 0;
    /// True if the block shows the time on screen, so that a figure of several times repeats it for each.
    bool ofOneTime = false;
    /// The keys of the layers other than the view's own cells.
    std::vector<Key> keys{};
    /// True if the block's values are the same at all times, so that its title needs no time.
    bool isConstant = false;
    /// The sizes at which the block can be drawn, if it cannot shrink but may share a row with other blocks.
    std::vector<QSizeF> sizes{};

    /// Widens the block's scales and heights to span those of `other`, a block of the same view.
    void widenTo(const FigureBlock& other) {
        heights = {std::fmin(heights.first, other.heights.first), std::fmax(heights.second, other.heights.second)};
        if (scale && other.scale) {
            scale->widenTo(*other.scale);
        }
        for (std::size_t i = 0; i < std::min(keys.size(), other.keys.size()); ++i) {
            keys[i].scale.widenTo(other.keys[i].scale);
        }
    }
};

/// A panel whose content can be exported, whether or not it is on screen.
class FigurePanel : public QWidget {
public:
    using QWidget::QWidget;

    [[nodiscard]] virtual bool hasFigure() const = 0;
    /// The content as it is now, without controls or selection. With `steady`, as an animation needs, colours keep the
    /// range that they have on screen, and charts mark the time.
    [[nodiscard]] virtual std::vector<FigureBlock> figure(bool steady) const = 0;
    /// The numbers behind the figure.
    [[nodiscard]] virtual std::string csv() const = 0;
};

}  // namespace tessera::viz
