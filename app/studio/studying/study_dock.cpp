#include "app/studio/studying/study_dock.h"

#include <QDockWidget>
#include <QElapsedTimer>
#include <QTimer>

#include "app/studio/bus/events.h"
#include "app/studio/keeping/kept_parts.h"
#include "app/studio/shell/docks.h"
#include "app/studio/studying/study_job.h"
#include "engine/analysis/experiments/run_name.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/language/edits/file_swaps.h"
#include "engine/language/edits/model_edits.h"
#include "viz/studies/study_form.h"
#include "viz/studies/study_panel.h"

namespace tessera::studio {

namespace {

namespace fs = std::filesystem;
namespace setting = simulation::setting;
using simulation::RunFlags;

viz::StudyForm::Offer offerOf(const recording::RunOrigin& run) {
    const recording::RunSource& source = run.source.value();
    viz::StudyForm::Offer offer{.parameters = run.model->parameters, .folder = QFileInfo(source.model).dir()};
    for (const auto& [name, parameter] : offer.parameters) {
        const std::string written(run.model->text->text(parameter.span));
        offer.spellings[QString::fromStdString(name)] =
            QString::fromStdString(toLower(written) == name ? written : name);
    }
    for (const std::string& file : language::filesNamedIn(source.files->at("path:" + source.model.string())->text())) {
        if (offer.folder.exists(QString::fromStdString(file))) {
            offer.files << QString::fromStdString(file);
        }
    }
    for (const recording::SpaceInfo& space : run.spaces) {
        for (const std::size_t port : space.grouped()) {
            if (!space.isAttribute(port) && !space.isInner(port)) {
                offer.ports << QString::fromStdString((run.spaces.size() > 1 ? space.name + '~' : "") +
                                                      space.ports[port]);
            }
        }
    }
    return offer;
}

/// Drives the panel of studies: keeps its form in a file beside the model, and has its runs made in the background.
class StudyFeed final : public QObject {
public:
    explicit StudyFeed(EventBus& bus) : bus_(bus), dock_(makeDock("study", tr("Study"), panel_)) {
        setParent(dock_);
        keepControls(bus, *dock_);
        watchOpenness(*dock_, [this] { takeUpResults(); });
        connect(panel_, &viz::StudyPanel::nameChosen, this, [this] { open(panel_->name()); });
        connect(panel_, &viz::StudyPanel::runWanted, this, &StudyFeed::run);
        connect(panel_, &viz::StudyPanel::pauseToggled, this, &StudyFeed::pause);
        connect(panel_, &viz::StudyPanel::cancelWanted, this, [this] { job_->stopped = true; });
        connect(panel_, &viz::StudyPanel::runClicked, this, &StudyFeed::openRun);
        connect(panel_, &viz::StudyPanel::fitWanted, this, &StudyFeed::useFit);
        connect(&form_, &viz::StudyForm::changed, this, &StudyFeed::checkCurrency);
        connect(&form_, &viz::StudyForm::scenarioWanted, this, [this] {
            const RunFlags sliders = flagsOfWindow().only(setting::parameter);
            const QString name = QString::fromStdString(analysis::nameOfRun(sliders)).remove(" =");
            form_.addLine(name.isEmpty()
                              ? "scenario : " + tr("As written")
                              : QString("scenario : %1 = %2").arg(name, QString::fromStdString(sliders.text())));
        });
        connect(&poll_, &QTimer::timeout, this, &StudyFeed::showProgress);

        bus.subscribe<ModelFileChosen>(this, [this](const ModelFileChosen&) { open(studies().value(0)); });
        bus.subscribe<RunChanged>(this, [this](const RunChanged& event) {
            if (event.run && event.run->source && !event.run->isRecording()) {
                form_.setOffer(offerOf(*event.run));
                takeUpResults();
            }
            checkCurrency();
        });
        bus.subscribe<RunOutdated>(this, [this](RunOutdated) { checkCurrency(); });
        bus.subscribe<StateWanted>(this,
                                   [this](const StateWanted& event) { event.state["studyName"] = panel_->name(); });
        bus.subscribe<StateRestored>(this, [this](const StateRestored& event) {
            if (const QString name = event.state["studyName"].toString();
                name != panel_->name() && studies().contains(name)) {
                open(name);
                takeUpResults();
            }
        });
    }

    [[nodiscard]] QDockWidget* dock() const { return dock_; }

private:
    [[nodiscard]] QFileInfo model() const { return QFileInfo(bus_.latest<ModelFileChosen>().path); }
    [[nodiscard]] fs::path pathOf(const QString& name) const {
        return model().dir().filePath(name + ".study").toStdString();
    }

