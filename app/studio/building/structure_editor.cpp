#include "app/studio/building/structure_editor.h"

#include <QMenu>
#include <QToolButton>

#include "app/studio/building/part_dialog.h"
#include "app/studio/bus/events.h"
#include "engine/base/setting_values.h"
#include "engine/language/edits/structure_text.h"
#include "viz/diagrams/structure_view.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {

namespace {

using language::StructureText;
using language::WrittenTransition;
using PartKind = viz::DiagramPart::Kind;
using Answers = std::vector<std::string>;

QString asQt(std::string_view text) {
    return QString::fromUtf8(text);
}

/// The coupled model in which a link from or to a port is written, and how the port is named there.
std::optional<std::pair<std::string, std::string>> endOfLink(const model::Model& model, model::PortId id,
                                                             bool isSource) {
    const model::Port& port = model.ports[id];
    const model::Component& owner = model.components[port.owner];
    if ((port.direction == model::Direction::In) == isSource) {
        return owner.kind == model::Component::Kind::Coupled ? std::optional(std::pair{owner.name, port.name})
                                                             : std::nullopt;
    }
    return owner.parent ? std::optional(std::pair{model.components[*owner.parent].name, port.name + '@' + owner.name})
                        : std::nullopt;
}

/// The link that joins two ports: its coupled model, its source and its destination. Throws SettingError.
std::array<std::string, 3> linkBetween(const model::Model& model, model::PortId one, model::PortId other) {
    for (const auto& [from, to] : {std::pair{one, other}, {other, one}}) {
        if (const auto source = endOfLink(model, from, true), destination = endOfLink(model, to, false);
            source && destination && source->first == destination->first) {
            return {source->first, source->second, destination->second};
        }
    }
    throw SettingError(
        "A link leads from an output to an input within one coupled model, or to or from a port of that model.");
}

/// A part of the diagram, with the model that it was drawn from.
struct Subject {
    std::shared_ptr<const model::Model> model;
    viz::DiagramPart part;

