#include "app/studio/views/brush.h"

#include <QAction>
#include <QComboBox>
#include <QDir>
#include <QLabel>
#include <QLineEdit>
#include <QRegularExpression>
#include <QSpinBox>

#include "app/studio/bus/events.h"
#include "app/studio/shell/theme.h"
#include "engine/base/value_text.h"
#include "engine/language/edits/model_edits.h"
#include "engine/model/painting.h"
#include "viz/views/view_controls.h"
#include "viz/views/view_panel.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {

namespace {

/// The brush's controls on one view, which turn strokes into changes to the model's text or to the run.
class Brush final : public QObject {
public:
    Brush(EventBus& bus, viz::ViewPanel& view) : QObject(&view), bus_(bus), view_(view) {
        size_->setObjectName("brushSize");
        size_->setToolTip(tr("The width of the brush, in cells"));
        constexpr int mostCellsWide = 99;
        size_->setRange(1, mostCellsWide);
        size_->setSingleStep(2);
        value_->setText("1");
        rules_->setEditable(true);
        rules_->setMinimumWidth(140);
        bar_ = viz::makeBar({target_, value_, state_, rules_, form_, width_, size_, nullptr});
        view.addBar(bar_);
        bar_->setProperty("transient", true);
        setProperty("transient", true);
        toggle_->setObjectName("brush");
        toggle_->setCheckable(true);
        bus.subscribe<ModelLeft>(this, [this](ModelLeft) { toggle_->setChecked(false); });
        view.controls().addButton(toggle_);
        connect(toggle_, &QAction::toggled, this, &Brush::update);
        connect(target_, &QComboBox::currentIndexChanged, this, &Brush::update);
        connect(form_, &QComboBox::currentIndexChanged, this, &Brush::update);
        connect(size_, &QSpinBox::valueChanged, this, &Brush::update);
        connect(&view, &viz::ViewPanel::layersChanged, this, &Brush::listStates);
        connect(&view, &viz::ViewPanel::stroked, this, [this](const std::vector<Coordinates>& cells) {
            if (toggle_->isChecked()) {
                paint(cells);
            }
        });
        bus.follow<ModelChecked>(this, [this](const ModelChecked& event) { listRuleSections(*event.symbols); });
        update();
    }

    [[nodiscard]] QAction& toggle() const { return *toggle_; }

private:
    enum Target : std::uint8_t { Start, Zone, Run };

    void update() {
        bar_->setVisible(toggle_->isChecked());
        listStates();
        rules_->setVisible(target_->currentIndex() == Zone);
        using Form = viz::BrushSetting::Form;
        const Form form =
            std::array{Form::Point, Form::Line, Form::Rectangle, Form::Polygon, Form::Fill}.at(form_->currentIndex());
        width_->setVisible(form == Form::Point || form == Form::Line);
        size_->setVisible(!width_->isHidden());
        view_.setBrush({toggle_->isChecked() ? size_->value() : 0, form});
        if (toggle_->isChecked()) {
            view_.controls().showPlane(target_->currentIndex() == Zone);
        }
    }

    /// The named states of the port in the view.
    [[nodiscard]] std::span<const model::NamedState> states() const {
        const auto& run = bus_.latest<RunChanged>().run;
        const recording::Layer layer = view_.controls().valueLayer();
        return run ? run->statesOf(layer) : std::span<const model::NamedState>();
    }

    /// Lists the port's named states to paint with. A port without states is painted with a number.
    void listStates() {
        const QString chosen = state_->currentText();
        state_->clear();
        for (const model::NamedState& state : states()) {
            state_->addItem(QString::fromStdString(state.label));
        }
        // The first state is usually the background.
        state_->setCurrentIndex(state_->findText(chosen) >= 0 ? state_->findText(chosen)
                                                              : std::min(1, state_->count() - 1));
        state_->setVisible(target_->currentIndex() != Zone && state_->count() > 0);
        value_->setVisible(target_->currentIndex() != Zone && state_->count() == 0);
    }

    /// What to paint, as a model's text has it and as a number.
    [[nodiscard]] std::pair<std::string, std::optional<double>> paintedValue() const {
        if (const auto index = static_cast<std::size_t>(state_->currentIndex()); index < states().size()) {
            return {states()[index].name, states()[index].value};
        }
        const std::string text = value_->text().trimmed().toStdString();
        return {text, parseScalar(text)};
    }

    void listRuleSections(const std::vector<language::Symbol>& symbols) {
        const QString chosen = rules_->currentText();
        rules_->clear();
        for (const language::Symbol& symbol : symbols) {
            if (symbol.kind == language::Symbol::Kind::Section && symbol.detail.find_first_of("123456789") == 0) {
                rules_->addItem(QString::fromStdString(symbol.name));
            }
        }
        rules_->setCurrentText(chosen.isEmpty() ? "barrier" : chosen);
    }