    /// The names of the .study files beside the model that refer to it. An unreadable one is listed, so that it can be
    /// mended.
    [[nodiscard]] QStringList studies() const {
        QStringList names;
        for (const QFileInfo& file : model().isFile() ? model().dir().entryInfoList({"*.study"}) : QFileInfoList()) {
            try {
                const fs::path path = file.filePath().toStdString();
                names << (isSameFile(analysis::StudyPlan::read(path).modelOf(path), model().filePath().toStdString())
                              ? file.completeBaseName()
                              : "");
            } catch (const FileError&) {
                names << file.completeBaseName();
            }
        }
        names.removeAll({});
        return names;
    }

    void open(const QString& name) {
        work_.cancel();
        poll_.stop();
        job_.reset();
        std::string unread;
        panel_->setNames(studies(), name.isEmpty() ? model().completeBaseName() : name);
        form_.setText(name.isEmpty() ? "" : QString::fromStdString(language::readText(pathOf(name), unread).text));
        hasLooked_ = false;
        show({}, {});
        panel_->showStatus({});
        takeUpResults();
    }

    /// Loads the study's earlier results, once the panel is open and the model has loaded.
    void takeUpResults() {
        const auto run = bus_.latest<RunChanged>().run;
        if (isOpen(*dock_) && run && run->source && run->source->model == model().filePath().toStdString() &&
            !std::exchange(hasLooked_, true) && exists(analysis::resultsFolderOf(pathOf(panel_->name())))) {
            start(false);
        }
    }

    [[nodiscard]] RunFlags flagsOfWindow() const {
        RunFlags flags = bus_.latest<RunSetupChanged>().flags;
        for (const auto& [name, value] : bus_.latest<ParametersChanged>().values) {
            flags.set(setting::parameter, {name, value});
        }
        if (const fs::path events = flags.ofModel().spec().load.events; !events.empty()) {
            flags.set(setting::events, model().dir().relativeFilePath(QString::fromStdString(events)).toStdString());
        }
        return flags;
    }

    void run() {
        const fs::path file = pathOf(panel_->name());
        if (!model().isFile() || panel_->name().isEmpty() || panel_->name().contains('/')) {
            panel_->showStatus(model().isFile() ? tr("Give the study a name.")
                                                : tr("Save the model first: the study is kept beside it."));
            return;
        }
        // A new study starts from the window's settings. From then on it has its own.
        if (!exists(file) && !form_.text().contains("scenario")) {
            form_.suggest("flags", QString::fromStdString(flagsOfWindow().text()));
        }
        if (const Time stop = bus_.latest<StopTimeChanged>().stop; !stop.isInfinite()) {
            const std::string plain = spellTime(stop);
            form_.suggest("until", QString::fromStdString(parseTime(plain) == stop ? plain : formatTime(stop)));
        }
        form_.suggest("model", model().fileName());
        try {
            OutputFile written(file);
            written.write(form_.text().toStdString());
            written.commit();
        } catch (const FileError& error) {
            panel_->showStatus(error.what());
            return;
        }
        panel_->setNames(studies(), panel_->name());
        start(true);
    }

    void start(bool runs) {
        const auto run = bus_.latest<RunChanged>().run;
        const auto unsaved = bus_.latest<TextChanged>().unsaved;
        job_ = std::make_shared<StudyJob>();
        job_->file = pathOf(panel_->name());
        job_->text = form_.text().toStdString();
        job_->unsaved = unsaved ? unsaved() : language::UnsavedTexts();
        job_->extensions = run && run->source ? run->source->extensions : nullptr;
        job_->host = bus_.latest<HostChosen>().host;
        job_->runs = runs;
        work_.start(
            [this, job = job_](BackgroundJob::Context& context) {
                try {
                    job->work(context, [this, job](const viz::ShownStudy& shown) {
                        show(shown, QString::fromStdString(job->text));
                    });
                    context.post([this] { finish({}); });
                } catch (const language::DiagnosticError& error) {
                    context.post([this, problem = error.diagnostic()] {
                        bus_.publish(ProblemsFound{ProblemsFound::Source::Study, {problem}});
                        finish(QString::fromStdString(problem.message));
                    });
                }
            },
            [this](const QString& error) { finish(error); });
        constexpr int pollMilliseconds = 200;
        poll_.start(pollMilliseconds);
        firstSeen_.reset();
        showProgress();
    }

    void pause(bool paused) {
        if (job_) {
            job_->paused = paused;
            firstSeen_.reset();
        }
    }

