#include "viz/layer_chooser.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QSpinBox>

#include "engine/model/model.h"

namespace tessera::viz {
namespace {

void refill(QComboBox& box, const QStringList& items) {
    const QSignalBlocker blocker(box);
    const QString before = box.currentText();
    box.clear();
    box.addItems(items);
    box.setCurrentIndex(std::max(0, box.findText(before)));
    box.setVisible(items.size() > 1);
}

}  // namespace

LayerChooser::LayerChooser(QWidget* parent) : QWidget(parent), space_(new QComboBox), port_(new QComboBox) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    space_->setObjectName("space");
    space_->setToolTip(tr("The cell space to show"));
    port_->setObjectName("port");
    port_->setToolTip(tr("The port to show"));
    for (QComboBox* box : {space_, port_}) {
        box->setSizeAdjustPolicy(QComboBox::AdjustToContents);
        row->addWidget(box);
        box->hide();
    }
    connect(space_, &QComboBox::currentIndexChanged, this, &LayerChooser::fillForSpace);
    connect(port_, &QComboBox::currentIndexChanged, this, [this] { emit layerChosen(layer()); });
}

void LayerChooser::setModel(std::shared_ptr<const model::Model> model) {
    model_ = std::move(model);
    QStringList names;
    for (std::size_t space = 0; model_ && space < model_->spaces.size(); ++space) {
        names << QString::fromStdString(model_->spaces[space].name);
    }
    refill(*space_, names);
    fillForSpace();
}

void LayerChooser::fillForSpace() {
    const model::CellSpaceModel* space = space_->count() > 0 ? &model_->spaces[space_->currentIndex()] : nullptr;
    QStringList ports;
    for (std::size_t port = 0; space != nullptr && port < space->ports.size(); ++port) {
        ports << tr("Port %1").arg(QString::fromStdString(space->ports[port]));
    }
    refill(*port_, ports);

    const std::size_t further = space != nullptr ? space->shape.axes() - 2 : 0;
    for (; planes_.size() > further; planes_.pop_back()) {
        delete planes_.back();
    }
    while (planes_.size() < further) {
        auto* box = planes_.emplace_back(new QSpinBox);
        box->setObjectName("plane");
        box->setToolTip(tr("The cells to show: those with this coordinate on axis %1").arg(planes_.size() + 1));
        layout()->addWidget(box);
        connect(box, &QSpinBox::valueChanged, this, [this] { emit layerChosen(layer()); });
    }
    for (std::size_t i = 0; i < further; ++i) {
        const QSignalBlocker blocker(planes_[i]);
        planes_[i]->setPrefix(further == 1 ? tr("Plane ") : tr("Axis %1: ").arg(i + 2));
        planes_[i]->setRange(0, space->shape.sizes()[i + 2] - 1);
    }
    if (space != nullptr) {
        emit layerChosen(layer());
    }
}

recording::Layer LayerChooser::layer() const {
    recording::Layer layer{static_cast<std::size_t>(std::max(0, space_->currentIndex())),
                           static_cast<std::size_t>(std::max(0, port_->currentIndex())),
                           {}};
    for (const QSpinBox* plane : planes_) {
        layer.plane.push_back(plane->value());
    }
    return layer;
}

}  // namespace tessera::viz
