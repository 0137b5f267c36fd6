#pragma once

#include "engine/recording/run_origin.h"
#include "viz/figures/figure_panel.h"
#include "viz/flat/plane_picture.h"

class QBoxLayout;
class QLabel;

namespace tessera::viz {

class CellView;
class Legend;
class SolidView;
class ViewControls;

/// A 2D or 3D view of a cell space, with its controls and its legend.
class ViewPanel final : public FigurePanel {
    Q_OBJECT

public:
    explicit ViewPanel(QWidget* parent = nullptr);

    [[nodiscard]] ViewControls& controls() const { return *controls_; }
    /// Starts afresh for a new run, which is null if there is none to show.
    void setRun(std::shared_ptr<const recording::RunOrigin> run);
    /// The layers that it wants among the frames.
    [[nodiscard]] std::vector<recording::Layer> layers() const;
    void setFrames(const std::vector<std::shared_ptr<const recording::Frame>>& frames, Time time);
    void setSelection(const std::optional<recording::CellPort>& cell);

    /// As in CellView.
    void setBrush(int size);
    /// Adds a row of controls above the cells.
    void addBar(QWidget* bar);
    void fit();
    void zoom(double factor);

    [[nodiscard]] bool hasFigure() const override;
    void paintFigure(QPainter& painter, const QRectF& area) override;
    [[nodiscard]] std::string csv() const override { return frameAsCsv(*picture_.frame); }

signals:
    void layersChanged();
    /// Cells of the layer that the controls give.
    void stroked(const std::vector<tessera::Coordinates>& cells);
    void cellChosen(const tessera::recording::CellPort& cell);

private:
    /// The span of values over all frames of a run and layer, so that a colour or a height keeps its meaning for as
    /// long as it can.
    struct Range {
        double least = undefined;
        double greatest = undefined;
    };

    /// The attribute `height` of a map, until its shades are made.
    [[nodiscard]] std::optional<recording::Layer> wantedGround() const;
    void changeLayers();
    void showHint(const QString& text);
    void redraw();
    void showReadOut();
    void choose(QPoint cell, int level);
    [[nodiscard]] std::optional<std::pair<QPoint, int>> selectedPlace() const;

    ViewControls* controls_;
    QLabel* hint_;
    Legend* legend_;
    /// The map's coordinates under the pointer, in the corner of the 2D view.
    QLabel* place_;
    QBoxLayout* row_;
    /// Null without OpenGL. The 3D view is made when it is first needed.
    CellView* view_ = nullptr;
    SolidView* solid_ = nullptr;

    std::shared_ptr<const recording::RunOrigin> run_;
    PlanePicture picture_;
    std::shared_ptr<const recording::Frame> second_;
    std::optional<MapMarks> map_;
    std::shared_ptr<const std::vector<float>> shades_;
    Time time_;
    Range colourRange_;
    Range heightRange_;
    std::optional<recording::CellPort> selection_;
    std::optional<QPoint> hovered_;
};

}  // namespace tessera::viz