    [[nodiscard]] const model::Component& component() const { return model->components[part.component]; }
    [[nodiscard]] const std::string& name() const { return component().name; }
    [[nodiscard]] std::string parent() const {
        const std::optional<model::ComponentId> id = component().parent;
        return id ? model->components[*id].name : "";
    }
    /// The component's state graph, or null if it is another kind of component.
    [[nodiscard]] const model::GraphModel* graph() const {
        return model && component().kind == model::Component::Kind::Atomic
                   ? std::get_if<model::GraphModel>(&model->atomics[component().index])
                   : nullptr;
    }
    /// Whether the component is an atomic model other than a state graph, so that its class decides its ports.
    [[nodiscard]] bool isOfClass() const {
        return model && component().kind == model::Component::Kind::Atomic && graph() == nullptr;
    }
    [[nodiscard]] const std::string& state() const { return graph()->states[part.index].name; }
    [[nodiscard]] QStringList ports(model::Direction direction) const {
        QStringList names;
        for (const model::PortId port : component().ports) {
            names << QStringList(model->ports[port].direction == direction ? 1 : 0, asQt(model->ports[port].name));
        }
        return names;
    }
};

/// The actions of a diagram.
class StructureEditor final : public QObject {
public:
    StructureEditor(EventBus& bus, viz::StructureView& view) : QObject(&view), bus_(bus), view_(view) {
        QToolButton* adder =
            viz::makeMenuButton(tr("Add"), tr("Add a component, or a port or a state to the chosen one"));
        for (const language::ComponentKind& kind : language::componentKinds()) {
            adder->menu()->addAction(act("add-" + asQt(kind.stem), asQt(kind.title) + "…",
                                         tr("Add it to the chosen coupled model, or else to the top one"),
                                         [this, &kind] { addComponent(kind); }));
        }
        adder->menu()->addSeparator();
        ports_ = {act("addInput", tr("Input port…"), tr("Add it to the chosen component, or else to the top one"),
                      [this] { addPort("in"); }),
                  act("addOutput", tr("Output port…"), tr("Add it to the chosen component, or else to the top one"),
                      [this] { addPort("out"); })};
        adder->menu()->addActions(ports_);
        state_ = act("addState", tr("Add State…"), tr("Add a state to the chosen state graph"), [this] { addState(); });
        edit_ =
            act("editPart", tr("Edit…"), tr("Change the chosen component, state or transition"), [this] { edit(); });
        remove_ = act("removePart", tr("Delete"), tr("Delete the chosen part, with its links or transitions"),
                      [this] { remove(); });
        initial_ = act("makeInitial", tr("Start Here"), tr("Make the chosen state the initial one"), [this] {
            change([at = toChange(subject())](StructureText& text) { text.makeInitial(at.name(), at.state()); });
        });
        chart_ = act("chartStates", tr("Chart"), tr("Plot the states of the chosen atomic model over time"), {});
        connect(chart_, &QAction::triggered, this,
                [this] { emit view_.portChosen(subject().model->ports.size() + subject().part.component); });
        remove_->setShortcut(QKeySequence::Delete);
        remove_->setShortcutContext(Qt::WidgetShortcut);
        view.setBar(viz::makeBar({adder, viz::makeButton(state_), viz::makeButton(edit_), viz::makeButton(initial_),
                                  viz::makeButton(remove_), viz::makeButton(chart_), nullptr}));
        adder->menu()->setTitle(tr("Add"));
        view.addActions({adder->menu()->menuAction(), state_, edit_, initial_, remove_, chart_});
        view.setContextMenuPolicy(Qt::ActionsContextMenu);
        connect(&view, &viz::StructureView::choiceChanged, this, &StructureEditor::showWhatApplies);
        connect(&view, &viz::StructureView::editWanted, edit_, &QAction::trigger);
        connect(&view, &viz::StructureView::joined, this,
                [this](const viz::DiagramPart& from, const viz::DiagramPart& to) { guarded([&] { join(from, to); }); });
        showWhatApplies();
    }

private:
    QAction* act(const QString& name, const QString& text, const QString& tip, const std::function<void()>& work) {
        auto* action = new QAction(text, this);
        action->setObjectName(name);
        action->setToolTip(tip);
        connect(action, &QAction::triggered, this, [this, work] { work ? guarded(work) : void(); });
        return action;
    }

    void guarded(const std::function<void()>& work) {
        try {
            if (const auto run = bus_.latest<RunChanged>().run;
                bus_.latest<ModelFileChosen>().path.isEmpty() || (run && run->isRecording())) {
                throw SettingError("Only a model that is open in the editor can be changed.");
            }
            work();
        } catch (const SettingError& error) {
            bus_.publish(Notice{error.what()});
        }
    }

    /// The part that the user has chosen. If there is none, this is the model's only state graph if `ofStates` is set,
    /// or else the top model.
    [[nodiscard]] Subject subject(bool ofStates = false) const {
        Subject at{view_.drawnModel(), view_.chosen().value_or(viz::DiagramPart())};
        std::vector<Subject> graphs;
        for (model::ComponentId id = 0;
             ofStates && at.model && at.graph() == nullptr && id < at.model->components.size(); ++id) {
            const Subject each{at.model, {PartKind::Component, id}};
            graphs.insert(graphs.end(), each.graph() != nullptr ? 1 : 0, each);
        }
        return graphs.size() == 1 ? graphs[0] : at;
    }

    void showWhatApplies() {
        const std::optional<viz::DiagramPart>& part = view_.chosen();
        const Subject at = subject();
        std::ranges::for_each(ports_, [&](QAction* action) { action->setEnabled(at.model && !at.isOfClass()); });
        state_->setEnabled(subject(true).graph() != nullptr);
        edit_->setEnabled(part && part->kind != PartKind::Port && part->kind != PartKind::Link);
        remove_->setEnabled(part && !(part->kind == PartKind::Port && at.isOfClass()));
        initial_->setEnabled(part && part->kind == PartKind::State && part->index > 0);
        chart_->setEnabled(part && at.component().kind == model::Component::Kind::Atomic);
    }

