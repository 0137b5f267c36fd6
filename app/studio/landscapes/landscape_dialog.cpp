#include "app/studio/landscapes/landscape_dialog.h"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QScrollArea>
#include <QTimer>

#include "app/studio/bus/events.h"
#include "app/studio/landscapes/landscape_form.h"
#include "app/studio/shell/actions.h"
#include "app/studio/shell/background_job.h"
#include "engine/analysis/landscapes/input_choices.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {
namespace {

/// Asks for the files of a landscape, shows what the model would get from them, and writes it.
class LandscapeDialog final : public QDialog {
public:
    LandscapeDialog(EventBus& bus, QWidget& parent) : QDialog(&parent), bus_(bus) {
        setWindowTitle(tr("New from a Landscape"));
        auto* head = new QFormLayout;
        auto* title = new QLabel(tr("&Model"));
        title->setBuddy(kind_);
        head->addRow(title, kind_);
        folder_ = addPathRow(*head, "folder", tr("Folder"), tr("Where the model goes, with copies of its files"),
                             [this](const QString& start) {
                                 return QFileDialog::getExistingDirectory(this, tr("Choose a Folder"), start);
                             });
        auto* content = new QWidget;
        content->setLayout(forms_);
        forms_->setContentsMargins({});
        forms_->addWidget(findings_);
        forms_->addStretch();
        std::ranges::for_each(analysis::shippedStarters(),
                              [this](const analysis::Starter& starter) { addForm(starter); });
        kind_->addItem(tr("Your own module…"));
        kind_->setCurrentIndex(0);
        auto* scroll = new QScrollArea;
        scroll->setWidgetResizable(true);
        scroll->setFrameShape(QFrame::NoFrame);
        scroll->setWidget(content);
        for (const auto& [label, name] : {std::pair{report_, "report"}, {findings_, "findings"}}) {
            label->setObjectName(name);
            label->setTextFormat(Qt::PlainText);
            label->setTextInteractionFlags(Qt::TextSelectableByMouse);
            label->setWordWrap(true);
        }
        create_->setObjectName("create");

        auto* column = new QVBoxLayout(this);
        column->addLayout(head);
        column->addWidget(scroll, 1);
        column->addWidget(report_);
        column->addWidget(buttons_);
        resize(860, std::min(720, parent.window()->height()));
        pause_.setSingleShot(true);
        pause_.setInterval(300);
        connect(&pause_, &QTimer::timeout, this, &LandscapeDialog::draft);
        connect(kind_, &QComboBox::currentIndexChanged, this, &LandscapeDialog::chooseKind);
        connect(folder_, &QLineEdit::textChanged, this, &LandscapeDialog::enableCreate);
        connect(buttons_, &QDialogButtonBox::accepted, this, &LandscapeDialog::create);
        connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
        chooseKind();
    }

private:
    void addForm(const analysis::Starter& starter) {
        const int place = static_cast<int>(kinds_.size());
        forms_->insertWidget(place, kinds_.emplace_back(new LandscapeForm(starter, [this] { changed(); })));
        kind_->insertItem(place, QString::fromStdString(starter.title.empty() ? starter.name : starter.title));
    }

    void chooseKind() {
        QString failure;
        if (std::cmp_equal(kind_->currentIndex(), kinds_.size())) {
            const QSignalBlocker quiet(kind_);
            const QString path =
                QFileDialog::getOpenFileName(this, tr("Choose a Module"), {}, tr("Modules (*.module)"));
            try {
                if (!path.isEmpty()) {
                    addForm(analysis::starterOf(path.toStdString()));
                    chosen_ = kinds_.size() - 1;
                }
            } catch (const std::runtime_error& error) {
                failure = error.what();
            }
            kind_->setCurrentIndex(static_cast<int>(chosen_));
        }
        chosen_ = static_cast<std::size_t>(kind_->currentIndex());
        std::ranges::for_each(kinds_, [this](LandscapeForm* each) { each->setVisible(each == &form()); });
        changed();
        report_->setText(failure.isEmpty() ? report_->text() : failure);
    }

    [[nodiscard]] LandscapeForm& form() const { return *kinds_[chosen_]; }
    void enableCreate() { create_->setEnabled(draft_ && !folder_->text().trimmed().isEmpty()); }

    void changed() {
        job_.cancel();
        pause_.stop();
        draft_.reset();
        enableCreate();
        if (form().request().files.empty()) {
            showDraft({}, tr("Choose the files. Nothing is written until you press Create."));
        } else {
            report_->setText(tr("Reading the files…"));
            pause_.start();
        }
    }

    void draft() {
        const auto parts = std::make_shared<LandscapeForm::Parts>();
        job_.start(
            [this, starter = form().starter(), request = form().request(), parts](BackgroundJob::Context& context) {
                for (const auto& [option, value] : request.files) {
                    parts->emplace(option, analysis::partNamesIn(value));
                }
                context.post([this, parts, made = std::make_shared<const analysis::ModelDraft>(starter, request)] {
                    draft_ = made;
                    showDraft(*parts, "");
                });
            },
            [this, parts](const QString& cause) { showDraft(*parts, cause); });
    }

    void showDraft(const LandscapeForm::Parts& parts, const QString& report) {
        QStringList findings;
        for (const std::string& finding : draft_ ? draft_->findings() : std::vector<std::string>()) {
            findings << "• " + QString::fromStdString(finding);
        }
        const auto warnings = findings.filter("• warning:").size();
        form().showDraft(draft_.get(), parts);
        findings_->setText(findings.join('\n'));
        report_->setText(!draft_         ? report
                         : warnings == 0 ? tr("The model is ready.")
                                         : tr("The model is ready, with warnings at the end of the list."));
        enableCreate();
    }

    void create() {
        create_->setEnabled(false);
        report_->setText(tr("Copying the files…"));
        job_.start(
            [this, made = draft_, folder = folder_->text().trimmed().toStdString()](BackgroundJob::Context& context) {
                context.post([this, path = QString::fromStdString(made->writeTo(folder))] {
                    accept();
                    bus_.publish(OpenWanted{path});
                });
            },
            [this](const QString& cause) {
                report_->setText(cause);
                enableCreate();
            });
    }

    EventBus& bus_;
    QComboBox* kind_ = viz::makeComboBox("kind", tr("What to model"));
    QLineEdit* folder_ = nullptr;
    QVBoxLayout* forms_ = new QVBoxLayout;
    QLabel* findings_ = new QLabel;
    QLabel* report_ = new QLabel;
    QDialogButtonBox* buttons_ = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QPushButton* create_ = buttons_->addButton(tr("&Create"), QDialogButtonBox::AcceptRole);
    std::vector<LandscapeForm*> kinds_;
    std::size_t chosen_ = 0;
    std::shared_ptr<const analysis::ModelDraft> draft_;
    /// The files are read once the user has stopped typing.
    QTimer pause_;
    BackgroundJob job_;
};

}  // namespace

void addLandscapeAction(EventBus& bus, QMenu& fileMenu, QWidget& parent) {
    QAction* action =
        addAction(fileMenu,
                  {"newLandscape", QObject::tr("New from a Lan&dscape…"),
                   QObject::tr("Write a wildfire, a flood, a plume or a model of your own module on your own data")},
                  [&bus, &parent] { LandscapeDialog(bus, parent).exec(); });
    action->setProperty("template", "landscape");
    action->setIconText(QObject::tr("From a landscape…"));
}

}  // namespace tessera::studio
