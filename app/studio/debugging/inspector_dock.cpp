#include "app/studio/debugging/inspector_dock.h"

#include <QAction>
#include <QBoxLayout>
#include <QDockWidget>
#include <QLabel>
#include <QLineEdit>

#include "app/studio/bus/events.h"
#include "app/studio/shell/docks.h"
#include "engine/base/setting_values.h"
#include "engine/model/expressions/condition.h"
#include "viz/model_panels/inspector_view.h"
#include "viz/widgets/controls.h"
#include "viz/widgets/hint_label.h"

namespace tessera::studio {

namespace {

/// Keeps the inspector on the selected cell or atomic model at the time on screen, and holds the breakpoints on cells
/// and conditions.
class InspectorFeed final : public QObject {
public:
    explicit InspectorFeed(EventBus& bus) : bus_(bus), dock_(makeDock("inspector", tr("Inspector"), new QWidget)) {
        setParent(dock_);
        auto* column = new QVBoxLayout(dock_->widget());
        viz::usePageBackground(*dock_->widget());
        column->setContentsMargins({});
        condition_->setFixedWidth(260);
        column->addWidget(
            viz::makeBar({viz::makeMutedLabel(tr("Break when")), condition_, viz::makeButton(onCell_), nullptr}));
        column->addWidget(view_, 1);
        onCell_->setObjectName("breakOnCell");
        onCell_->setCheckable(true);
        onCell_->setToolTip(tr("Pause whenever the selected cell emits"));

        watchOpenness(*dock_, [this] { ask(); });
        connect(onCell_, &QAction::triggered, this, &InspectorFeed::breakOnCell);
        connect(condition_, &QLineEdit::editingFinished, this, &InspectorFeed::breakOnCondition);
        connect(view_, &viz::InspectorView::locationActivated, this,
                [this](const language::Location& location) { bus_.publish(LocationWanted{location}); });
        connect(
            view_, &viz::InspectorView::causeActivated, this,
            [this](const analysis::Question& cause) {
                bus_.announce(CellSelected{recording::CellPort{
                    cause.space, bus_.latest<RunChanged>().run->spaces[cause.space].mainPort, cause.cell}});
                pinned_ = cause;
                ask();
            },
            Qt::QueuedConnection);
        bus.subscribe<RunChanged>(this, [this](const RunChanged&) {
            asked_.reset();
            atomic_.reset();
            lastHit_ = 0;
            moment_.reset();
            unpin();
        });
        bus.subscribe<CellSelected>(this, [this](const CellSelected& event) {
            atomic_ = event.cell ? std::nullopt : atomic_;
            unpin();
        });
        bus.subscribe<AtomicSelected>(this, [this](AtomicSelected event) {
            atomic_ = event.component;
            unpin();
        });
        bus.subscribe<CursorMoved>(this, [this](const CursorMoved&) { pinned_.reset(); });
        bus.subscribe<CursorStepped>(this, [this](CursorStepped) { pinned_.reset(); });
        bus.subscribe<RunCommand>(this, [this](RunCommand) { pinned_.reset(); });
        bus.subscribe<BreakpointsChanged>(this, [this](const BreakpointsChanged& event) {
            condition_->setText(QString::fromStdString(event.breakpoints.condition));
            showCellBreakpoint();
        });
        bus.subscribe<RunAdvanced>(this, [this](const RunAdvanced& event) { follow(event.snapshot); });
        unpin();
    }

    [[nodiscard]] QDockWidget* dock() const { return dock_; }

private:
    void unpin() {
        pinned_.reset();
        showCellBreakpoint();
        ask();
    }

    void follow(const Snapshot& snapshot) {
        moment_ = snapshot.state == RunState::Running && !snapshot.cursor
                      ? std::nullopt
                      : std::optional(std::pair(snapshot.time, snapshot.cursor || snapshot.state == RunState::Recorded
                                                                   ? UINT64_MAX
                                                                   : snapshot.rounds));
        if (snapshot.hit && std::exchange(lastHit_, snapshot.hit->rounds) != snapshot.hit->rounds) {
            bus_.publish(Notice{tr("Breakpoint: %1").arg(QString::fromStdString(snapshot.hit->reason))});
            if (snapshot.hit->hasCell()) {
                bus_.announce(CellSelected{snapshot.hit->cell});
            }
            atomic_ = snapshot.hit->component;
            dock_->show();
            dock_->raise();
        }
        ask();
        const auto& answer = snapshot.explanation;
        if (!answer || answer->question != asked_ || answer.get() == view_->explanation()) {
            return;
        }
        view_->setExplanation(answer);
        bus_.publish(RuleInspected{answer->evaluation ? answer->evaluation->location : std::nullopt});
        if (answer->question.ofOutput && answer->evaluation) {
            // The other panels go to that moment too.
            bus_.publish(CursorMoved{answer->evaluation->time});
            pinned_ = analysis::Question{answer->question.space, answer->question.cell, answer->evaluation->time,
                                         answer->evaluation->rounds};
        }
    }