    /// The model's text as the editor has it. It is read through an edit that changes nothing, which adds no undo step.
    [[nodiscard]] StructureText text() const {
        std::string seen;
        bus_.publish(
            EditWanted{{{bus_.latest<ModelFileChosen>().path, [&](const std::string& text) { return seen = text; }}}});
        return StructureText(seen);
    }

    void change(const std::function<void(StructureText&)>& edit) {
        bus_.publish(EditWanted{{{bus_.latest<ModelFileChosen>().path, [&](const std::string& before) {
                                      StructureText text(before);
                                      edit(text);
                                      return text.text();
                                  }}}});
        // A model without components has no diagram to replace the old one, so the view is cleared.
        if (language::wordsOfKey(text().text(), "top", "components").empty()) {
            view_.setModel(nullptr);
        }
    }

    /// A DEVS graph is read from a .cdd file, so it is first written into the model, where it can be changed.
    Subject toChange(const Subject& at) {
        if (const model::GraphModel* graph = at.graph(); graph != nullptr && !graph->translation.empty()) {
            change([&](StructureText& text) { text.takeInGraph(at.name(), graph->translation); });
            bus_.publish(Notice{tr("The graph of %1 is now written in the model, and its .cdd file is no longer read.")
                                    .arg(asQt(at.name()))});
        }
        return at;
    }

    /// Asks the user, and makes the change with the answers.
    void ask(const QString& title, const std::vector<PartField>& fields,
             const std::function<void(StructureText&, const Answers&)>& edit) {
        const auto apply = [&](StructureText& text, const QStringList& answers) {
            Answers plain;
            std::ranges::transform(answers, std::back_inserter(plain), &QString::toStdString);
            edit(text, plain);
        };
        const auto answers = askAboutPart(view_, title, fields, [&](const QStringList& tried) -> QString {
            try {
                StructureText trial = text();
                apply(trial, tried);
                return {};
            } catch (const SettingError& error) {
                return error.what();
            }
        });
        if (answers) {
            change([&](StructureText& text) { apply(text, *answers); });
        }
    }

    void addComponent(const language::ComponentKind& kind) {
        const Subject at = subject();
        const std::string parent = !at.model                                                ? "top"
                                   : at.component().kind == model::Component::Kind::Coupled ? at.name()
                                                                                            : at.parent();
        ask(tr("Add to %1: %2").arg(asQt(parent), asQt(kind.title)), {{tr("Name"), asQt(text().freeName(kind.stem))}},
            [&](StructureText& text, const Answers& answers) { text.addComponent(parent, kind, answers[0]); });
    }

    void addPort(const std::string& side) {
        const Subject at = toChange(subject());
        ask((side == "in" ? tr("New input of %1") : tr("New output of %1")).arg(asQt(at.name())), {{tr("Name")}},
            [&](StructureText& text, const Answers& answers) { text.addPort(at.name(), side, answers[0]); });
    }

    static std::vector<PartField> fieldsOfState(const std::string& name, const std::string& lifetime) {
        return {{tr("Name"), asQt(name)},
                {tr("Lifetime (ms)"), asQt(lifetime), tr("a number, an expression, or inf to wait")}};
    }

    void addState() {
        const Subject at = toChange(subject(true));
        ask(tr("New state of %1").arg(asQt(at.name())), fieldsOfState("", "1000"),
            [&](StructureText& text, const Answers& answers) { text.addState(at.name(), answers[0], answers[1]); });
    }

    void askAboutTransition(const Subject& at, const WrittenTransition& before,
                            const std::function<void(StructureText&, const WrittenTransition&)>& edit) {
        ask(tr("From %1 to %2").arg(asQt(before.from), asQt(before.to)),
            {{tr("On input"), asQt(before.port), tr("none: when the lifetime ends"),
              QStringList{""} + at.ports(model::Direction::In)},
             {tr("If"), asQt(before.condition), tr("always")},
             {tr("Then"), asQt(before.assignments),
              tr("such as ~%1 := 1;").arg(at.ports(model::Direction::Out).value(0, "out"))}},
            [&](StructureText& text, const Answers& answers) {
                edit(text, {before.from, before.to, answers[0], answers[1], answers[2]});
            });
    }

