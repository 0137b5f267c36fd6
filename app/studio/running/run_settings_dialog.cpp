#include "app/studio/running/run_settings_dialog.h"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

#include "app/studio/running/settings_keeper.h"
#include "app/studio/shell/theme.h"
#include "engine/base/setting_values.h"

namespace tessera::studio {
namespace {

namespace setting = simulation::setting;

/// A form for editing the flags with which a model is run.
class RunSettingsDialog final : public QDialog {
public:
    RunSettingsDialog(QWidget* parent, const RunSetupChanged& current)
        : QDialog(parent), setup_(current), form_(new QFormLayout(this)) {
        setWindowTitle(tr("Run Settings"));
        setMinimumWidth(460);
        simulation::RunFlags others = current.flags;
        const auto take = [&](auto chosen) {
            const simulation::RunFlags given = others.only(chosen);
            others.remove(chosen);
            return given.given().empty() ? QString() : QString::fromStdString(given.given().front().value);
        };
        seed_ = addField("seed", tr("&Seed"), take(setting::seed), "0");
        events_ = addField("events", tr("&Events"), take(setting::events), tr("no .ev file"));
        quantum_ = addField("quantum", tr("&Quantum"), take(setting::quantum), tr("none"));
        const QString step = take(setting::keepAlive);
        const bool usual = step == "auto" && current.flags.hasQuantum();
        keepAlive_ = addField("keepAlive", tr("&Keep alive"), usual ? QString() : step,
                              tr("auto: the rules' delays; or a time, or never"));
        others_ = addField("otherFlags", tr("&Other flags"),
                           QString::fromStdString(others.remove(setting::checkRules).text()),
                           tr("such as -y0.5 --set wind=8"));
        complaint_->setWordWrap(true);
        connect(events_->addAction(themedIcon("open"), QLineEdit::TrailingPosition), &QAction::triggered, this, [this] {
            const QString path = QFileDialog::getOpenFileName(this, tr("Events"), events_->text(),
                                                              tr("Events (*.ev *.EV);;All files (*)"));
            events_->setText(path.isEmpty() ? events_->text() : path);
        });
        checkRules_->setChecked(current.flags.has(setting::checkRules));
        form_->addRow(QString(), checkRules_);
        form_->addRow(complaint_);
        form_->addRow(buttons_);
        connect(buttons_, &QDialogButtonBox::accepted, this, &QDialog::accept);
        connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
    }

    [[nodiscard]] RunSetupChanged setup() {
        read();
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

    /// Reads the fields into setup_, or returns what is wrong with one.
    QString read() {
        const auto text = [](const QLineEdit* field) { return field->text().trimmed().toStdString(); };
        try {
            simulation::RunFlags flags = simulation::RunFlags::parse(text(others_));
            for (const auto& [name, field] : {std::pair{setting::seed.flag, seed_},
                                              {setting::events.flag, events_},
                                              {setting::quantum.flag, quantum_},
                                              {setting::keepAlive.flag, keepAlive_}}) {
                if (!text(field).empty()) {
                    flags.set(name, text(field));
                }
            }
            if (checkRules_->isChecked()) {
                flags.set(setting::checkRules);
            }
            static_cast<void>(recording::openEnded(flags).spec());
            if (flags.has(setting::stop)) {
                return tr("The stop time is in the tool bar.");
            }
            setup_.flags = withUsualSteps(flags);
        } catch (const SettingError& error) {
            return error.what();
        }
        return {};
    }

    RunSetupChanged setup_;
    QFormLayout* form_;
    QLineEdit* seed_;
    QLineEdit* events_;
    QLineEdit* quantum_;
    QLineEdit* keepAlive_;
    QLineEdit* others_;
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
