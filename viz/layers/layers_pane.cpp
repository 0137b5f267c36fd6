#include "viz/layers/layers_pane.h"

#include <ranges>

#include <QCheckBox>
#include <QComboBox>
#include <QDir>
#include <QFileDialog>
#include <QFormLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QMenu>
#include <QScopedValueRollback>
#include <QSlider>
#include <QSpinBox>
#include <QToolButton>

#include "engine/analysis/colours/port_colours.h"
#include "engine/language/data_source.h"
#include "viz/layers/layer_stack.h"
#include "viz/widgets/axis_ticks.h"
#include "viz/widgets/controls.h"

namespace tessera::viz {

namespace {

using Kind = LayerSpec::Kind;
using Measure = recording::Layer::Measure;

QString titleOfKind(Kind kind) {
    return QStringList{QObject::tr("This view's cells"),
                       QObject::tr("Cells"),
                       QObject::tr("Relief"),
                       QObject::tr("Contours"),
                       QObject::tr("Arrows"),
                       QObject::tr("Streamlines"),
                       QObject::tr("Shapes"),
                       QObject::tr("Raster")}[static_cast<int>(kind)];
}

}  // namespace

QStringList measureTitles() {
    return {QObject::tr("Value"),       QObject::tr("Activity"),   QObject::tr("Last change"),
            QObject::tr("Error"),       QObject::tr("Greatest"),   QObject::tr("Time of greatest"),
            QObject::tr("First above"), QObject::tr("Time above"), QObject::tr("Evaluations"),
            QObject::tr("Awake")};
}

Measure measureAt(int entry) {
    return static_cast<Measure>(entry < static_cast<int>(Measure::Zone) ? entry : entry + 1);
}

LayersPane::LayersPane()
    : list_(new QListWidget),
      form_(new QFormLayout),
      source_(makeComboBox("layerSource", tr("The port or attribute that the layer shows"))),
      measure_(makeComboBox("layerMeasure", tr("Its value, or a summary of its past"), measureTitles())),
      threshold_(makeField("layerThreshold", tr("The value above which a cell counts"), "0.000")),
      plane_(new QSpinBox),
      colours_(makeComboBox("layerColours", tr("A colour map, or one plain colour"))),
      opacity_(new QSlider(Qt::Horizontal)),
      least_(makeField("layerLeast", tr("Cells up to this value are transparent, and the scale starts here"),
                       tr("the least"))),
      greatest_(makeField("layerGreatest", tr("The value at the end of the scale"), tr("the greatest"))),
      logarithmic_(new QCheckBox(tr("Logarithmic"))) {
    // The layers are kept as one list, and not control by control.
    setProperty("transient", true);
    setFixedWidth(240);
    list_->setObjectName("layers");
    list_->setToolTip(tr("The topmost layer comes first. Lines lie over all colours"));
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setMinimumHeight(50);
    connect(list_, &QListWidget::currentRowChanged, this, &LayersPane::showForm);
    connect(list_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
        edit([&](LayerSpecs& specs, std::size_t) {
            const std::size_t place = specs.size() - 1 - list_->row(item);
            specs[place].isShown = item->checkState() == Qt::Checked;
            return place;
        });
    });
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 0, 6, 6);
    column->addWidget(makeButtons());
    column->addWidget(list_, 1);
    column->addLayout(form_);
    makeForm();
    showList(0);
}

QWidget* LayersPane::makeButtons() {
    QToolButton* adder = makeMenuButton(tr("Add"), tr("Put a layer on top"));
    for (const Kind kind : {Kind::Cells, Kind::Relief, Kind::Contours, Kind::Arrows, Kind::Streamlines}) {
        QAction* action = adder->menu()->addAction(titleOfKind(kind), this, [this, kind] { add(kind); });
        action->setObjectName("add" + titleOfKind(kind));
        connect(adder->menu(), &QMenu::aboutToShow, this,
                [=, this] { action->setEnabled(!sourcesFor({kind}).empty()); });
    }
    adder->menu()->addAction(tr("Raster or Shapes from a File…"), this, [this] {
        addFile(QFileDialog::getOpenFileName(this, tr("Lay a file over the cells"),
                                             run_ ? QString::fromStdString(folderOf(*run_)) : QString()));
    });
    const auto act = [this](const char* name, const QString& text, const QString& tip, const auto& change) {
        auto* action = new QAction(text, this);
        action->setObjectName(name);
        action->setToolTip(tip);
        connect(action, &QAction::triggered, this, change);
        return action;
    };
    const auto moveBy = [this](int step) {
        return [this, step] {
            edit([step](LayerSpecs& specs, std::size_t place) {
                const std::size_t other = place + step < specs.size() ? place + step : place;
                std::swap(specs[place], specs[other]);
                return other;
            });
        };
    };
    remove_ = act("removeLayer", "−", tr("Remove the chosen layer"), [this] {
        edit([](LayerSpecs& specs, std::size_t place) {
            specs.erase(specs.begin() + static_cast<std::ptrdiff_t>(place));
            return std::min(place, specs.size() - 1);
        });
    });
    QWidget* bar =
        makeBar({adder, makeButton(remove_), makeButton(act("raiseLayer", "↑", tr("Move the layer up"), moveBy(1))),
                 makeButton(act("lowerLayer", "↓", tr("Move the layer down"), moveBy(-1))), nullptr,
                 makeButton(act("closeLayers", "×", tr("Close this list"), &LayersPane::closeWanted))});
    bar->layout()->setContentsMargins({});
    return bar;
}