    void ask() {
        const auto cell = bus_.latest<CellSelected>().cell;
        std::optional<analysis::Question> question;
        if (isOpen(*dock_) && atomic_ && moment_) {
            question = {.cell = {}, .time = moment_->first, .rounds = moment_->second, .component = atomic_};
        } else if (isOpen(*dock_) && cell && moment_) {
            question = pinned_.value_or(analysis::Question{cell->space, cell->cell, moment_->first, moment_->second});
        }
        const bool changed = std::exchange(asked_, question) != question;
        if (!question) {
            view_->showHint(
                atomic_ ? tr("Pause, or go back on the timeline, to inspect this component.")
                : cell
                    ? tr("Pause, or go back on the timeline, to inspect this cell.")
                    : tr("Click a cell, or an atomic model under Structure, to see which rule fired in it, and why."));
        } else if (changed &&
                   (view_->explanation() == nullptr || view_->explanation()->question.cell != question->cell)) {
            view_->showHint(tr("Replaying…"));
        }
        if (changed) {
            bus_.publish(RuleInspected{});
            bus_.publish(QuestionAsked{question});
        }
    }

    [[nodiscard]] std::optional<std::pair<std::string, Coordinates>> selectedCell() const {
        const auto cell = bus_.latest<CellSelected>().cell;
        const auto run = bus_.latest<RunChanged>().run;
        return cell && run ? std::optional(std::pair(run->spaces[cell->space].name,
                                                     run->spaces[cell->space].shape.coordinatesOf(cell->cell)))
                           : std::nullopt;
    }

    void showCellBreakpoint() {
        const auto cell = selectedCell();
        onCell_->setEnabled(cell.has_value());
        onCell_->setChecked(cell && bus_.latest<BreakpointsChanged>().breakpoints.cells.contains(*cell));
    }

    void breakOnCell() {
        BreakpointsChanged changed = bus_.latest<BreakpointsChanged>();
        if (const auto cell = selectedCell(); cell && changed.breakpoints.cells.erase(*cell) == 0) {
            changed.breakpoints.cells.insert(*cell);
        }
        bus_.announce(changed);
    }

    void breakOnCondition() {
        BreakpointsChanged changed = bus_.latest<BreakpointsChanged>();
        changed.breakpoints.condition = condition_->text().trimmed().toStdString();
        const auto run = bus_.latest<RunChanged>().run;
        const std::size_t space = bus_.latest<LayerChosen>().layer.space;
        QString mistake;
        try {
            if (!changed.breakpoints.condition.empty() && run && run->model && space < run->model->spaces.size()) {
                model::compileCondition(*run->model, run->model->spaces[space], changed.breakpoints.condition);
            }
        } catch (const SettingError& error) {
            mistake = tr("The condition is wrong: %1").arg(error.what());
        }
        viz::markInvalid(*condition_, !mistake.isEmpty());
        bus_.publish(Notice{mistake});
        bus_.announce(changed);
    }

    EventBus& bus_;
    QDockWidget* dock_;
    viz::InspectorView* view_ = new viz::InspectorView;
    QLineEdit* condition_ = viz::makeField(
        "breakCondition", tr("Pause when this holds in a cell that has just emitted"), "(0,0) > 100 and time > 5000");
    QAction* onCell_ = new QAction(tr("Break on This Cell"), this);
    /// The time and the number of rounds on screen; empty while the view follows a playing run.
    std::optional<std::pair<Time, std::uint64_t>> moment_;
    /// The question shown after a jump to a cause. It stays until the user moves on.
    std::optional<analysis::Question> pinned_;
    std::optional<analysis::Question> asked_;
    /// The atomic model that is inspected in place of the selected cell, if any.
    std::optional<model::ComponentId> atomic_;
    std::uint64_t lastHit_ = 0;
};

}  // namespace

QDockWidget* makeInspectorDock(EventBus& bus) {
    return (new InspectorFeed(bus))->dock();
}

}  // namespace tessera::studio
