#include "app/studio/running/status_bar.h"

#include <cmath>

#include <QAction>
#include <QCoreApplication>
#include <QLabel>
#include <QLocale>
#include <QProgressBar>
#include <QStatusBar>
#include <QToolButton>

#include "app/studio/bus/events.h"
#include "engine/analysis/experiments/methods.h"
#include "engine/analysis/experiments/run_name.h"
#include "engine/formats/tables/dates.h"

namespace tessera::studio {
namespace {

QString describe(RunState state, bool exhausted) {
    switch (state) {
        case RunState::NoModel: return QStatusBar::tr("No model");
        case RunState::Loading: return QStatusBar::tr("Loading…");
        case RunState::Broken: return QStatusBar::tr("The model has errors");
        case RunState::Ready: return QStatusBar::tr("Ready");
        case RunState::Running: return QStatusBar::tr("Running");
        case RunState::Paused: return QStatusBar::tr("Paused");
        case RunState::Finished:
            return exhausted ? QStatusBar::tr("Finished: nothing more happens")
                             : QStatusBar::tr("Finished at the stop time");
        case RunState::Recorded: return QStatusBar::tr("Recording; Reset goes back to the model");
        case RunState::Failed: return QStatusBar::tr("Stopped by an error");
    }
    return {};
}

/// Keeps the status bar up to date with the run's state, time and progress, and with passing notices.
class RunStatus final : public QObject {
public:
    RunStatus(EventBus& bus, QStatusBar& bar) : QObject(&bar) {
        state_->setObjectName("runState");
        clock_->setObjectName("clock");
        clock_->setMinimumWidth(clock_->fontMetrics().horizontalAdvance("00:00:00:000") + 24);
        progress_->setRange(0, steps);
        progress_->setTextVisible(false);
        progress_->setFixedWidth(140);
        progress_->hide();
        bar.setSizeGripEnabled(false);
        notice_->setObjectName("notice");
        notice_->setTextFormat(Qt::PlainText);
        notice_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        bar.addWidget(state_);
        bar.addWidget(notice_, 1);
        site_->setObjectName("site");
        site_->setTextFormat(Qt::PlainText);
        quantum_->setObjectName("quantumInUse");
        quantum_->setToolTip(
            QStatusBar::tr("This run is quantized, so its values are not exact. Click to change that"));
        bar.addPermanentWidget(quantum_);
        quantum_->hide();
        connect(quantum_, &QToolButton::clicked, this,
                [&bar] { bar.window()->findChild<QAction*>("settings")->trigger(); });
        bar.addPermanentWidget(site_);
        bar.addPermanentWidget(counts_);
        bar.addPermanentWidget(progress_);
        bar.addPermanentWidget(clock_);
        round_->setObjectName("round");
        bar.addPermanentWidget(round_);
        bus.subscribe<HostChosen>(this, [this](const HostChosen& event) {
            host_ = event.host ? QStatusBar::tr("On %1").arg(QString::fromStdString(event.host->name)) : QString();
            if (event.host && event.host->ranks > 1) {
                host_ += QStatusBar::tr(", %1 ranks").arg(event.host->ranks);
            }
            site_->setText(host_);
        });
        bus.subscribe<StopTimeChanged>(this, [this](const StopTimeChanged& event) { stop_ = event.stop; });
        bus.subscribe<RunStateChanged>(
            this, [this](const RunStateChanged& event) { state_->setText(describe(event.state, exhausted_)); });
        bus.subscribe<Notice>(this, [this](const Notice& event) { notice_->setText(event.text); });
        bus.subscribe<RunCommand>(this, [this](RunCommand) { notice_->clear(); });
        bus.subscribe<ModelLeft>(this, [this](ModelLeft) { notice_->clear(); });
        bus.subscribe<RunAdvanced>(this, [this](const RunAdvanced& event) { show(event.snapshot); });
        bus.subscribe<RunChanged>(this, [this](const RunChanged& event) {
            showQuantum(event.run && event.run->source ? event.run->source->flags : simulation::RunFlags());
            date_ = event.run && !event.run->spaces.empty() ? event.run->spaces[0].date : std::nullopt;
            cells_ = 0;
            for (std::size_t space = 0; event.run && space < event.run->spaces.size(); ++space) {
                cells_ += event.run->spaces[space].shape.cellCount();
            }
            if (!event.run) {
                counts_->clear();
                clock_->clear();
                clock_->setToolTip({});
                progress_->hide();
            }
        });
    }

private:
    static constexpr int steps = 1000;