void LayersPane::makeForm() {
    plane_->setObjectName("layerPlane");
    plane_->setToolTip(tr("The plane whose cells the layer shows"));
    plane_->setSpecialValueText(tr("the view's"));
    opacity_->setObjectName("layerOpacity");
    opacity_->setToolTip(tr("How much of what lies under the layer it hides"));
    opacity_->setRange(0, 100);
    logarithmic_->setObjectName("layerLogarithmic");
    logarithmic_->setToolTip(tr("Equal factors take equal parts of the scale"));
    form_->setVerticalSpacing(3);
    for (const auto& [label, control] :
         std::initializer_list<std::pair<QString, QWidget*>>{{tr("Shows"), source_},
                                                             {tr("As"), measure_},
                                                             {tr("Threshold"), threshold_},
                                                             {tr("Plane"), plane_},
                                                             {tr("Colours"), colours_},
                                                             {tr("Opacity"), opacity_},
                                                             {tr("Above"), least_},
                                                             {tr("Up to"), greatest_},
                                                             {{}, logarithmic_}}) {
        control->setMaximumWidth(QWIDGETSIZE_MAX);
        control->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        form_->addRow(label, control);
    }
    for (const QComboBox* box : {source_, measure_, colours_}) {
        connect(box, &QComboBox::currentIndexChanged, this, &LayersPane::takeForm);
    }
    for (const QLineEdit* field : {threshold_, least_, greatest_}) {
        connect(field, &QLineEdit::editingFinished, this, &LayersPane::takeForm);
    }
    connect(plane_, &QSpinBox::valueChanged, this, &LayersPane::takeForm);
    connect(opacity_, &QSlider::valueChanged, this, &LayersPane::takeForm);
    connect(logarithmic_, &QCheckBox::toggled, this, &LayersPane::takeForm);
}

void LayersPane::setSpace(std::shared_ptr<const recording::RunOrigin> run, std::size_t space) {
    const std::size_t before = chosen();
    run_ = std::move(run);
    space_ = run_ && space < run_->spaces.size() ? &run_->spaces[space] : nullptr;
    showList(before);
}

LayerSpecs LayersPane::specs() const {
    return !specs_.empty() ? specs_ : space_ != nullptr ? declaredSpecs(*space_) : LayerSpecs(1);
}

void LayersPane::setJson(const QJsonArray& json) {
    specs_ = json.isEmpty() ? LayerSpecs() : specsOf(json);
    showList(0);
    emit changed();
}

std::size_t LayersPane::chosen() const {
    return std::clamp<qsizetype>(list_->count() - 1 - list_->currentRow(), 0, std::ssize(specs()) - 1);
}

std::vector<std::pair<QString, QString>> LayersPane::sourcesFor(const LayerSpec& spec) const {
    std::vector<std::pair<QString, QString>> sources;
    for (std::size_t port = 0; space_ != nullptr && port < space_->ports.size(); ++port) {
        const QString name = QString::fromStdString(space_->ports[port]);
        const bool isVector = space_->isSum(port) && space_->arrayOf(port)->count == 2;
        const bool isOffered =
            !space_->isInner(port) || port == space_->relief() || space_->ports[port] == space_->roles.backdrop;
        if (spec.isOfVector() ? isVector && (isOffered || space_->ports[port] == space_->roles.arrows)
                              : isOffered || name == spec.source) {
            const QString title =
                QString::fromStdString(spec.isOfVector() ? space_->captionOf(space_->arrayOf(port)->first)
                                                         : analysis::legendTitle(*space_, port));
            sources.emplace_back(name, title.isEmpty() ? name : title);
        }
    }
    return sources;
}

QString LayersPane::titleOf(const LayerSpec& spec) const {
    const auto sources = sourcesFor(spec);
    const auto found = std::ranges::find(sources, spec.source, &std::pair<QString, QString>::first);
    const QString source = found != sources.end() ? found->second : QFileInfo(spec.source).fileName();
    return spec.kind == Kind::Main                       ? titleOfKind(spec.kind)
           : spec.kind == Kind::Cells || spec.isOfFile() ? source
                                                         : titleOfKind(spec.kind) + ": " + source;
}

void LayersPane::add(Kind kind) {
    const auto sources = sourcesFor({kind});
    if (sources.empty()) {
        return;
    }
    // A new layer starts with the ground for relief and contours, and otherwise with what the view is unlikely to show
    // already.
    const auto ground = kind == Kind::Relief || kind == Kind::Contours ? space_->relief() : std::nullopt;
    const bool startsWithMain = sources[0].first.toStdString() == space_->ports[space_->mainPort];
    addOnTop({.kind = kind,
              .source = ground ? QString::fromStdString(space_->ports[*ground])
                               : sources[kind == Kind::Cells && startsWithMain && sources.size() > 1 ? 1 : 0].first,
              .least = kind == Kind::Cells ? 0 : undefined});
}

