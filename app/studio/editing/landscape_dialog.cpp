#include "app/studio/editing/landscape_dialog.h"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

#include "app/studio/bus/events.h"
#include "app/studio/shell/actions.h"
#include "app/studio/shell/background_job.h"
#include "engine/analysis/landscapes/new_model.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {
namespace {

using analysis::LandscapeKind;

QString textOf(std::string_view text) {
    return QString::fromStdString(std::string(text));
}

/// Asks for the files of a landscape, writes the model, and reports what was found in them.
class LandscapeDialog final : public QDialog {
public:
    LandscapeDialog(EventBus& bus, QWidget& parent) : QDialog(&parent), bus_(bus) {
        setWindowTitle(tr("New from a Landscape"));
        auto* form = new QFormLayout(inputs_);
        form->setContentsMargins({});
        form->addRow(tr("&Model"), kind_);
        for (const LandscapeKind& kind : analysis::landscapeKinds()) {
            kind_->addItem(textOf(kind.summary));
            for (const LandscapeKind::Input& input : kind.files) {
                addField(*form, &kind, input, [this](const QString& start) {
                    return QFileDialog::getOpenFileName(this, tr("Choose a File"), start);
                });
            }
            addField(*form, &kind, kind.place, {});
        }
        addField(*form, nullptr, {"folder", "Folder", "Where the model goes, with copies of its files", true},
                 [this](const QString& start) {
                     return QFileDialog::getExistingDirectory(this, tr("Choose a Folder"), start);
                 });
        report_->setObjectName("report");
        report_->setTextFormat(Qt::PlainText);
        report_->setTextInteractionFlags(Qt::TextSelectableByMouse);
        report_->setWordWrap(true);
        create_->setObjectName("create");

        auto* column = new QVBoxLayout(this);
        column->setSizeConstraint(QLayout::SetFixedSize);
        column->addStrut(680);
        column->addWidget(inputs_);
        column->addWidget(report_);
        column->addWidget(buttons_);
        connect(kind_, &QComboBox::currentIndexChanged, this, &LandscapeDialog::showWhatApplies);
        connect(buttons_, &QDialogButtonBox::accepted, this, &LandscapeDialog::create);
        connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
        showWhatApplies();
    }

private:
    /// A row of the form. One without a kind belongs to all.
    struct Field {
        const LandscapeKind* kind;
        LandscapeKind::Input input;
        QLineEdit* edit;
        QWidget* row;
    };

    void addField(QFormLayout& form, const LandscapeKind* kind, const LandscapeKind::Input& input,
                  const std::function<QString(const QString&)>& browse) {
        QLineEdit* edit = viz::makeField((kind != nullptr ? textOf(kind->name) + '-' : "") + textOf(input.name),
                                         textOf(input.help), (browse ? "" : "X,Y. ") + textOf(input.help));
        edit->setMaximumWidth(QWIDGETSIZE_MAX);
        auto* row = new QWidget;
        auto* line = new QHBoxLayout(row);
        line->setContentsMargins({});
        line->addWidget(edit);
        if (browse) {
            auto* button = new QPushButton(tr("Choose…"));
            button->setAutoDefault(false);
            line->addWidget(button);
            connect(button, &QPushButton::clicked, this, [this, edit, browse] {
                if (const QString path = browse(lastFolder_); !path.isEmpty()) {
                    edit->setText(path);
                    lastFolder_ = QFileInfo(path).path();
                }
            });
        }
        form.addRow(input.required ? textOf(input.label) : tr("%1 (optional)").arg(textOf(input.label)), row);
        fields_.push_back({kind, input, edit, row});
        connect(edit, &QLineEdit::textChanged, this, &LandscapeDialog::showWhatApplies);
    }

    [[nodiscard]] const LandscapeKind& kind() const { return analysis::landscapeKinds()[kind_->currentIndex()]; }
    [[nodiscard]] bool applies(const Field& field) const { return field.kind == nullptr || field.kind == &kind(); }

    void showWhatApplies() {
        for (const Field& field : fields_) {
            qobject_cast<QFormLayout*>(inputs_->layout())->setRowVisible(field.row, applies(field));
        }
        create_->setEnabled(std::ranges::none_of(fields_, [this](const Field& field) {
            return applies(field) && field.input.required && field.edit->text().trimmed().isEmpty();
        }));
    }

    void create() {
        analysis::NewModelRequest request;
        std::string place;
        for (const Field& field : fields_) {
            const std::string text = field.edit->text().trimmed().toStdString();
            if (field.kind == nullptr) {
                request.folder = text;
            } else if (applies(field) && field.input.name == kind().place.name) {
                place = text;
            } else if (applies(field) && !text.empty()) {
                request.files[std::string(field.input.name)] = text;
            }
        }
        inputs_->setEnabled(false);
        create_->setEnabled(false);
        report_->setText(tr("Reading the files…"));
        job_.start(
            [this, &kind = kind(), request, place](BackgroundJob::Context& context) mutable {
                request.place = place.empty() ? std::nullopt : std::optional(analysis::placeValue(place));
                context.post([this, made = analysis::writeNewModel(kind, request)] { finish(made); });
            },
            [this](const QString& cause) {
                report_->setText(cause);
                inputs_->setEnabled(true);
                showWhatApplies();
            });
    }

    void finish(const analysis::NewModel& made) {
        const QString path = QString::fromStdString(made.path.string());
        QString text = tr("%1 is written and open.\n").arg(path);
        for (const std::string& finding : made.findings) {
            text += "\n• " + QString::fromStdString(finding);
        }
        report_->setText(text);
        inputs_->hide();
        buttons_->removeButton(create_);
        create_->deleteLater();
        buttons_->setStandardButtons(QDialogButtonBox::Close);
        bus_.publish(OpenWanted{path});
    }

    EventBus& bus_;
    QWidget* inputs_ = new QWidget;
    QComboBox* kind_ = viz::makeComboBox("kind", tr("What to model"));
    QLabel* report_ = new QLabel;
    QDialogButtonBox* buttons_ = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QPushButton* create_ = buttons_->addButton(tr("&Create"), QDialogButtonBox::AcceptRole);
    std::vector<Field> fields_;
    QString lastFolder_;
    BackgroundJob job_;
};

}  // namespace

void addLandscapeAction(EventBus& bus, QMenu& fileMenu, QWidget& parent) {
    addAction(fileMenu,
              {"newLandscape", QObject::tr("New from a Lan&dscape…"),
               QObject::tr("Write a wildfire, a flood or a plume on your own rasters")},
              [&bus, &parent] { LandscapeDialog(bus, parent).exec(); });
}

}  // namespace tessera::studio
