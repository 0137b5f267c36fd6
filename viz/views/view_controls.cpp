#include "viz/views/view_controls.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QSlider>
#include <QToolButton>
#include <QVBoxLayout>

#include "viz/colours/colour_chooser.h"
#include "viz/layers/layers_pane.h"
#include "viz/views/layer_chooser.h"
#include "viz/views/range_lock.h"
#include "viz/widgets/controls.h"

namespace tessera::viz {
namespace {

using recording::Layer;

constexpr int flat = 0;
constexpr int heightField = 1;
constexpr int voxels = 3;

QSlider* makeSlider(const QString& name, const QString& tip, int value) {
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setObjectName(name);
    slider->setToolTip(tip);
    slider->setRange(0, 100);
    slider->setValue(value);
    slider->setFixedWidth(120);
    return slider;
}

}  // namespace

ViewControls::ViewControls(QWidget* parent)
    : QWidget(parent),
      form_(makeComboBox("form", tr("How the cells are drawn"),
                         {tr("2D"), tr("Height field"), tr("Prisms"), tr("Voxels")})),
      layers_(new LayerChooser),
      measure_(
          makeComboBox("measure",
                       tr("The value, a summary of its past, its distance from the unquantized run, or where the work "
                          "goes. Times are in seconds"),
                       measureTitles())),
      threshold_(makeField("threshold", tr("The value above which a cell counts"), "0.000")),
      colours_(new ColourChooser),
      range_(new RangeLock),
      heights_(new LayerChooser(true)),
      relief_(makeSlider("relief", tr("How high the highest cell rises"), 20)),
      heightBar_(makeBar({makeMutedLabel(tr("Height")), heights_, relief_, nullptr})),
      least_(makeField("leastShown", tr("Hide cells below this value"), tr("least"))),
      greatest_(makeField("greatestShown", tr("Hide cells above this value"), tr("greatest"))),
      slice_(makeSlider("slice", tr("Cut the upper planes away"), 100)),
      voxelBar_(
          makeBar({makeMutedLabel(tr("Values")), least_, greatest_, makeMutedLabel(tr("Slice")), slice_, nullptr})) {
    QToolButton* lines = makeMenuButton(tr("Layers"), tr("What to draw under and over the cells"));
    stack_ = addOption(*lines, "stack", tr("&List of Layers"));
    lines->menu()->addSeparator();
    contours_ = addOption(*lines, "contours", tr("&Contours"));
    zones_ = addOption(*lines, "zones", tr("&Zone Outlines"));
    shading_ = addOption(*lines, "shading", tr("Shaded &Relief"));
    mapMarks_ = addOption(*lines, "mapMarks", tr("&Scale Bar and North"));
    front_ = addOption(*lines, "front", tr("Live &Front"));
    isochrones_ = addOption(*lines, "isochrones", tr("&Isochrones"));
    backdrop_ = addOption(*lines, "backdrop", tr("&Backdrop"));
    marks_ = addOption(*lines, "marks", tr("&Marks and Overlays"));
    arrows_ = addOption(*lines, "arrows", tr("&Arrows"));
    for (QAction* option : {shading_, mapMarks_, front_, isochrones_, backdrop_, marks_, arrows_}) {
        option->setChecked(true);
        connect(option, &QAction::toggled, this, &ViewControls::stackChanged);
    }
    bar_ = makeBar({form_, layers_, measure_, threshold_, nullptr, lines, colours_, range_});
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    for (QWidget* bar : {bar_, heightBar_, voxelBar_}) {
        column->addWidget(bar);
    }

    connect(form_, &QComboBox::currentIndexChanged, this, [this] {
        heights_->preferRelief();
        showWhatApplies();
    });
    connect(layers_, &LayerChooser::layerChosen, this, [this] {
        followLayer();
        showWhatApplies();
    });
    connect(heights_, &LayerChooser::layerChosen, this, &ViewControls::layersChanged);
    // The list of measures has long entries, so it is sized for the first, which is the usual one.
    measure_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    measure_->setMinimumContentsLength(6);
    measure_->view()->setMinimumWidth(measure_->view()->sizeHintForColumn(0) + 24);
    threshold_->hide();
    connect(threshold_, &QLineEdit::editingFinished, this, &ViewControls::layersChanged);
    connect(measure_, &QComboBox::currentIndexChanged, this, [this] {
        threshold_->setVisible(colourLayer().hasThreshold());
        followLayer();
        emit layersChanged();
    });
    connect(zones_, &QAction::toggled, this, &ViewControls::layersChanged);
    connect(contours_, &QAction::toggled, this, &ViewControls::lookChanged);
    connect(range_, &RangeLock::changed, this, &ViewControls::lookChanged);
    connect(colours_, &ColourChooser::paletteFileWanted, this, &ViewControls::paletteFileWanted);
    connect(colours_, &ColourChooser::chosen, this, [this] {
        showColours();
        if (colourLayer().measure == Layer::Measure::Value) {
            emit portColoured();
        }
    });
    for (const QSlider* slider : {relief_, slice_}) {
        connect(slider, &QSlider::valueChanged, this, &ViewControls::lookChanged);
    }
    for (const QLineEdit* field : {least_, greatest_}) {
        connect(field, &QLineEdit::textChanged, this, &ViewControls::lookChanged);
    }
    showWhatApplies();
}

void ViewControls::setRun(const recording::RunOrigin* run) {
    layers_->setSpaces(run != nullptr ? run->spaces : std::vector<recording::SpaceInfo>());
}

void ViewControls::showWhatApplies() {
    for (QAction* option : {zones_, mapMarks_}) {
        option->setEnabled(form_->currentIndex() == flat);
    }
    for (QAction* option : {contours_, isochrones_, marks_, arrows_}) {
        option->setEnabled(form_->currentIndex() <= heightField && !layers_->isGraph());
    }
    for (QAction* option : {shading_, front_, backdrop_}) {
        option->setEnabled(!layers_->isGraph());
    }
    heights_->follow(*layers_);
    heightBar_->setVisible(form_->currentIndex() != flat && form_->currentIndex() != voxels);
    voxelBar_->setVisible(form_->currentIndex() == voxels);
    emit layersChanged();
}

void ViewControls::setColours(const analysis::PortColours& colours, bool afresh) {
    portColours_ = colours;
    afresh ? takePortColours() : colours_->offer(portColours_, colouring(), declared_);
    emit stackChanged();
}

void ViewControls::followLayer() {
    if (layers_->spaces().empty()) {
        return;
    }
    const Layer layer = colourLayer();
    const std::pair wanted{analysis::portKey(layers_->spaces()[layer.space], layer.port), layer.measure};
    const auto declared = layer.measure == Layer::Measure::Value
                              ? analysis::declaredColours(layers_->spaces()[layer.space], layer.port)
                              : std::nullopt;
    // An edit of the model may have changed the colours that it declares.
    const bool edited = std::exchange(declared_, declared) != declared;
    const bool turned = std::exchange(coloured_, wanted) != wanted;
    if (turned) {
        range_->action().setChecked(false);
    }
    if (turned || edited) {
        takePortColours();
    }
}

void ViewControls::takePortColours() {
    if (layers_->spaces().empty()) {
        coloured_ = {};  // The next run's port gets its colours when that run arrives.
        return;
    }
    colours_->offer(portColours_, portColours_.of(layers_->spaces(), colourLayer()), declared_);
    showColours();
}

void ViewControls::showColours() {
    range_->setVisible(!colouring().palette);
    emit lookChanged();
}

QString ViewControls::colourEntry() const {
    return colours_->currentText();
}

void ViewControls::selectColourEntry(const QString& text) {
    colours_->select(text);
    showColours();
}

const analysis::Colouring& ViewControls::colouring() const {
    return colours_->colouring();
}

void ViewControls::showPlane(bool zones) {
    form_->setCurrentIndex(flat);
    zones_->setChecked(zones_->isChecked() || zones);
}

void ViewControls::addButton(QAction* action) {
    bar_->layout()->addWidget(makeButton(action));
}

Layer ViewControls::valueLayer() const {
    return layers_->layer();
}

Layer ViewControls::colourLayer() const {
    Layer layer = valueLayer();
    layer.measure = measureAt(measure_->currentIndex());
    layer.threshold = layer.hasThreshold() ? numberIn(*threshold_, 0) : 0;
    layer.stacked = form_->currentIndex() == voxels;
    return layer;
}

std::optional<Layer> ViewControls::secondLayer() const {
    if (form_->currentIndex() != flat) {
        return form_->currentIndex() == voxels ? std::nullopt : std::optional(heights_->layer());
    }
    Layer zones = valueLayer();
    zones.measure = Layer::Measure::Zone;
    return zones_->isChecked() ? std::optional(zones) : std::nullopt;
}

std::optional<Solid> ViewControls::solid() const {
    if (form_->currentIndex() == flat) {
        return std::nullopt;
    }
    Solid solid;
    solid.form = static_cast<Solid::Form>(form_->currentIndex() - 1);
    solid.relief = relief_->value() / 100.0;
    solid.least = numberIn(*least_, solid.least);
    solid.greatest = numberIn(*greatest_, solid.greatest);
    solid.slice = slice_->value() / 100.0;
    return solid;
}

ColourScale ViewControls::scale() const {
    return ColourScale(colouring());
}

bool ViewControls::showsContours() const {
    return contours_->isChecked();
}

bool ViewControls::showsIsochrones() const {
    return isochrones_->isChecked();
}

DeclaredLayers::Choice ViewControls::declaredLayers() const {
    return {backdrop_->isChecked(), marks_->isChecked()};
}

bool ViewControls::shows(LayerSpec::Kind kind) const {
    return (kind != LayerSpec::Kind::Relief || shading_->isChecked()) &&
           (kind != LayerSpec::Kind::Arrows || arrows_->isChecked());
}

bool ViewControls::showsMapMarks() const {
    return mapMarks_->isChecked();
}

bool ViewControls::showsFront() const {
    return front_->isChecked();
}

}  // namespace tessera::viz
