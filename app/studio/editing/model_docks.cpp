#include "app/studio/editing/model_docks.h"

#include <QBoxLayout>
#include <QDockWidget>
#include <QLabel>
#include <QPushButton>
#include <QSpinBox>

#include "app/studio/bus/events.h"
#include "app/studio/shell/docks.h"
#include "editor/outline_list.h"
#include "engine/base/text.h"
#include "engine/language/edits/model_edits.h"
#include "engine/model/painting.h"
#include "viz/model_panels/neighbourhood_view.h"
#include "viz/model_panels/parameter_sliders.h"
#include "viz/widgets/controls.h"
#include "viz/widgets/hint_label.h"

namespace tessera::studio {

// The docks that show the model's text in other ways.

namespace {

QWidget* withBar(QWidget* bar, QWidget* content) {
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    viz::usePageBackground(*page);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(bar);
    column->addWidget(content, 1);
    return page;
}

/// Calls `show(model)` for each model without errors, and with null when the user turns to another file.
void followModel(EventBus& bus, QObject* owner, const std::function<void(std::shared_ptr<const model::Model>)>& show) {
    bus.subscribe<ModelFileChosen>(owner, [show](const ModelFileChosen&) { show(nullptr); });
    bus.subscribe<ModelChecked>(owner, [show](const ModelChecked& event) {
        if (event.model) {
            show(event.model);
        }
    });
}

/// Connects the parameter sliders to the model, so that values can be tried out, reset or kept in its text.
class ParameterFeed final : public QObject {
public:
    explicit ParameterFeed(EventBus& bus)
        : bus_(bus),
          bar_(viz::makeBar({nullptr, reset_, keep_})),
          dock_(makeDock("parameters", tr("Parameters"), withBar(bar_, sliders_))) {
        setParent(dock_);
        reset_->setObjectName("resetParameters");
        reset_->setToolTip(tr("Go back to the values in the text"));
        keep_->setObjectName("keepParameters");
        keep_->setToolTip(tr("Make these values the defaults in the text"));
        followModel(bus, this, [this](const auto& model) {
            sliders_->setParameters(model ? model->parameters : language::Parameters());
        });
        bus.subscribe<ModelFileChosen>(
            this, [this](const ModelFileChosen& event) { lines_ = event.renamed ? lines_ : std::nullopt; });
        bus.subscribe<ModelChecked>(this, [this](const ModelChecked& event) { followText(*event.symbols); });
        connect(sliders_, &viz::ParameterSliders::valueChosen, this, [this](const std::string& name, double value) {
            ParametersChanged changed = bus_.latest<ParametersChanged>();
            changed.values[name] = value;
            bus_.announce(changed);
        });
        connect(reset_, &QPushButton::clicked, this, [this] { bus_.announce(ParametersChanged{}); });
        connect(keep_, &QPushButton::clicked, this, &ParameterFeed::writeDefaults);
        followText({});
    }

    [[nodiscard]] QDockWidget* dock() const { return dock_; }

private:
    /// Drops a slider's trial value when the user edits that parameter's line.
    void followText(const std::vector<language::Symbol>& symbols) {
        std::map<std::string, std::string> lines;
        for (const language::Symbol& symbol : symbols) {
            if (symbol.kind == language::Symbol::Kind::Parameter) {
                lines.emplace(toLower(symbol.name), symbol.detail);
            }
        }
        ParametersChanged kept = bus_.latest<ParametersChanged>();
        const auto dropped = std::erase_if(kept.values, [&](const auto& value) {
            return lines_ ? lines[value.first] != (*lines_)[value.first]
                          : !symbols.empty() && !lines.contains(value.first);
        });
        lines_ = symbols.empty() && !lines_ ? lines_ : lines;
        bus_.publish(PanelFilled{"parameters", !lines.empty()});
        reset_->setEnabled(!kept.values.empty());
        keep_->setEnabled(!kept.values.empty());
        bar_->setVisible(!lines.empty());
        if (dropped > 0) {
            bus_.announce(kept);
        }
    }

    void writeDefaults() {
        const auto rewrite = [values = bus_.latest<ParametersChanged>().values](const std::string& text) {
            return language::withDefaults(text, values);
        };
        bus_.publish(EditWanted{{{bus_.latest<ModelFileChosen>().path, rewrite}}});
    }

    EventBus& bus_;
    viz::ParameterSliders* sliders_ = new viz::ParameterSliders;
    QPushButton* reset_ = new QPushButton(tr("Reset"));
    QPushButton* keep_ = new QPushButton(tr("Write to Model"));
    QWidget* bar_;
    QDockWidget* dock_;
    /// The line of text that declares each parameter, by name. It is empty until the model's text has been checked.
    std::optional<std::map<std::string, std::string>> lines_;
};

}  // namespace

QDockWidget* makeOutlineDock(EventBus& bus) {
    auto* list = new editor::OutlineList;
    bus.subscribe<ModelChecked>(list, [list](const ModelChecked& event) { list->setSymbols(event.symbols); });
    QObject::connect(list, &editor::OutlineList::locationActivated, list,
                     [&bus](const language::Location& location) { bus.publish(LocationWanted{location}); });
    QDockWidget* dock = makeDock("outline", QObject::tr("Outline"), list);
    QObject::connect(
        dock, &QDockWidget::visibilityChanged, list,
        [&bus, list] { list->setSymbols(bus.latest<ModelChecked>().symbols); }, Qt::QueuedConnection);
    return dock;
}

QDockWidget* makeNeighbourhoodDock(EventBus& bus) {
    auto* view = new viz::NeighbourhoodView;
    auto* plane = new QSpinBox;
    QWidget* bar = viz::makeBar({viz::makeMutedLabel(QObject::tr("Step to the plane")), plane, nullptr});
    constexpr int farthestPlane = 99;
    plane->setRange(-farthestPlane, farthestPlane);
    bar->hide();
    const auto shown = std::make_shared<std::shared_ptr<const model::Model>>();
    const auto space = [&bus, shown] {
        return *shown && bus.latest<LayerChosen>().layer.space < (*shown)->spaces.size()
                   ? &(*shown)->spaces[bus.latest<LayerChosen>().layer.space]
                   : nullptr;
    };
    const auto refresh = [&bus, view, bar, shown, space] {
        view->setSpace(*shown, bus.latest<LayerChosen>().layer.space);
        bar->setVisible(space() != nullptr && space()->shape.axes() > 2);
    };
    followModel(bus, view, [shown, refresh](const auto& model) {
        *shown = model;
        refresh();
    });
    bus.subscribe<LayerChosen>(view, [refresh](const LayerChosen&) { refresh(); });
    bus.subscribe<CaretOnNeighbour>(view, [view, plane](const CaretOnNeighbour& event) {
        view->light(event.text);
        if (const auto steps = parseCoordinates(event.text.toStdString()); steps && steps->size() > 2) {
            plane->setValue((*steps)[2]);
        }
    });
    QObject::connect(plane, &QSpinBox::valueChanged, view, &viz::NeighbourhoodView::setPlane);
    QObject::connect(view, &viz::NeighbourhoodView::offsetClicked, view, [&bus, space](const Offset& offset) {
        bus.publish(EditWanted{{{bus.latest<ModelFileChosen>().path, [&](const std::string& text) {
                                     return model::toggleNeighbour(text, *space(), offset);
                                 }}}});
    });
    return makeDock("neighbourhood", QObject::tr("Neighbours"), withBar(bar, view));
}

QDockWidget* makeParametersDock(EventBus& bus) {
    return (new ParameterFeed(bus))->dock();
}

}  // namespace tessera::studio