    void paint(const std::vector<Coordinates>& cells) {
        const auto run = bus_.latest<RunChanged>().run;
        std::string text;
        std::optional<double> value;
        std::tie(text, value) = paintedValue();
        viz::markInvalid(*value_, !value);
        if (!run || run->isRecording()) {
            bus_.publish(Notice{tr("A recording cannot be painted on; Reset goes back to the model")});
            return;
        }
        const recording::Layer layer = view_.controls().valueLayer();
        const model::CellSpaceModel& space = run->model->spaces[layer.space];
        if (target_->currentIndex() == Zone) {
            paintZone(*run->model, space, cells);
        } else if (layer.port >= space.ports.size()) {
            bus_.publish(
                Notice{run->spaces[layer.space].isAttribute(layer.port)
                           ? tr("An attribute comes from its file or its expression; show a port to paint on it")
                           : tr("This is the sum of an array; show one of its elements to paint on it")});
        } else if (!value) {
            bus_.publish(Notice{tr("Give the brush a number, or ?")});
        } else if (target_->currentIndex() == Run) {
            InterventionsWanted wanted;
            const bool named = space.lattice.graph() != nullptr;
            for (const Coordinates& cell : named ? cells : std::vector<Coordinates>()) {
                wanted.interventions.push_back(
                    {Time(), space.name, {}, space.ports[layer.port], *value, space.lattice.nameOf(cell)});
            }
            for (const Box& box : named ? std::vector<Box>() : model::boxesAround(cells)) {
                wanted.interventions.push_back({Time(), space.name, box, space.ports[layer.port], *value});
            }
            bus_.publish(wanted);
        } else if (!space.initial.map.empty()) {
            bus_.publish(Notice{tr("These values come from a .map file, which a .val file does not change")});
        } else if (space.initialOfPort.contains(layer.port) ||
                   run->spaces[layer.space].arrayOf(layer.port) != nullptr) {
            addEntry(*run->model, space, model::portEntry(space, layer.port, cells, text));
        } else {
            paintStart(*run->model, space, cells, text);
        }
    }

    void paintZone(const model::Model& model, const model::CellSpaceModel& space,
                   const std::vector<Coordinates>& cells) {
        const QString rules = rules_->currentText().trimmed();
        if (!QRegularExpression(R"(^[^\W\d][\w-]*$)").match(rules).hasMatch()) {
            bus_.publish(Notice{tr("Name the section that holds the zone's rules, in one word")});
            return;
        }
        addEntry(model, space, model::zoneEntry(space, cells, rules.toStdString()), rules.toStdString());
    }

    /// Adds an entry to the model's file of painted cells.
    void addEntry(const model::Model& model, const model::CellSpaceModel& space, const std::string& entry,
                  const std::string& rules = {}) {
        const QFileInfo modelFile(bus_.latest<ModelFileChosen>().path);
        const QString name = stemOfSideFiles(modelFile) + "-painted.inc";
        bus_.publish(EditWanted{{{modelFile.filePath(),
                                  [&](const std::string& text) {
                                      return model::usePaintedFile(text, model, space, name.toStdString(), rules);
                                  }},
                                 {modelFile.dir().filePath(name), [&](const std::string& text) {
                                      return model::addPaintedEntry(text, space, entry);
                                  }}}});
        bus_.publish(RunCommand::Reset);
    }

    void paintStart(const model::Model& model, const model::CellSpaceModel& space,
                    const std::vector<Coordinates>& cells, const std::string& value) {
        const QFileInfo modelFile(bus_.latest<ModelFileChosen>().path);
        const QString named = QString::fromStdString(model::cellsFileOf(model, space));
        const QString stem =
            stemOfSideFiles(modelFile) + (model.spaces.size() > 1 ? '-' + QString::fromStdString(space.name) : "");
        QString name = named.isEmpty() ? stem + ".val" : named;
        for (int number = 2; named.isEmpty() && modelFile.dir().exists(name); ++number) {
            name = stem + '-' + QString::number(number) + ".val";
        }
        const auto found =
            named.isEmpty()
                ? ""
                : language::SourceLoader(modelFile.filePath().toStdString()).findSideFile(named.toStdString());
        const auto addKey = [&](const std::string& text) {
            const bool has = !named.isEmpty() || !language::wordsOfKey(text, space.name, "initialCellsValue").empty();
            return has ? text : language::addEntry(text, space.name, "initialCellsValue : " + name.toStdString());
        };
        bus_.publish(EditWanted{
            {{modelFile.filePath(), addKey},
             {found.empty() ? modelFile.dir().filePath(name) : QString::fromStdString(found),
              [&](const std::string& text) { return model::paintCells(text, cells, value, space.lattice); }}}});
        bus_.publish(RunCommand::Reset);
    }

    EventBus& bus_;
    viz::ViewPanel& view_;
    QAction* toggle_ = new QAction(themedIcon("brush"), tr("Paint on the cells; the right button then pans"), this);
    QComboBox* target_ = viz::makeComboBox("brushTarget", tr("What the brush changes"),
                                           {tr("Initial values"), tr("Zone"), tr("Cells of the run")});
    QLineEdit* value_ = viz::makeField("brushValue", tr("The value to paint: a number, or ?"), "0.000");
    QComboBox* state_ = viz::makeComboBox("brushState", tr("The state to paint"));
    QComboBox* rules_ =
        viz::makeComboBox("brushRules", tr("The section that holds the zone's rules; a new name adds one"));
    QComboBox* form_ = viz::makeComboBox(
        "brushForm",
        tr("Click the corners of a shape; a double click ends it. A fill takes the joined cells of one value"),
        {tr("Stroke"), tr("Line"), tr("Rectangle"), tr("Polygon"), tr("Fill")});
    QLabel* width_ = viz::makeMutedLabel(tr("Width"));
    QSpinBox* size_ = new QSpinBox;
    QWidget* bar_;
};

}  // namespace

QString stemOfSideFiles(const QFileInfo& model) {
    return model.completeBaseName().replace(QRegularExpression(R"([\s%:()])"), "-");
}

QAction& addBrush(EventBus& bus, viz::ViewPanel& view) {
    return (new Brush(bus, view))->toggle();
}

}  // namespace tessera::studio
