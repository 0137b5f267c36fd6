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

/// A form for editing the flags with which a model is run.
class RunSettingsDialog final : public QDialog {
public:
    RunSettingsDialog(QWidget* parent, const RunSetupChanged& current)
        : QDialog(parent), setup_(current), form_(new QFormLayout(this)) {
        setWindowTitle(tr("Run Settings"));
        setMinimumWidth(460);
        simulation::RunFlags others = current.flags;
        const auto take = [&](std::string_view name) {
            const auto given =
                std::ranges::find(others.given(), name, [](const auto& each) { return each.flag->name; });
            const QString value = given != others.given().end() ? QString::fromStdString(given->value) : QString();
            others.remove(name);
            return value;
        };
        seed_ = addField("seed", tr("&Seed"), take("--seed"), "0");
        events_ = addField("events", tr("&Events"), take("-e"), tr("no .ev file"));
        quantum_ = addField("quantum", tr("&Quantum"), take("-q"), tr("none"));
        const QString step = take("-c");
        const bool usual = step == "auto" && (current.flags.has("-q") || current.flags.has("-Q"));
        keepAlive_ = addField("keepAlive", tr("&Keep alive"), usual ? QString() : step,
                              tr("auto: the rules' delays; or a time, or never"));
        others_ = addField("otherFlags", tr("&Other flags"), QString::fromStdString(others.remove("-r").text()),
                           tr("such as -y0.5 --set wind=8"));
        complaint_->setWordWrap(true);
        connect(events_->addAction(themedIcon("open"), QLineEdit::TrailingPosition), &QAction::triggered, this, [this] {
            const QString path = QFileDialog::getOpenFileName(this, tr("Events"), events_->text(),
                                                              tr("Events (*.ev *.EV);;All files (*)"));
            events_->setText(path.isEmpty() ? events_->text() : path);
        });
        checkRules_->setChecked(current.flags.has("-r"));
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

    /// Takes the fields into setup_, or says what is wrong with one.
    QString read() {
        const auto text = [](const QLineEdit* field) { return field->text().trimmed().toStdString(); };
        try {
            simulation::RunFlags flags = simulation::RunFlags::parse(text(others_));
            for (const auto& [name, field] :
                 {std::pair{"--seed", seed_}, {"-e", events_}, {"-q", quantum_}, {"-c", keepAlive_}}) {
                if (!text(field).empty()) {
                    flags.set(name, text(field));
                }
            }
            if (checkRules_->isChecked()) {
                flags.set("-r");
            }
            static_cast<void>(recording::openEnded(flags).spec());
            if (flags.has("-t")) {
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
