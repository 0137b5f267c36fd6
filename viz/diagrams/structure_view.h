#pragma once

#include "viz/diagrams/diagram_picture.h"
#include "viz/figures/figure_panel.h"

namespace tessera::viz {

/// Shows the diagram of a model, which can be panned and zoomed, and whose parts can be clicked and joined.
class StructureView final : public FigurePanel {
    Q_OBJECT

public:
    StructureView();

    /// A row of controls above the diagram.
    void setBar(QWidget* bar);
    /// Sets the model to draw, which may be null.
    void setModel(std::shared_ptr<const model::Model> model);
    /// Sets the traces and the time whose states and values are shown; see DiagramPicture.
    void setTraces(std::shared_ptr<const analysis::Traces> traces, Time time);
    void setSelection(std::optional<model::PortId> port);
    [[nodiscard]] const std::shared_ptr<const model::Model>& drawnModel() const { return picture_.model; }
    [[nodiscard]] const std::optional<DiagramPart>& chosen() const { return picture_.chosen; }
    /// The picture. It has no diagram if there is no model, or if the model cannot be laid out.
    [[nodiscard]] const DiagramPicture& picture() const;
    [[nodiscard]] QRectF boxOf(model::ComponentId component) const;
    [[nodiscard]] QRectF pinOf(model::PortId port) const;
    /// A point at which a click chooses the part.
    [[nodiscard]] QPointF placeOf(const DiagramPart& part) const;

    [[nodiscard]] bool hasFigure() const override { return picture().diagram != nullptr; }
    [[nodiscard]] std::vector<FigureBlock> figure(bool steady) const override;
    [[nodiscard]] std::string csv() const override;

signals:
    void locationActivated(const tessera::language::Location& location);
    void portChosen(tessera::model::PortId port);
    /// The result of chosen() has changed.
    void choiceChanged();
    /// The user has dragged from a port to a port, or from a state to a state.
    void joined(const tessera::viz::DiagramPart& from, const tessera::viz::DiagramPart& to);
    void editWanted();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    [[nodiscard]] QTransform toWidget() const;
    [[nodiscard]] std::optional<DiagramPart> partAt(QPointF place) const;
    void choose(const std::optional<DiagramPart>& part);

    /// The diagram is made when it is first needed.
    mutable DiagramPicture picture_;
    mutable QString failure_;
    /// The user's panning and zooming, applied to the fitted diagram.
    QTransform moved_;
    QPointF grabbedAt_;
    bool dragged_ = false;
    /// Where the pointer is while it draws from the chosen port or state.
    std::optional<QPointF> drawnTo_;
    QWidget* bar_ = nullptr;
};

}  // namespace tessera::viz
