#include "viz/views/view_panel.h"

#include <QHBoxLayout>
#include <QPainter>

#include "viz/colours/legend.h"
#include "viz/flat/cell_view.h"
#include "viz/flat/plane_lines.h"
#include "viz/solid/solid_view.h"
#include "viz/views/view_controls.h"
#include "viz/widgets/axis_ticks.h"
#include "viz/widgets/hint_label.h"

namespace tessera::viz {

using recording::Layer;

ViewPanel::ViewPanel(QWidget* parent)
    : FigurePanel(parent),
      controls_(new ViewControls),
      hint_(makeHintLabel({})),
      legend_(new Legend),
      place_(new QLabel(this)),
      row_(new QHBoxLayout) {
    usePageBackground(*this);
    place_->setObjectName("place");
    place_->setMargin(5);
    place_->setAutoFillBackground(true);
    place_->setAttribute(Qt::WA_TransparentForMouseEvents);
    place_->hide();
    row_->addWidget(hint_, 1);
    if (VtkWidget::isSupported()) {
        view_ = new CellView;
        row_->addWidget(view_, 1);
        connect(view_, &CellView::cellClicked, this, [this](QPoint cell) { choose(cell, 0); });
        connect(view_, &CellView::stroked, this, [this](const std::vector<RowColumn>& places) {
            std::vector<Coordinates> cells;
            std::ranges::transform(
                places, std::back_inserter(cells),
                [layer = controls_->valueLayer()](RowColumn place) { return layer.cellAt(place.row, place.column); });
            emit stroked(cells);
        });
        connect(view_, &CellView::cellHovered, this, [this](std::optional<QPoint> cell) {
            hovered_ = cell;
            showReadOut();
        });
    }
    row_->addWidget(legend_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(controls_);
    column->addLayout(row_, 1);

    connect(controls_, &ViewControls::layersChanged, this, &ViewPanel::changeLayers);
    connect(controls_, &ViewControls::lookChanged, this, &ViewPanel::redraw);
    setRun(nullptr);
}

void ViewPanel::setRun(std::shared_ptr<const recording::RunOrigin> run) {
    run_ = std::move(run);
    picture_.frame.reset();
    second_.reset();
    selection_.reset();
    if (!run_) {
        showHint(tr("The cells appear here once a model without errors is open."));
    } else if (run_->spaces.empty()) {
        showHint(tr("This model has no cell space to show."));
    } else if (view_ == nullptr) {
        showHint(
            tr("The cells cannot be drawn, because this display has no OpenGL 3.2.\n"
               "Editing, running and exporting work, and View > Chart a Cell plots any cell."));
    }
    controls_->setRun(run_.get());
}

void ViewPanel::showHint(const QString& text) {
    const bool solid = controls_->solid().has_value();
    hint_->setText(text);
    hint_->setVisible(!text.isEmpty());
    controls_->setVisible(text.isEmpty());
    legend_->setVisible(text.isEmpty());
    if (view_ != nullptr) {
        view_->setVisible(text.isEmpty() && !solid);
    }
    if (solid_ != nullptr) {
        solid_->setVisible(text.isEmpty() && solid);
    }
}

std::vector<Layer> ViewPanel::layers() const {
    std::vector all{controls_->colourLayer()};
    for (const auto& layer : {controls_->secondLayer(), wantedGround()}) {
        if (layer) {
            all.push_back(*layer);
        }
    }
    return all;
}

std::optional<Layer> ViewPanel::wantedGround() const {
    Layer layer = controls_->valueLayer();
    if (!run_ || !run_->has(layer) || !map_ || shades_ || controls_->colourLayer().stacked) {
        return std::nullopt;
    }
    const recording::SpaceInfo& space = run_->spaces[layer.space];
    layer.port = std::ranges::find(space.ports, "height") - space.ports.begin();
    return layer.port < space.ports.size() && space.isAttribute(layer.port) ? std::optional(layer) : std::nullopt;
}

void ViewPanel::changeLayers() {
    const Layer layer = controls_->colourLayer();
    if (!picture_.frame || picture_.frame->layer != layer) {
        picture_.frame.reset();
        colourRange_ = {};
        map_ = run_ && run_->has(layer) ? MapMarks::of(run_->spaces[layer.space], layer) : std::nullopt;
        shades_.reset();
    }
    if (!second_ || second_->layer != controls_->secondLayer()) {
        second_.reset();
        picture_.borders.clear();
        heightRange_ = {};
    }
    redraw();
    emit layersChanged();
    // The chart follows the view to the same cell's other port.
    if (selection_ && selection_->space == layer.space && selection_->port != layer.port) {
        emit cellChosen({layer.space, layer.port, selection_->cell});
    }
}

void ViewPanel::setFrames(const std::vector<std::shared_ptr<const recording::Frame>>& frames, Time time) {
    time_ = time;
    const auto take = [&](const std::optional<Layer>& layer, std::shared_ptr<const recording::Frame>& kept,
                          Range& range) {
        const auto found = std::ranges::find_if(frames, [&](const auto& frame) { return frame->layer == layer; });
        if (found == frames.end() || *found == kept) {
            return false;
        }
        kept = *found;
        range = {std::fmin(range.least, kept->least), std::fmax(range.greatest, kept->greatest)};
        return true;
    };
    const bool newSecond = take(controls_->secondLayer(), second_, heightRange_);
    if (newSecond && second_->layer.measure == Layer::Measure::Zone) {
        picture_.borders = borderLines(*second_);
    }
    std::shared_ptr<const recording::Frame> ground;
    if (Range unused; take(wantedGround(), ground, unused) && map_) {
        shades_ = std::make_shared<const std::vector<float>>(map_->shadesOf(*ground));
        QMetaObject::invokeMethod(this, &ViewPanel::layersChanged, Qt::QueuedConnection);
    }
    if (take(controls_->colourLayer(), picture_.frame, colourRange_) || newSecond || ground) {
        redraw();
    }
}

void ViewPanel::setSelection(const std::optional<recording::CellPort>& cell) {
    selection_ = cell;
    redraw();
}

std::optional<std::pair<QPoint, int>> ViewPanel::selectedPlace() const {
    const Layer& layer = picture_.frame->layer;
    if (!selection_ || selection_->space != layer.space) {
        return std::nullopt;
    }
    const Coordinates cell = run_->spaces[layer.space].shape.coordinatesOf(selection_->cell);
    const QPoint place(cell[layer.axes[1]], cell[layer.axes[0]]);
    for (int level = 0; level < picture_.frame->levels; ++level) {
        if (layer.cellAt(place.y(), place.x(), level) == cell) {
            return std::pair{place, level};
        }
    }
    return std::nullopt;
}

bool ViewPanel::hasFigure() const {
    return picture_.frame && (second_ || !controls_->secondLayer()) && !wantedGround();
}

void ViewPanel::redraw() {
    if (!hasFigure()) {
        return;
    }
    picture_.scale = controls_->scale();
    picture_.scale.setRange(colourRange_.least, colourRange_.greatest);
    picture_.contours = controls_->showsContours();
    const Layer& layer = picture_.frame->layer;
    const std::string caption =
        layer.measure == Layer::Measure::Value ? run_->spaces[layer.space].captionOf(layer.port) : "";
    picture_.map = controls_->showsMapMarks() ? map_ : std::nullopt;
    picture_.shades = controls_->showsRelief() ? shades_ : nullptr;
    picture_.front = controls_->showsFront() && caption.starts_with("Arrival");
    legend_->setScale(picture_.scale, QString::fromStdString(caption));
    if (view_ == nullptr) {
        return;
    }
    const auto selected = selectedPlace();
    if (auto solid = controls_->solid()) {
        if (solid_ == nullptr) {
            solid_ = new SolidView;
            row_->insertWidget(1, solid_, 1);
            connect(solid_, &SolidView::cellClicked, this, &ViewPanel::choose);
        }
        solid->colours = picture_;
        solid->heights = second_;
        solid->lowest = heightRange_.least;
        solid->highest = heightRange_.greatest;
        solid->selected = selected;
        solid_->setSolid(*solid);
    } else {
        view_->setPicture(picture_);
        view_->setSelection(selected ? std::optional(selected->first) : std::nullopt);
    }
    showHint({});
    showReadOut();
}

void ViewPanel::showReadOut() {
    const auto& frame = picture_.frame;
    if (!frame || !hovered_ || hovered_->y() >= frame->rows || hovered_->x() >= frame->columns) {
        controls_->setReadOut({});
        place_->hide();
        return;
    }
    controls_->setReadOut(QString::fromStdString(run_->spaces[frame->layer.space].name +
                                                 formatCoordinates(frame->layer.cellAt(hovered_->y(), hovered_->x()))) +
                          " = " + formatNumber(frame->at(hovered_->y(), hovered_->x())));
    place_->setText(map_ ? map_->coordinatesOf(frame->lattice.centre({hovered_->y(), hovered_->x()})) : "");
    place_->adjustSize();
    place_->move(view_->geometry().bottomRight() - place_->rect().bottomRight());
    place_->setVisible(map_.has_value());
    place_->raise();
}

void ViewPanel::choose(QPoint cell, int level) {
    const Layer layer = controls_->colourLayer();
    const Coordinates coordinates = layer.cellAt(cell.y(), cell.x(), level);
    if (picture_.frame && run_->spaces[layer.space].shape.contains(coordinates)) {
        emit cellChosen({layer.space, layer.port, run_->spaces[layer.space].shape.indexOf(coordinates)});
    }
}

void ViewPanel::setBrush(int size) {
    if (view_ != nullptr) {
        view_->setBrush(size);
    }
}

void ViewPanel::addBar(QWidget* bar) {
    controls_->layout()->addWidget(bar);
}

void ViewPanel::fit() {
    if (solid_ != nullptr && !solid_->isHidden()) {
        solid_->fit();
    } else if (view_ != nullptr) {
        view_->fit();
    }
}

void ViewPanel::zoom(double factor) {
    if (solid_ != nullptr && !solid_->isHidden()) {
        solid_->zoom(factor);
    } else if (view_ != nullptr) {
        view_->zoom(factor, QRectF(view_->rect()).center());
    }
}

void ViewPanel::paintFigure(QPainter& painter, const QRectF& area) {
    const recording::SpaceInfo& space = run_->spaces[picture_.frame->layer.space];
    const std::size_t port = picture_.frame->layer.port;
    const std::array measures{QString(), tr(", activity"), tr(", last change (s)"), tr(", error")};
    painter.setPen(palette().color(QPalette::Text));
    painter.drawText(area.adjusted(16, 10, 0, 0),
                     tr("%1%2 at %3")
                         .arg(QString::fromStdString(port > 0 ? space.name + '~' + space.ports[port] : space.name),
                              measures[static_cast<std::size_t>(picture_.frame->layer.measure)],
                              QString::fromStdString(formatTime(time_).substr(
                                  0, formatTime(Time::fromMilliseconds(std::floor(time_.milliseconds()))).size()))));
    const QRectF cells = area.adjusted(16, 36, -legend_->width() - 4, -16);
    legend_->paintOn(painter, QRectF(cells.topRight() + QPointF(4, 0), cells.size()));
    if (solid_ != nullptr && controls_->solid()) {
        painter.save();
        painter.setRenderHint(QPainter::SmoothPixmapTransform);
        painter.drawImage(cells, solid_->renderImage((painter.transform().mapRect(cells).size() * 2).toSize()));
        painter.restore();
        return;
    }
    const QTransform toArea = view_ != nullptr ? view_->transformFor(cells) : picture_.fitting(cells);
    painter.save();
    painter.setClipRect(cells);
    picture_.paintCells(painter, toArea, cells);
    picture_.paintOverlays(painter, toArea, cells);
    painter.restore();
}

}  // namespace tessera::viz
