#pragma once

#include "viz/figures/figure_panel.h"

class QPaintDevice;

namespace tessera::viz {

/// Lays blocks of pictures out on a page. Those that show the same quantity share one range and one legend.
class Figure {
public:
    Figure(std::vector<FigureBlock> blocks, Page page);

    /// The page. It is larger than the one that was asked for if a table or a diagram would not have fitted.
    [[nodiscard]] const Page& page() const { return page_; }
    /// Paints the figure so that the page fills `pixels` of the device.
    void paint(QPaintDevice& device, QSizeF pixels) const;

private:
    struct PartGrid;

    void shareLegends();
    void growForDiagrams();
    [[nodiscard]] QRectF contentArea() const;
    [[nodiscard]] bool isStacked() const;
    [[nodiscard]] std::vector<QRectF> areasIn(const QRectF& all, const QFontMetricsF& font) const;
    [[nodiscard]] std::vector<QRectF> areasInColumns(const QRectF& all, const QFontMetricsF& font) const;
    /// The margins around a block's pictures, for what surrounds them.
    [[nodiscard]] QMarginsF marginsOf(const FigureBlock& block, double height, const QFontMetricsF& font) const;
    [[nodiscard]] PartGrid gridOf(const FigureBlock& block, QSizeF area, const QFontMetricsF& font) const;
    /// Paints one block. `earlier` is the number of pictures in the blocks before it.
    void paintBlock(QPainter& painter, std::size_t index, const QRectF& area, std::size_t earlier) const;

    std::vector<FigureBlock> blocks_;
    /// For each block, whether it is the one that shows its legend.
    std::vector<bool> withLegend_;
    Page page_;
};

}  // namespace tessera::viz
