#include "viz/views/layer_chooser.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QHBoxLayout>
#include <QSpinBox>

#include "viz/widgets/control_state.h"
#include "viz/widgets/controls.h"

namespace tessera::viz {

LayerChooser::LayerChooser(bool secondary, QWidget* parent)
    : QWidget(parent),
      secondary_(secondary),
      space_(makeComboBox(secondary ? "" : "space", tr("The cell space to show"))),
      port_(makeComboBox(secondary ? "heightPort" : "port", tr("The port or attribute to show"))),
      element_(makeComboBox(secondary ? "heightElement" : "element", tr("The sum of the array, or one element"))),
      axes_(makeComboBox(secondary ? "" : "axes", tr("The axes that run down and across"))) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    for (QComboBox* box : {space_, port_, element_, axes_}) {
        row->addWidget(box);
        box->hide();
    }
    // A long label is cut short in the bar, and is whole in the list.
    port_->setMaximumWidth(170);
    connect(space_, &QComboBox::currentIndexChanged, this, &LayerChooser::fillForSpace);
    // Some styles would open a list of a thousand elements over the whole height of the screen.
    element_->setStyleSheet("QComboBox { combobox-popup: 0; }");
    connect(port_, &QComboBox::currentIndexChanged, this, [this] {
        fillElements();
        emit layerChosen();
    });
    connect(element_, &QComboBox::currentIndexChanged, this, &LayerChooser::layerChosen);
    connect(axes_, &QComboBox::currentIndexChanged, this, &LayerChooser::fillPlanes);
}

void LayerChooser::refill(QComboBox& box, const QStringList& items, int usual, const QStringList& kept) {
    const QSignalBlocker blocker(box);
    const QString before = keptChoiceOf(box);
    box.clear();
    box.addItems(items);
    for (int entry = 0; entry < kept.size(); ++entry) {
        box.setItemData(entry, kept[entry], keptRole);
        box.setItemData(entry, kept[entry], Qt::ToolTipRole);
    }
    box.view()->setMinimumWidth(box.view()->sizeHintForColumn(0) + 24);
    box.setCurrentIndex(findKept(box, before) > 0 ? findKept(box, before) : usual);
    box.setVisible(items.size() > 1 && (!secondary_ || &box == port_ || &box == element_));
}

void LayerChooser::setSpaces(std::vector<recording::SpaceInfo> spaces) {
    spaces_ = std::move(spaces);
    QStringList names;
    for (const recording::SpaceInfo& space : spaces_) {
        names << QString::fromStdString(space.name);
    }
    refill(*space_, names);
    fillForSpace();
}

void LayerChooser::follow(const LayerChooser& other) {
    const QSignalBlocker blocker(this);
    setSpaces(other.spaces_);
    space_->setCurrentIndex(other.space_->currentIndex());
    axes_->setCurrentIndex(other.axes_->currentIndex());
}

bool LayerChooser::choosePort(const std::string& name) {
    const auto port = spaces_.empty() ? std::nullopt : spaces_[space_->currentIndex()].find(name);
    if (port) {
        const auto* array = spaces_[space_->currentIndex()].arrayOf(*port);
        const std::size_t listed = array != nullptr ? array->sum : *port;
        named_ = spaces_[space_->currentIndex()].ports[listed];
        fillForSpace();
        port_->setCurrentIndex(static_cast<int>(std::ranges::find(listed_, listed) - listed_.begin()));
        element_->setCurrentIndex(listed != *port ? static_cast<int>(*port - array->first) + 1 : 0);
    }
    return port.has_value();
}

void LayerChooser::preferRelief() {
    const auto relief = spaces_.empty() ? std::nullopt : spaces_[space_->currentIndex()].relief();
    if (const auto entry = std::ranges::find(listed_, relief); entry != listed_.end()) {
        port_->setCurrentIndex(static_cast<int>(entry - listed_.begin()));
    }
}