    void showProgress() {
        const std::size_t done = job_->done;
        const std::size_t planned = job_->planned;
        if (planned == 0) {
            panel_->showStatus(tr("Checking the runs…"), -1);
            return;
        }
        if (!firstSeen_) {
            firstSeen_ = done;
            sinceFirstSeen_.start();
        }
        const bool fits = shown_.study && shown_.study->observed();
        QString text = (fits ? tr("%1 of at most %2 runs") : tr("%1 of %2 runs")).arg(done).arg(planned);
        if (job_->paused) {
            text += tr(", paused");
        } else if (done > *firstSeen_ && done < planned) {
            const double seconds = std::ceil(static_cast<double>(sinceFirstSeen_.elapsed() * (planned - done)) /
                                             static_cast<double>(1000 * (done - *firstSeen_)));
            text += (fits ? tr(", up to %1 left") : tr(", about %1 left"))
                        .arg(QString::fromStdString(describeTime(Time::fromSeconds(seconds), 2)));
        }
        panel_->showStatus(text, static_cast<double>(done) / static_cast<double>(planned));
    }

    void finish(QString error) {
        poll_.stop();
        const bool hasRuns = std::exchange(job_, nullptr)->done > 0;
        if (!error.isEmpty() || !hasRuns || !shown_.study) {
            panel_->showStatus(error.replace(0, 1, error.left(1).toUpper()));
            return;
        }
        const analysis::Findings& findings = *shown_.findings;
        QString text = findings.isComplete ? tr("%1 runs.").arg(findings.done)
                                           : tr("Stopped after %1 runs; Run goes on from there.").arg(findings.done);
        text += findings.failed > 0 ? tr(" %1 failed.").arg(findings.failed) : QString();
        panel_->showStatus(text + (findings.warnings.empty() ? QString() : tr(" See Problems for the warnings.")));
    }

    void show(const viz::ShownStudy& shown, const QString& text) {
        shown_ = shown;
        textOfShown_ = text;
        panel_->setStudy(shown);
        ProblemsFound problems{ProblemsFound::Source::Study,
                               shown.study ? shown.study->warnings() : std::vector<language::Diagnostic>()};
        for (std::size_t i = 0; shown.study && i < shown.findings->warnings.size(); ++i) {
            problems.diagnostics.push_back(language::warningAbout(pathOf(panel_->name()), shown.findings->warnings[i]));
        }
        bus_.publish(problems);
        checkCurrency();
    }

    void checkCurrency() {
        const auto run = bus_.latest<RunChanged>().run;
        bool outdated = shown_.study && (form_.text() != textOfShown_ || bus_.latest<RunOutdated>().outdated);
        if (shown_.study && !outdated && run && run->source) {
            const language::FileBundle& studied = *shown_.study->assignment().source.files;
            outdated = std::ranges::any_of(*run->source->files, [&](const auto& file) {
                return language::contentOf(file.first) == language::SourceFile::Content::Text &&
                       studied.contains(file.first) && studied.at(file.first)->text() != file.second->text();
            });
        }
        panel_->setOutdated(outdated);
    }

    void openRun(int run) {
        const analysis::RunList& runs = shown_.study->runs();
        std::vector<double> values;
        while (values.size() < runs.variables().size()) {
            values.push_back(shown_.findings->runs.columns[1 + values.size()].numbers[run]);
        }
        RunFlags flags = runs.flagsOf(values);
        const simulation::RunSpec spec = flags.spec();
        bus_.announce(RunSetupChanged{flags.remove(setting::parameter, setting::stop)});
        bus_.announce(ParametersChanged{spec.load.parameters});
        bus_.publish(StopTimeWanted{spec.stop});
        bus_.publish(RunCommand::Run);
        bus_.publish(ViewWanted{});
        bus_.publish(Notice{tr("This is run %1 of the study").arg(run + 1)});
    }

    void useFit() {
        std::map<std::string, double> values;
        const analysis::Table& best = shown_.findings->best;
        for (std::size_t row = 0; row < best.rowCount(); ++row) {
            values[best.columns[0].text(row)] = best.columns[1].numbers[row];
        }
        bus_.publish(EditWanted{
            {{model().filePath(), [&](const std::string& text) { return language::withDefaults(text, values); }}}});
    }

    EventBus& bus_;
    viz::StudyPanel* panel_ = new viz::StudyPanel;
    viz::StudyForm& form_ = panel_->form();
    QDockWidget* dock_;
    viz::ShownStudy shown_;
    QString textOfShown_;
    /// The folder of results has been looked at since the study was opened.
    bool hasLooked_ = false;

    std::shared_ptr<StudyJob> job_;
    QTimer poll_;
    /// The number of runs that were done when the job started or resumed, used to estimate the time left.
    std::optional<std::size_t> firstSeen_;
    QElapsedTimer sinceFirstSeen_;
    BackgroundJob work_;
};

}  // namespace

QDockWidget* makeStudyDock(EventBus& bus) {
    return (new StudyFeed(bus))->dock();
}

}  // namespace tessera::studio
