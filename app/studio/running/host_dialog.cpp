#include "app/studio/running/host_dialog.h"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QRadioButton>
#include <QSettings>
#include <QSpinBox>

#include "app/studio/bus/events.h"
#include "app/studio/shell/actions.h"
#include "engine/base/setting_values.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {

namespace {

/// The hosts that the user has used, the most recent first.
std::vector<remote::Host> recentHosts() {
    constexpr int mostHosts = 100;
    std::vector<remote::Host> hosts;
    QSettings settings;
    for (int i = 0, count = settings.beginReadArray("hosts"); i < std::min(count, mostHosts); ++i) {
        settings.setArrayIndex(i);
        const auto text = [&](const char* key) { return settings.value(key).toString().toStdString(); };
        remote::Host& host = hosts.emplace_back(
            remote::Host{text("name"), text("program"), settings.value("ranks").toInt(), text("launcher")});
        std::ranges::transform(settings.value("plugins").toStringList(), std::back_inserter(host.plugins),
                               &QString::toStdString);
    }
    return hosts;
}

QStringList pluginsOf(const remote::Host& host) {
    QStringList plugins;
    std::ranges::transform(host.plugins, std::back_inserter(plugins), &QString::fromStdString);
    return plugins;
}

void remember(const remote::Host& used) {
    std::vector<remote::Host> hosts = recentHosts();
    std::erase_if(hosts, [&](const remote::Host& host) { return host.name == used.name; });
    hosts.insert(hosts.begin(), used);
    QSettings settings;
    settings.beginWriteArray("hosts");
    for (int i = 0; const remote::Host& host : hosts) {
        settings.setArrayIndex(i++);
        settings.setValue("name", QString::fromStdString(host.name));
        settings.setValue("program", QString::fromStdString(host.program));
        settings.setValue("ranks", host.ranks);
        settings.setValue("launcher", QString::fromStdString(host.launcher));
        settings.setValue("plugins", pluginsOf(host));
    }
    settings.endArray();
}

/// Asks whether models run on this computer or on a host reached by ssh, and how to start them there.
class HostDialog final : public QDialog {
public:
    HostDialog(QWidget& window, bool remote) : QDialog(&window) {
        setWindowTitle(tr("Run On"));
        name_->setMinimumWidth(340);
        auto* here = new QRadioButton(tr("&This computer"));
        here->setObjectName("here");
        there_->setObjectName("there");
        (remote ? there_ : here)->setChecked(true);
        name_->setEditable(true);
        for (const remote::Host& host : recent_) {
            name_->addItem(QString::fromStdString(host.name));
        }
        name_->lineEdit()->setPlaceholderText(tr("user@name, or a name from ~/.ssh/config"));
        ranks_->setObjectName("ranks");
        constexpr int mostRanks = 1'000'000;
        ranks_->setRange(1, mostRanks);
        ranks_->setToolTip(tr("With more than one, the launcher starts so many processes, which share the cells"));
        complaint_->setObjectName("complaint");
        complaint_->setTextFormat(Qt::PlainText);
        complaint_->setWordWrap(true);

        auto* form = new QFormLayout(this);
        form->setSizeConstraint(QLayout::SetMinimumSize);
        form->addRow(here);
        form->addRow(there_);
        form->addRow(tr("&Host"), name_);
        form->addRow(tr("&Program"), program_);
        form->addRow(tr("&Ranks"), ranks_);
        form->addRow(tr("&Launcher"), launcher_);
        form->addRow(tr("Pl&ugins"), plugins_);
        form->addRow(complaint_);
        form->addRow(buttons_);
        fill(recent_.empty() ? remote::Host() : recent_.front());

        connect(name_, &QComboBox::activated, this, [this](std::size_t index) {
            if (index < recent_.size()) {
                fill(recent_[index]);
            }
        });
        connect(there_, &QRadioButton::toggled, this, &HostDialog::check);
        connect(ranks_, &QSpinBox::valueChanged, this, &HostDialog::check);
        for (QLineEdit* field : {name_->lineEdit(), program_, launcher_, plugins_}) {
            field->setMaximumWidth(QWIDGETSIZE_MAX);
            connect(field, &QLineEdit::textChanged, this, &HostDialog::check);
        }
        connect(buttons_, &QDialogButtonBox::accepted, this, &QDialog::accept);
        connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
        check();
    }

    [[nodiscard]] std::optional<remote::Host> host() const {
        remote::Host host{name_->currentText().trimmed().toStdString(), program_->text().trimmed().toStdString(),
                          ranks_->value(), launcher_->text().toStdString()};
        for (const QString& plugin : plugins_->text().split(':', Qt::SkipEmptyParts)) {
            host.plugins.push_back(plugin.trimmed().toStdString());
        }
        return there_->isChecked() ? std::optional(host) : std::nullopt;
    }

private:
    void fill(const remote::Host& host) {
        program_->setText(QString::fromStdString(host.program));
        ranks_->setValue(host.ranks);
        launcher_->setText(QString::fromStdString(host.launcher));
        plugins_->setText(pluginsOf(host).join(':'));
    }

    void check() {
        const auto chosen = host();
        for (QWidget* field : std::initializer_list<QWidget*>{name_, program_, ranks_, plugins_}) {
            field->setEnabled(chosen.has_value());
        }
        launcher_->setEnabled(chosen && chosen->ranks > 1);
        bool sound = !chosen;
        complaint_->clear();
        try {
            sound = sound || (!chosen->name.empty() && !chosen->sshCommand().empty());
        } catch (const SettingError& error) {
            complaint_->setText(error.what());
        }
        buttons_->button(QDialogButtonBox::Ok)->setEnabled(sound);
    }

    std::vector<remote::Host> recent_ = recentHosts();
    QRadioButton* there_ = new QRadioButton(tr("&Another machine, through your ssh"));
    QComboBox* name_ = viz::makeComboBox("hostName", tr("Your keys, agent and ssh configuration apply"));
    QLineEdit* program_ = viz::makeField("program", tr("Tessera's command line on that machine"), "tessera");
    QSpinBox* ranks_ = new QSpinBox;
    QLineEdit* launcher_ = viz::makeField("launcher", tr("It gets -n and the number of ranks"), "mpirun");
    QLineEdit* plugins_ = viz::makeField("plugins", tr("Paths on that machine, separated by colons"), tr("none"));
    QLabel* complaint_ = new QLabel;
    QDialogButtonBox* buttons_ = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
};

}  // namespace

QAction* addHostAction(EventBus& bus, QMenu& runMenu, QWidget& window) {
    return addAction(runMenu, {"host", QObject::tr("R&un On…"), QObject::tr("Choose the machine that runs models")},
                     [&bus, &window] {
                         HostDialog dialog(window, bus.latest<HostChosen>().host.has_value());
                         if (dialog.exec() != QDialog::Accepted || dialog.host() == bus.latest<HostChosen>().host) {
                             return;
                         }
                         if (const auto host = dialog.host()) {
                             remember(*host);
                         }
                         bus.announce(HostChosen{dialog.host()});
                     });
}

}  // namespace tessera::studio
