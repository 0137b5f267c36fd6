#include "app/studio/run_settings_dialog.h"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

#include "app/studio/theme.h"
#include "engine/base/text.h"
#include "viz/axis_ticks.h"

namespace tessera::studio {
namespace {

class RunSettingsDialog final : public QDialog {
public:
    RunSettingsDialog(QWidget* parent, const RunSetupChanged& current)
        : QDialog(parent), setup_(current), form_(new QFormLayout(this)) {
        setWindowTitle(tr("Run Settings"));
        setMinimumWidth(460);
        const simulation::QuantumSettings& quantum = current.settings.quantum;
        seed_ = addField("seed", tr("&Seed"), QString::number(current.settings.seed), {});
        events_ = addField("events", tr("&Events"), QString::fromStdString(current.events.string()), tr("no .ev file"));
        quantum_ = addField("quantum", tr("&Quantum"), quantum.size > 0 ? viz::formatNumber(quantum.size, 15) : "",
                            tr("none"));
        keepAlive_ = addField("keepAlive", tr("&Keep alive"),
                              quantum.keepAlive ? QString::fromStdString(formatTime(*quantum.keepAlive)) : "",
                              tr("never; or a time, such as 100ms"));
        connect(events_->addAction(themedIcon("open"), QLineEdit::TrailingPosition), &QAction::triggered, this, [this] {
            const QString path = QFileDialog::getOpenFileName(this, tr("Events"), events_->text(),
                                                              tr("Events (*.ev *.EV);;All files (*)"));
            events_->setText(path.isEmpty() ? events_->text() : path);
        });
        checkRules_->setChecked(current.settings.checkRules);
        form_->addRow(QString(), checkRules_);
        form_->addRow(complaint_);
        form_->addRow(buttons_);
        connect(buttons_, &QDialogButtonBox::accepted, this, &QDialog::accept);
        connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
    }

    [[nodiscard]] RunSetupChanged setup() {
        setup_.settings.checkRules = checkRules_->isChecked();
        return setup_;
    }

private:
    QLineEdit* addField(const QString& name, const QString& label, const QString& text, const QString& placeholder) {
        auto* field = new QLineEdit(text);
        field->setObjectName(name);
        field->setPlaceholderText(placeholder);
        form_->addRow(label, field);
        connect(field, &QLineEdit::textChanged, this, [this] {
            complaint_->setText(read());
            buttons_->button(QDialogButtonBox::Ok)->setEnabled(complaint_->text().isEmpty());
        });
        return field;
    }

    /// Takes the fields into setup_, or says what is wrong with one.
    QString read() {
        const auto text = [](const QLineEdit* field) { return field->text().trimmed().toStdString(); };
        const auto seed = parseInteger(text(seed_));
        const auto quantum = text(quantum_).empty() ? 0 : parseNumber(text(quantum_));
        const auto keepAlive = parseTime(text(keepAlive_));
        if (!seed || *seed < 0) {
            return tr("The seed is a whole number, 0 or more.");
        }
        if (!quantum || *quantum < 0) {
            return tr("The quantum is a number, 0 or more, such as 0.5.");
        }
        if (!text(keepAlive_).empty() && keepAlive.value_or(Time()) == Time()) {
            return tr("Keep alive is a time above 0, such as 100ms or 00:00:01:000.");
        }
        setup_.settings.seed = *seed;
        setup_.settings.quantum.size = *quantum;
        setup_.settings.quantum.keepAlive = keepAlive;
        setup_.events = text(events_);
        return {};
    }

    RunSetupChanged setup_;
    QFormLayout* form_;
    QLineEdit* seed_;
    QLineEdit* events_;
    QLineEdit* quantum_;
    QLineEdit* keepAlive_;
    QCheckBox* checkRules_ = new QCheckBox(tr("&Report rules that hold together"));
    QLabel* complaint_ = new QLabel;
    QDialogButtonBox* buttons_ = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
};

}  // namespace

std::optional<RunSetupChanged> askForRunSetup(QWidget* parent, const RunSetupChanged& current) {
    RunSettingsDialog dialog(parent, current);
    return dialog.exec() == QDialog::Accepted ? std::optional(dialog.setup()) : std::nullopt;
}

}  // namespace tessera::studio