    void join(const viz::DiagramPart& from, const viz::DiagramPart& to) {
        const Subject at{view_.drawnModel(), from};
        if (from.kind == PartKind::Port && from != to) {
            const auto link = linkBetween(*at.model, from.index, to.index);
            change([&](StructureText& text) { text.addLink(link[0], link[1], link[2]); });
        } else if (from.kind == PartKind::State && from.component == to.component) {
            toChange(at);
            // Only an input can end a state that lasts for ever.
            const bool waits = asQt(text().lifetimeOf(at.name(), at.state())).toLower() == "inf";
            askAboutTransition(at,
                               {at.state(), Subject{at.model, to}.state(),
                                waits ? at.ports(model::Direction::In).value(0).toStdString() : ""},
                               [&](StructureText& text, const WrittenTransition& transition) {
                                   text.addTransition(at.name(), transition);
                               });
        }
    }

    /// The chosen part, ready to be changed if it lies within a graph.
    Subject chosenToChange() {
        const Subject at = subject();
        return at.part.kind == PartKind::Component || at.part.kind == PartKind::Link ? at : toChange(at);
    }

    void edit() {
        const Subject at = chosenToChange();
        if (at.part.kind == PartKind::State) {
            ask(tr("State of %1").arg(asQt(at.name())),
                fieldsOfState(at.state(), text().lifetimeOf(at.name(), at.state())),
                [&](StructureText& text, const Answers& answers) {
                    text.changeState(at.name(), at.state(), answers[0], answers[1]);
                });
        } else if (at.part.kind == PartKind::Transition) {
            const std::size_t count = at.graph()->transitions.size();
            askAboutTransition(at, text().transitionOf(at.name(), at.part.index, count),
                               [&](StructureText& text, const WrittenTransition& transition) {
                                   text.changeTransition(at.name(), at.part.index, count, transition);
                               });
        } else {
            const auto settings = at.isOfClass() ? text().settingsOf(at.name()) : decltype(text().settingsOf(""))();
            std::vector<PartField> fields{{tr("Name"), asQt(at.name())}};
            std::ranges::for_each(settings,
                                  [&](const auto& each) { fields.push_back({asQt(each.first), asQt(each.second)}); });
            ask(tr("Component"), fields, [&](StructureText& text, const Answers& answers) {
                for (std::size_t i = 0; i < settings.size(); ++i) {
                    text.set(at.name(), settings[i].first, answers[i + 1]);
                }
                text.renameComponent(at.parent(), at.name(), answers[0]);
            });
        }
    }

    void remove() {
        change([at = chosenToChange()](StructureText& text) {
            const viz::DiagramPart& part = at.part;
            if (part.kind == PartKind::Port) {
                const model::Port& port = at.model->ports[part.index];
                text.removePort(at.parent(), at.name(), port.direction == model::Direction::In ? "in" : "out",
                                port.name);
            } else if (part.kind == PartKind::Link) {
                const auto link = linkBetween(*at.model, part.index, part.target);
                text.removeLink(link[0], link[1], link[2]);
            } else if (part.kind == PartKind::State) {
                text.removeState(at.name(), at.state());
            } else if (part.kind == PartKind::Transition) {
                text.changeTransition(at.name(), part.index, at.graph()->transitions.size(), std::nullopt);
            } else {
                text.removeComponent(at.parent(), at.name());
            }
        });
    }

    EventBus& bus_;
    viz::StructureView& view_;
    QList<QAction*> ports_;
    QAction* state_;
    QAction* edit_;
    QAction* remove_;
    QAction* initial_;
    QAction* chart_;
};

}  // namespace

void addStructureEditor(EventBus& bus, viz::StructureView& view) {
    new StructureEditor(bus, view);
}

}  // namespace tessera::studio
