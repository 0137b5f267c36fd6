#pragma once

#include "viz/charts/plot_data.h"
#include "viz/figures/figure_panel.h"

class QLabel;

namespace tessera::viz {

class PlotView;

/// A chart under an optional bar of controls, or a hint in its place.
class ChartPanel final : public FigurePanel {
    Q_OBJECT

public:
    /// `side` stands to the left of the chart.
    explicit ChartPanel(const QString& hint, QWidget* bar = nullptr, QWidget* side = nullptr);

    /// Puts a control at the upper right of the chart.
    void addToCorner(QWidget* control);
    void setData(PlotData data);
    void setTitle(const QString& title);
    [[nodiscard]] const PlotData& plotData() const;
    void setTimeCursor(std::optional<Time> time);
    /// Makes the axes logarithmic or linear, as the user's own controls do.
    void setLogarithmic(bool x, bool y);
    /// Shows a hint in place of the chart. Without a text, it shows the hint that the constructor was given.
    void showHint(const QString& text = {});

    [[nodiscard]] bool hasFigure() const override { return !plotData().curves.empty(); }
    [[nodiscard]] std::vector<FigureBlock> figure(bool steady) const override;
    /// The chart without its key, for a figure whose table explains the curves.
    [[nodiscard]] FigureBlock::Part unkeyedFigure() const;
    [[nodiscard]] std::string csv() const override { return plotData().csv(); }

signals:
    void timeClicked(tessera::Time time);
    void dotClicked(int number);

private:
    QString usualHint_;
    QLabel* hint_;
    PlotView* view_;
    QAction* logX_;
    QAction* logY_;
};

}  // namespace tessera::viz
