#include "viz/view_panel.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QToolButton>

#include "engine/model/model.h"
#include "viz/axis_ticks.h"
#include "viz/cell_view.h"
#include "viz/hint_label.h"
#include "viz/layer_chooser.h"
#include "viz/legend.h"

namespace tessera::viz {

ViewPanel::ViewPanel(QWidget* parent)
    : QWidget(parent),
      layers_(new LayerChooser),
      colours_(new QComboBox),
      readOut_(new QLabel),
      hint_(makeHintLabel({})),
      legend_(new Legend),
      bar_(new QWidget) {
    usePageBackground(*this);
    colours_->setObjectName("colours");
    colours_->setToolTip(tr("The colour map or palette"));
    colours_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    colours_->addItems(ColourScale::mapNames() << tr("Open palette…"));
    readOut_->setProperty("muted", true);
    readOut_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);

    auto* controls = new QHBoxLayout(bar_);
    controls->setContentsMargins(12, 8, 8, 4);
    controls->addWidget(layers_);
    controls->addWidget(readOut_, 1);
    controls->addWidget(colours_);
    auto* picture = new QHBoxLayout;
    picture->addWidget(hint_, 1);
    if (VtkWidget::isSupported()) {
        view_ = new CellView;
        picture->addWidget(view_, 1);
        connect(view_, &CellView::cellClicked, this, [this](QPoint cell) {
            if (frame_) {
                emit cellChosen(cellPortAt(cell));
            }
        });
        connect(view_, &CellView::cellHovered, this, [this](std::optional<QPoint> cell) {
            hovered_ = cell;
            showReadOut();
        });
    }
    picture->addWidget(legend_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(bar_);
    column->addLayout(picture, 1);

    connect(layers_, &LayerChooser::layerChosen, this, &ViewPanel::chooseLayer);
    connect(colours_, &QComboBox::activated, this, &ViewPanel::chooseColours);
    setModel(nullptr);
}

void ViewPanel::addButton(QAction* action) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    bar_->layout()->addWidget(button);
}

void ViewPanel::setModel(std::shared_ptr<const model::Model> model) {
    model_ = std::move(model);
    frame_.reset();
    selection_.reset();
    if (!model_) {
        showHint(tr("The cells appear here once a model without errors is open."));
    } else if (model_->spaces.empty()) {
        showHint(tr("This model has no cell space to show."));
    } else if (view_ == nullptr) {
        showHint(
            tr("The cells cannot be drawn, because this display has no OpenGL 3.2.\n"
               "Editing and running work, and View > Chart a Cell plots any cell."));
    }
    layers_->setModel(model_);
}

void ViewPanel::showHint(const QString& text) {
    hint_->setText(text);
    hint_->setVisible(!text.isEmpty());
    bar_->setVisible(text.isEmpty());
    legend_->setVisible(text.isEmpty());
    if (view_ != nullptr) {
        view_->setVisible(text.isEmpty());
    }
}

void ViewPanel::chooseLayer(const recording::Layer& layer) {
    least_ = greatest_ = undefined;
    emit layerChosen(layer);
    // The chart follows the view to the same cell's other port.
    if (selection_ && selection_->space == layer.space && selection_->port != layer.port) {
        emit cellChosen({layer.space, layer.port, selection_->cell});
    }
}

void ViewPanel::setFrame(std::shared_ptr<const recording::Frame> frame) {
    if (view_ == nullptr || frame->layer != layers_->layer()) {
        return;
    }
    frame_ = std::move(frame);
    least_ = std::fmin(least_, frame_->least);
    greatest_ = std::fmax(greatest_, frame_->greatest);
    showHint({});
    redraw();
}

void ViewPanel::setSelection(const std::optional<recording::CellPort>& cell) {
    selection_ = cell;
    redraw();
}

void ViewPanel::setColourPalette(const QString& name, std::optional<formats::Palette> palette) {
    const auto paletteItem = static_cast<int>(ColourScale::mapNames().size());
    if (palette_) {
        colours_->removeItem(paletteItem);
    }
    palette_ = std::move(palette);
    if (palette_) {
        colours_->insertItem(paletteItem, name);
    }
    chooseColours(palette_ ? paletteItem : 0);
}

void ViewPanel::chooseColours(int index) {
    const bool opensFile = index == colours_->count() - 1;
    chosenColours_ = opensFile ? chosenColours_ : index;
    colours_->setCurrentIndex(chosenColours_);
    redraw();
    if (opensFile) {
        emit paletteFileWanted();
    }
}

void ViewPanel::redraw() {
    if (!frame_) {
        return;
    }
    ColourScale scale = palette_ && chosenColours_ == ColourScale::mapNames().size() ? ColourScale(*palette_)
                                                                                     : ColourScale(chosenColours_);
    scale.setRange(least_, greatest_);
    legend_->setScale(scale);
    view_->setFrame(frame_, scale);

    std::optional<QPoint> selected;
    if (selection_ && selection_->space == frame_->layer.space) {
        const Coordinates cell = model_->spaces[selection_->space].shape.coordinatesOf(selection_->cell);
        if (Coordinates(cell.begin() + 2, cell.end()) == frame_->layer.plane) {
            selected = QPoint(cell[1], cell[0]);
        }
    }
    view_->setSelection(selected);
    showReadOut();
}

void ViewPanel::showReadOut() {
    if (!frame_ || !hovered_ || hovered_->y() >= frame_->rows || hovered_->x() >= frame_->columns) {
        readOut_->setText(tr("Drag to pan, scroll to zoom, click a cell to chart it"));
        return;
    }
    const recording::CellPort cell = cellPortAt(*hovered_);
    const double value = frame_->values[static_cast<std::size_t>(hovered_->y()) * frame_->columns + hovered_->x()];
    readOut_->setText(QString::fromStdString(model_->spaces[cell.space].cellName(cell.cell)) + " = " +
                      formatNumber(value));
}

recording::CellPort ViewPanel::cellPortAt(QPoint cell) const {
    const recording::Layer& layer = frame_->layer;
    Coordinates coordinates = layer.plane;
    coordinates.insert(coordinates.begin(), {cell.y(), cell.x()});
    return {layer.space, layer.port, model_->spaces[layer.space].shape.indexOf(coordinates)};
}

void ViewPanel::fit() {
    if (view_ != nullptr) {
        view_->fit();
    }
}

void ViewPanel::zoom(double factor) {
    if (view_ != nullptr) {
        view_->zoom(factor, QRectF(view_->rect()).center());
    }
}

}  // namespace tessera::viz