std::size_t LayerChooser::listedPort() const {
    return listed_.empty() ? 0 : listed_[std::max(0, port_->currentIndex())];
}

void LayerChooser::fillElements() {
    QStringList elements;
    if (const auto* array = spaces_.empty() ? nullptr : spaces_[space_->currentIndex()].arrayOf(listedPort())) {
        elements << tr("Sum");
        for (std::size_t i = 0; i < array->count; ++i) {
            elements << QString::fromStdString(spaces_[space_->currentIndex()].ports[array->first + i]);
        }
    }
    refill(*element_, elements);
}

void LayerChooser::fillForSpace() {
    QStringList ports;
    QStringList kept;
    QStringList pairs;
    axisPairs_.clear();
    listed_.clear();
    int usual = 0;
    if (!spaces_.empty()) {
        const recording::SpaceInfo& space = spaces_[space_->currentIndex()];
        listed_ = space.grouped();
        std::erase_if(listed_, [&](std::size_t port) {
            return space.isInner(port) && port != space.mainPort && space.ports[port] != named_ &&
                   !(secondary_ && port == space.relief());
        });
        for (const std::size_t port : listed_) {
            usual = port == space.mainPort ? static_cast<int>(ports.size()) : usual;
            const std::string label = space.captions.contains(port) ? space.captions.at(port).label : "";
            ports << QString::fromStdString(label.empty() ? space.ports[port] : label);
            kept << (space.isAttribute(port) ? "Attribute " : "Port ") + QString::fromStdString(space.ports[port]);
        }
        for (std::size_t down = 0; down < space.shape.axes(); ++down) {
            for (std::size_t across = down + 1; across < space.shape.axes(); ++across) {
                axisPairs_.push_back({down, across});
                pairs << tr("Axes %1 × %2").arg(down).arg(across);
            }
        }
    }
    refill(*port_, ports, usual, kept);
    fillElements();
    refill(*axes_, pairs);
    fillPlanes();
}

void LayerChooser::fillPlanes() {
    const std::vector<int> sizes = spaces_.empty() ? std::vector{1, 1} : spaces_[space_->currentIndex()].shape.sizes();
    for (; planes_.size() > sizes.size() - 2; planes_.pop_back()) {
        delete planes_.back();
    }
    while (planes_.size() < sizes.size() - 2) {
        auto* box = planes_.emplace_back(new QSpinBox);
        box->setObjectName((secondary_ ? "heightPlane" : "plane") +
                           (planes_.size() > 1 ? QString::number(planes_.size()) : QString()));
        layout()->addWidget(box);
        connect(box, &QSpinBox::valueChanged, this, &LayerChooser::layerChosen);
    }
    const auto shown = layer().axes;
    for (std::size_t axis = 0, next = 0; axis < sizes.size(); ++axis) {
        if (axis != shown[0] && axis != shown[1]) {
            QSpinBox& box = *planes_[next++];
            const QSignalBlocker blocker(box);
            box.setPrefix(planes_.size() == 1 ? tr("Plane ") : tr("Axis %1: ").arg(axis));
            box.setToolTip(tr("The cells with this coordinate on axis %1").arg(axis));
            box.setRange(0, sizes[axis] - 1);
        }
    }
    emit layerChosen();
}

recording::Layer LayerChooser::layer() const {
    recording::Layer layer{static_cast<std::size_t>(std::max(0, space_->currentIndex())), listedPort()};
    if (const auto* array = element_->currentIndex() > 0 ? spaces_[layer.space].arrayOf(layer.port) : nullptr) {
        layer.port = array->first + element_->currentIndex() - 1;
    }
    if (!axisPairs_.empty()) {
        layer.axes = axisPairs_[axes_->currentIndex()];
    }
    for (const QSpinBox* plane : planes_) {
        layer.plane.push_back(plane->value());
    }
    return layer;
}

bool LayerChooser::isGraph() const {
    return !spaces_.empty() && spaces_[layer().space].lattice.graph() != nullptr;
}

}  // namespace tessera::viz
