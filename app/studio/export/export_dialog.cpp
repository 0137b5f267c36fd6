#include "app/studio/export/export_dialog.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>
#include <QProgressBar>
#include <QPushButton>
#include <QRegularExpression>
#include <QSettings>
#include <QStandardPaths>
#include <QTimer>

#include "app/studio/export/page_form.h"
#include "app/studio/shell/actions.h"
#include "app/studio/shell/theme.h"
#include "engine/base/setting_values.h"
#include "viz/comparison/comparison_panel.h"
#include "viz/figures/page_preview.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {

namespace {

/// The default folder for exports: the model's own, unless that is hidden, as the examples' folders are.
QDir usualFolder(const QFileInfo& model) {
    const QString documents = QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation);
    for (const QString& folder :
         {model.exists() ? model.absolutePath() : QString(), QSettings().value("exportFolder").toString(), documents}) {
        if (QFileInfo(folder).isDir() && QFileInfo(folder).isWritable() && !folder.contains("/.")) {
            return folder;
        }
    }
    return QDir::home();
}

/// Asks what to export and where, shows the page as it will be, and then the progress of writing it.
class ExportDialog final : public QDialog {
public:
    /// `figure` holds the settings of the model's last exported figure, and receives those of the next.
    ExportDialog(EventBus& bus, QWidget& window, QJsonObject& figure)
        : QDialog(&window), bus_(bus), figure_(figure), form_(new PageForm(exportablePanels(window), figure)) {
        setWindowTitle(tr("Export"));
        resize(QSize(1100, 620).boundedTo(window.size() * 0.92));
        for (const FileFormat& format : fileFormats()) {
            format_->addItem(format.title, format.ending);
        }
        const QFileInfo model(bus.latest<ModelFileChosen>().path);
        const QFileInfo last(figure["file"].toString());
        path_->setObjectName("path");
        path_->setText(last.isAbsolute() && last.dir().exists()
                           ? last.filePath()
                           : usualFolder(model).absoluteFilePath(
                                 (model.fileName().isEmpty() ? "figure" : model.completeBaseName()) + ".png"));
        layOut();

        connect(path_->addAction(themedIcon("open"), QLineEdit::TrailingPosition), &QAction::triggered, this, [this] {
            const QString chosen = QFileDialog::getSaveFileName(this, tr("Export"), path_->text(), {}, nullptr,
                                                                QFileDialog::DontConfirmOverwrite);
            path_->setText(chosen.isEmpty() ? path_->text() : chosen);
        });
        connect(path_, &QLineEdit::textChanged, this, &ExportDialog::followPath);
        connect(format_, &QComboBox::activated, this, [this] {
            const QFileInfo file(path_->text());
            path_->setText(file.dir().filePath(
                file.fileName().chopped(endingOf(file).size()).remove(QRegularExpression(R"(\.$)")) + '.' +
                format_->currentData().toString()));
        });
        constexpr int typingPauseMilliseconds = 250;
        composing_.setSingleShot(true);
        composing_.setInterval(typingPauseMilliseconds);
        connect(&composing_, &QTimer::timeout, this, &ExportDialog::compose);
        connect(form_, &PageForm::contentChanged, &composing_, qOverload<>(&QTimer::start));
        connect(form_, &PageForm::pageChanged, this, [this] { preview_->setPage(form_->page()); });
        connect(buttons_, &QDialogButtonBox::accepted, this, &ExportDialog::start);
        connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
        followPath();
        compose();
    }

private:
    void layOut() {
        auto* left = new QWidget;
        auto* column = new QVBoxLayout(left);
        auto* top = new QFormLayout;
        top->addRow(tr("F&ormat"), format_);
        top->addRow(tr("&File"), path_);
        left->setFixedWidth(390);
        column->setContentsMargins({});
        column->addLayout(top);
        column->addWidget(form_);
        column->addStretch();
        const auto panels = parentWidget()->findChildren<viz::ComparisonPanel*>();
        if (bus_.latest<RunOutdated>().outdated ||
            std::ranges::any_of(panels, [](const auto* panel) { return panel->isVisible() && panel->isOutdated(); })) {
            auto* note = new QLabel(tr("Some results are outdated: the model has changed."));
            note->setProperty("outdated", true);
            note->setMargin(5);
            column->addWidget(note);
        }
        complaint_->setObjectName("complaint");
        complaint_->setWordWrap(true);
        progress_->setTextVisible(false);
        progress_->hide();
        buttons_->button(QDialogButtonBox::Ok)->setText(tr("Export"));
        for (QWidget* part : std::initializer_list<QWidget*>{progress_, complaint_, buttons_}) {
            column->addWidget(part);
        }
        auto* row = new QHBoxLayout(this);
        row->setSpacing(16);
        row->addWidget(left);
        row->addWidget(preview_, 1);
    }

    /// The file's extension, without its first dot. A format's extension may have two parts.
    [[nodiscard]] QString endingOf(const QFileInfo& file) const {
        const QString ofTwo = file.fileName().section('.', -2).toLower();
        return format_->findData(ofTwo) >= 0 && file.fileName().contains('.' + ofTwo, Qt::CaseInsensitive)
                   ? ofTwo
                   : file.suffix().toLower();
    }
    [[nodiscard]] FileFormat::Kind kind() const { return fileFormats()[format_->currentIndex()].kind; }

