#pragma once

#include "engine/analysis/frames/tracker.h"
#include "viz/figures/figure_panel.h"

namespace tessera::viz {

/// GrafCell: a small time plot for each cell, laid out as the cells are, all on the same scales.
///
/// It is painted directly, because a thousand Qt charts would take seconds to lay out.
class PlotGrid final : public FigurePanel {
    Q_OBJECT

public:
    /// `bar` stays above the plots.
    explicit PlotGrid(QWidget* bar);

    /// Sets the traces to plot, which belong to `cells`, row by row; x is the column. Null traces show a hint.
    void setTraces(std::shared_ptr<const analysis::Traces> traces, const QRect& cells);
    /// Sets the names of the cells of a graph, which have no rows and columns. The list is empty for other cells.
    void setNames(const QStringList& names);
    void setTimeCursor(std::optional<Time> time);
    void setSelection(std::optional<CellIndex> cell);
    /// Where the plot of a cell is.
    [[nodiscard]] QRectF plotOf(QPoint cell) const;

    [[nodiscard]] bool hasFigure() const override { return plots_.traces != nullptr; }
    [[nodiscard]] std::vector<FigureBlock> figure(bool steady) const override;
    [[nodiscard]] std::string csv() const override;

signals:
    void cellClicked(tessera::CellIndex cell);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    /// Everything that is needed to paint the plots.
    struct Plots {
        [[nodiscard]] QRectF plotIn(const QRectF& area, int index) const;
        void paint(QPainter& painter, const QRectF& area, const QPalette& colours) const;
        void paintLabels(QPainter& painter, const QRectF& area, double least, double greatest) const;

        std::shared_ptr<const analysis::Traces> traces;
        QRect cells;
        std::optional<Time> cursor{};
        std::optional<CellIndex> selection{};
        QStringList names{};
    };

    [[nodiscard]] QRectF content() const;

    QWidget* bar_;
    Plots plots_;
};

}  // namespace tessera::viz
