#pragma once

#include <functional>
#include <string>

#include <QWidget>

#include "viz/colours/colour_scale.h"
#include "viz/figures/page.h"

namespace tessera::viz {

/// Pictures that stand side by side in a figure, with what they share. It holds all that it takes to paint them later.
struct FigureBlock {
    /// Where and how one picture is painted.
    struct Place {
        const Page& page;
        QRectF area;
        /// With the range of the whole figure.
        const ColourScale& scale;
        /// Those of the block.
        std::pair<double, double> heights;
        bool axes = false;
        /// The first has the scale bar. Those at the left and at the bottom label their axes, outside the area.
        bool first = true;
        bool left = true;
        bool bottom = true;
    };
    /// One picture, and the line above it.
    struct Part {
        QString title;
        std::function<void(QPainter&, const Place&)> paint;
    };
    /// The room that the labels of a map's axes take.
    static constexpr QSizeF axesRoom{58, 42};

    std::vector<Part> parts;
    QString heading{};
    /// Of cells.
    std::optional<ColourScale> scale{};
    QString caption{};

    /// In 3D, the values that are lowest and highest.
    std::pair<double, double> heights{};
    /// The width of each picture over its height; 0 if it fills any shape.
    double aspect = 0;
    bool hasAxes = false;
    /// All that it needs, if it cannot shrink; otherwise 0.
    double height = 0;
    /// It shows the time on screen, so a figure of several times has it for each.
    bool ofOneTime = false;
};

/// A panel whose content can be exported, whether or not it is on screen.
class FigurePanel : public QWidget {
public:
    using QWidget::QWidget;

    [[nodiscard]] virtual bool hasFigure() const = 0;
    /// The content as it is now, without controls, selection or cursor. With `steady`, colours keep the range that they
    /// have on screen, as an animation needs.
    [[nodiscard]] virtual std::vector<FigureBlock> figure(bool steady) const = 0;
    /// The numbers behind the figure.
    [[nodiscard]] virtual std::string csv() const = 0;
};

}  // namespace tessera::viz
