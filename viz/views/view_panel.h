#pragma once

#include "engine/recording/run_origin.h"
#include "viz/figures/figure_panel.h"
#include "viz/flat/pen.h"
#include "viz/flat/plane_picture.h"
#include "viz/flat/stroke.h"
#include "viz/layers/layer_stack.h"
#include "viz/solid/solid_mesh.h"
#include "viz/views/declared_layers.h"

class QBoxLayout;
class QLabel;

namespace tessera::viz {

class CellView;
class LayersPane;
class Legend;
class SolidView;
class ViewControls;

/// A 2D or 3D view of a cell space, with its controls and its legend.
class ViewPanel final : public FigurePanel {
    Q_OBJECT

public:
    explicit ViewPanel(QWidget* parent = nullptr);

    [[nodiscard]] ViewControls& controls() const { return *controls_; }
    [[nodiscard]] LayersPane& layersPane() const { return *pane_; }
    [[nodiscard]] const LayerStack& stack() const { return stack_; }
    /// Starts afresh for a new run, which is null if there is none to show.
    void setRun(std::shared_ptr<const recording::RunOrigin> run);
    /// The layers whose frames the view needs.
    [[nodiscard]] std::vector<recording::Layer> layers() const;
    void setFrames(const std::vector<std::shared_ptr<const recording::Frame>>& frames);
    void setSelection(const std::optional<recording::CellPort>& cell);

    /// Ends a hold on the range of the colours, which then widens from where it was held.
    void widenFromHeldRange();
    /// These set the brush and the pen of the 2D view; see CellView.
    void setBrush(BrushSetting brush);
    void setPen(std::optional<Pen::Shape> shape);
    /// Adds a row of controls above the cells.
    void addBar(QWidget* bar);
    void fit();
    void zoom(double factor);
    /// The cameras of the 2D and the 3D view, as JSON. An empty object stands for views that fit their cells.
    [[nodiscard]] QJsonObject camera() const;
    void setCamera(const QJsonObject& camera);

    [[nodiscard]] bool hasFigure() const override;
    [[nodiscard]] std::vector<FigureBlock> figure(bool steady) const override;
    [[nodiscard]] std::string csv() const override { return frameAsCsv(*picture_.frame); }

signals:
    void layersChanged();
    /// The user has brushed these cells, in the layer that the controls have chosen.
    void stroked(const std::vector<tessera::Coordinates>& cells);
    void drawn(const QPolygonF& points);
    void cellChosen(const tessera::recording::CellPort& cell);

private:
    /// The span of values over all frames of a run and layer, so that a colour or a height keeps its meaning for as
    /// long as it can.
    struct Range {
        double least = undefined;
        double greatest = undefined;
    };

    void changeLayers();
    void changeStack();
    void showHint(const QString& text);
    void redraw();
    SolidView& solidView();
    /// What the 3D view shows; nothing in 2D.
    [[nodiscard]] std::optional<Solid> solid() const;
    void showReadOut();
    void choose(QPoint cell, int level);
    [[nodiscard]] std::optional<std::pair<QPoint, int>> selectedPlace() const;

    ViewControls* controls_;
    QLabel* hint_;
    Legend* legend_;
    LayersPane* pane_;
    /// The cell under the pointer, its value and its coordinates on the map.
    QLabel* readOut_;
    QBoxLayout* row_;
    /// The 2D and 3D views, which are null without OpenGL. The 3D view is made when it is first needed.
    CellView* view_ = nullptr;
    SolidView* solid_ = nullptr;

    std::shared_ptr<const recording::RunOrigin> run_;
    PlanePicture picture_;
    std::shared_ptr<const recording::Frame> second_;
    std::optional<MapMarks> map_;
    LayerStack stack_;
    DeclaredLayers declared_;

    Range colourRange_;
    Range heightRange_;
    std::optional<recording::CellPort> selection_;
    std::optional<QPoint> hovered_;
    /// The part of the plane that the 2D view would show. Figures use it when there is no 2D view.
    std::optional<QRectF> part_;
};

}  // namespace tessera::viz