    void showQuantum(const simulation::RunFlags& flags) {
        simulation::RunFlags method = analysis::methodOf(flags);
        if (method.only(simulation::setting::keepAlive).text() == simulation::RunFlags().stepByDelays().text()) {
            method.remove(simulation::setting::keepAlive);
        }
        quantum_->setText(QString::fromStdString(analysis::nameOfRun(method)));
        quantum_->setVisible(flags.hasQuantum());
    }

    void show(const Snapshot& snapshot) {
        const QLocale numbers(QLocale::English);
        const Time wholeMilliseconds = Time::fromMilliseconds(std::floor(snapshot.reached.milliseconds()));
        exhausted_ = snapshot.exhausted;
        site_->setText(
            snapshot.state == RunState::Recorded ? "" : host_ + (snapshot.thinned ? QStatusBar::tr(", thinned") : ""));
        round_->setText(snapshot.round && snapshot.state == RunState::Paused
                            ? QStatusBar::tr("round %1").arg(*snapshot.round)
                            : "");
        const Time reached = snapshot.state == RunState::Running ? wholeMilliseconds : snapshot.reached;
        clock_->setText(QString::fromStdString(
            date_ ? formats::formatDate(*date_ + Time::fromSeconds(std::floor(reached.seconds())))
                  : spellTime(reached)));
        clock_->setToolTip(QStatusBar::tr("The run has reached %1").arg(QString::fromStdString(formatTime(reached))));
        counts_->setText(
            QStatusBar::tr("%1 cells  ·  %2 outputs")
                .arg(numbers.toString(qulonglong{cells_}), numbers.toString(qulonglong{snapshot.outputs})));
        const bool recorded = snapshot.state == RunState::Recorded;
        if (recorded) {
            counts_->setText(QStatusBar::tr("%1 cells").arg(numbers.toString(qulonglong{cells_})));
        }
        const bool bounded = !recorded && !stop_.isInfinite() && stop_ > Time();
        progress_->setVisible(bounded);
        // Under a software renderer, any repaint costs nearly as much as a frame. With updates enabled, the progress
        // bar would cause one repaint at once, and laying out the new texts another after the frame.
        progress_->setUpdatesEnabled(false);
        progress_->setValue(
            bounded ? static_cast<int>(steps * std::min(1.0, snapshot.reached.seconds() / stop_.seconds())) : 0);
        progress_->setUpdatesEnabled(true);
        QCoreApplication::sendPostedEvents(progress_->parentWidget(), QEvent::LayoutRequest);
        QCoreApplication::sendPostedEvents(progress_->window(), QEvent::LayoutRequest);
    }

    QLabel* state_ = new QLabel(describe(RunState::NoModel, false));
    QLabel* notice_ = new QLabel;
    QLabel* round_ = new QLabel;
    QToolButton* quantum_ = new QToolButton;
    QLabel* site_ = new QLabel;
    QLabel* counts_ = new QLabel;
    QLabel* clock_ = new QLabel;
    QProgressBar* progress_ = new QProgressBar;
    Time stop_ = Time::infinity();
    /// The calendar date of time 0, if the model has one.
    std::optional<Time> date_;
    QString host_;
    std::size_t cells_ = 0;
    bool exhausted_ = false;
};

}  // namespace

void fillStatusBar(EventBus& bus, QStatusBar& bar) {
    new RunStatus(bus, bar);
}

}  // namespace tessera::studio
