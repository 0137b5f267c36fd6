#pragma once

#include <QPalette>

#include "engine/analysis/frames/tracker.h"
#include "viz/diagrams/model_diagram.h"

class QPainter;

namespace tessera::viz {

/// Paints a model's diagram, with the state of each component and the last value on each link at some time of a run.
struct DiagramPicture {
    /// Paints the diagram in its own units.
    void paint(QPainter& painter, const QPalette& colours) const;

    /// The last value on a port. It is empty before the first value, and `…` where a long series no longer has the
    /// value of that time.
    [[nodiscard]] QString valueOn(model::PortId port) const;
    /// The state of an atomic model, such as `busy` or `3 waiting`.
    [[nodiscard]] QString stateOf(model::ComponentId component) const;
    /// The label of a transition, with how often it has fired.
    [[nodiscard]] QString labelOf(const ModelDiagram::Arrow& arrow) const;

    std::shared_ptr<const model::Model> model;
    std::shared_ptr<const ModelDiagram> diagram{};
    /// The traces from a probe of the components; null without a run.
    std::shared_ptr<const analysis::Traces> traces{};
    Time time{};
    /// The port that is charted, and the part that the user has clicked.
    std::optional<model::PortId> selected{};
    std::optional<DiagramPart> chosen{};

private:
    /// One series of the traces. Null if there is no such series, or while the traces are still being replayed.
    [[nodiscard]] const recording::Series* series(std::size_t index) const;
    void paintBox(QPainter& painter, const ModelDiagram::Box& box, const QPalette& colours) const;
    void paintArrow(QPainter& painter, const ModelDiagram::Arrow& arrow, const QPalette& colours) const;
};

}  // namespace tessera::viz