void LayersPane::addFile(const QString& path) {
    if (run_ && !path.isEmpty()) {
        const language::DataSource source{path.toStdString()};
        const bool hasShapes = source.holdsShapes() || path.endsWith(".csv", Qt::CaseInsensitive);
        addOnTop({.kind = hasShapes ? Kind::Shapes : Kind::Raster,
                  .source = QDir(folderOf(*run_)).relativeFilePath(path),
                  .opacity = hasShapes ? 1 : 0.6,
                  .least = hasShapes ? undefined : 0});
    }
}

void LayersPane::addOnTop(const LayerSpec& spec) {
    edit([&](LayerSpecs& specs, std::size_t) {
        specs.push_back(spec);
        return specs.size() - 1;
    });
}

void LayersPane::edit(const std::function<std::size_t(LayerSpecs&, std::size_t)>& change) {
    if (!isFilling_) {
        specs_ = specs();
        showList(change(specs_, chosen()));
        emit changed();
    }
}

void LayersPane::takeForm() {
    edit([this](LayerSpecs& specs, std::size_t place) {
        LayerSpec& spec = specs[place];
        spec = {spec.kind,
                source_->currentIndex() >= 0 ? source_->currentData().toString() : spec.source,
                measureAt(measure_->currentIndex()),
                numberIn(*threshold_, 0),
                plane_->value(),
                colours_->currentData().toString(),
                opacity_->value() / 100.0,
                logarithmic_->isChecked(),
                numberIn(*least_, undefined),
                numberIn(*greatest_, undefined),
                spec.isShown};
        return place;
    });
}

void LayersPane::showList(std::size_t chosen) {
    const QScopedValueRollback filling(isFilling_, true);
    const LayerSpecs all = specs();
    while (list_->count() != std::ssize(all)) {
        list_->count() < std::ssize(all) ? list_->addItem(QString()) : delete list_->item(0);
    }
    for (int row = 0; const LayerSpec& spec : all | std::views::reverse) {
        QListWidgetItem& item = *list_->item(row++);
        item.setText(titleOf(spec));
        item.setData(Qt::CheckStateRole, spec.kind == Kind::Main ? QVariant()
                                         : spec.isShown          ? Qt::Checked
                                                                 : Qt::Unchecked);
    }
    list_->setCurrentRow(static_cast<int>(all.size() - 1 - std::min(chosen, all.size() - 1)));
    showForm();
}

void LayersPane::showForm() {
    const QScopedValueRollback filling(isFilling_, true);
    const LayerSpec spec = specs()[chosen()];
    const bool hasPort = spec.kind != Kind::Main && !spec.isOfFile();
    const bool hasScale = spec.coloursCells() || spec.kind == Kind::Contours;
    source_->clear();
    for (const auto& [name, title] : hasPort ? sourcesFor(spec) : decltype(sourcesFor(spec))()) {
        source_->addItem(title, name);
    }
    source_->setCurrentIndex(source_->findData(spec.source));
    colours_->clear();
    colours_->addItem(tr("As usual"), QString());
    for (const analysis::ColourMap& map :
         std::span(analysis::colourMaps).first(spec.coloursCells() ? analysis::colourMaps.size() : 0)) {
        const QString name = QString::fromStdString(std::string(map.name));
        colours_->addItem(name, name);
    }
    std::ranges::for_each(plainColours(), [this](const auto& plain) { colours_->addItem(plain.first, plain.first); });
    colours_->setCurrentIndex(std::max(0, colours_->findData(spec.colours)));
    measure_->setCurrentIndex(static_cast<int>(spec.measure) - (spec.measure >= Measure::Zone ? 1 : 0));
    const int planes = space_ != nullptr && space_->shape.axes() > 2 ? space_->shape.sizes()[2] : 0;
    plane_->setRange(-1, std::max(planes - 1, spec.plane));
    plane_->setValue(spec.plane);
    opacity_->setValue(qRound(100 * spec.opacity));
    logarithmic_->setChecked(spec.isLogarithmic);
    for (const auto& [field, value] :
         {std::pair{threshold_, spec.threshold}, {least_, spec.least}, {greatest_, spec.greatest}}) {
        field->setText(std::isnan(value) ? QString() : formatNumber(value, 12));
    }
    remove_->setEnabled(spec.kind != Kind::Main);
    for (const auto& [control, applies] : std::initializer_list<std::pair<QWidget*, bool>>{
             {source_, hasPort},
             {measure_, hasPort && hasScale},
             {threshold_, recording::Layer{.measure = spec.measure}.hasThreshold()},
             {plane_, hasPort && planes > 1},
             {colours_, spec.kind != Kind::Main && spec.kind != Kind::Relief},
             {least_, hasScale},
             {greatest_, hasScale || spec.kind == Kind::Arrows},
             {logarithmic_, hasScale}}) {
        form_->setRowVisible(control, applies);
    }
}

}  // namespace tessera::viz