    void followPath() {
        if (const int found = format_->findData(endingOf(QFileInfo(path_->text().trimmed()))); found >= 0) {
            format_->setCurrentIndex(found);
        }
        form_->setVisible(kind() != FileFormat::Run);
        form_->setAnimated(kind() == FileFormat::Animation);
        preview_->setNote(kind() == FileFormat::Run       ? tr("The run, from its start to the time on screen.")
                          : kind() == FileFormat::Numbers ? tr("The numbers of the first chosen panel.")
                                                          : QString());
    }

    /// Collects the panels' pictures and shows them in the preview.
    void compose() {
        if (progress_->isHidden()) {
            run({}, [this](const QString& error) {
                preview_->setBlocks(error.isEmpty() ? exporter_->shots().blocks() : std::vector<viz::FigureBlock>(),
                                    error);
            });
        }
    }

    void run(const QString& path, const std::function<void(const QString&)>& done) {
        exporter_.reset();
        preview_->setPage(form_->page());
        try {
            Exporter::Request request =
                kind() == FileFormat::Run && !path.isEmpty() ? Exporter::Request() : form_->request();
            request.path = path;
            exporter_ = std::make_unique<Exporter>(bus_, request);
        } catch (const SettingError& error) {
            done(error.what());
            return;
        }
        connect(exporter_.get(), &Exporter::progressed, this,
                [this](double part) { progress_->setValue(static_cast<int>(100 * part)); });
        connect(
            exporter_.get(), &Exporter::finished, this,
            [this, done, sender = QPointer(exporter_.get())](const QString& error) {
                if (sender) {
                    done(error);
                    exporter_.reset();
                }
            },
            Qt::QueuedConnection);
    }

    void start() {
        const QString path = path_->text().trimmed();
        // Asks before overwriting a file, unless the export would be refused anyway.
        const auto shown = bus_.latest<RunChanged>().run;
        if (QFile::exists(path) && shown && whyNotExported(*shown, path).isEmpty() &&
            QMessageBox::question(this, tr("Export"), tr("Replace %1?").arg(QFileInfo(path).fileName())) !=
                QMessageBox::Yes) {
            return;
        }
        showWork(true, {});
        run(path.isEmpty() ? "." : path, [this, path](const QString& error) {
            error.isEmpty() ? finish(QFileInfo(path)) : showWork(false, tr("Not exported: %1").arg(error));
        });
    }

    void finish(const QFileInfo& file) {
        QStringList warnings;
        for (const language::Diagnostic& warning : exporter_->warnings()) {
            warnings << QString::fromStdString(warning.message);
        }
        if (!warnings.isEmpty()) {
            QMessageBox::warning(this, tr("Export"), tr("Before you pass it on: %1").arg(warnings.join('\n')));
        }
        if (kind() <= FileFormat::Animation) {
            QJsonObject shown;
            bus_.publish(StateWanted{shown});
            shown.remove("figure");
            figure_ = form_->json();
            figure_["file"] = file.absoluteFilePath();
            figure_["at"] = QString::fromStdString(formatTime(exporter_->timeOnScreen()));
            figure_["shown"] = shown;
        }
        QSettings().setValue("exportFolder", file.absolutePath());
        bus_.publish(Notice{tr("Exported to %1").arg(QDir::toNativeSeparators(file.absoluteFilePath()))});
        accept();
    }

    void showWork(bool working, const QString& complaint) {
        progress_->setValue(0);
        progress_->setVisible(working);
        buttons_->button(QDialogButtonBox::Ok)->setEnabled(!working);
        complaint_->setText(complaint);
    }

    EventBus& bus_;
    QJsonObject& figure_;
    PageForm* form_;
    QComboBox* format_ = viz::makeComboBox("format", tr("A run is exported up to the time on screen"));
    QLineEdit* path_ = new QLineEdit;
    viz::PagePreview* preview_ = new viz::PagePreview;
    QProgressBar* progress_ = new QProgressBar;
    QLabel* complaint_ = viz::makeMutedLabel({});
    QDialogButtonBox* buttons_ = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    QTimer composing_;
    std::unique_ptr<Exporter> exporter_;
};

}  // namespace

QAction* addExportAction(EventBus& bus, QMenu& fileMenu, QWidget& window) {
    const auto figure = std::make_shared<QJsonObject>();
    QAction* action =
        addAction(fileMenu,
                  {"export", QObject::tr("&Export…"),
                   QObject::tr("Write a figure, an animation, a web page or the run's data"), QKeySequence("Ctrl+E")},
                  [&bus, &window, figure] { ExportDialog(bus, window, *figure).exec(); });
    action->setEnabled(false);
    bus.subscribe<RunChanged>(action, [action](const RunChanged& event) { action->setEnabled(event.run != nullptr); });
    bus.subscribe<StateWanted>(action, [figure](const StateWanted& event) { event.state["figure"] = *figure; });
    bus.subscribe<StateRestored>(action,
                                 [figure](const StateRestored& event) { *figure = event.state["figure"].toObject(); });
    return action;
}

}  // namespace tessera::studio
