#include "app/studio/debugging/intervention_actions.h"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QMenu>

#include "app/studio/bus/events.h"
#include "app/studio/shell/actions.h"
#include "engine/base/value_text.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {

namespace {

QStringList inputsOf(const std::shared_ptr<const recording::RunOrigin>& run) {
    QStringList names;
    for (std::size_t i = 0; run && !run->isRecording() && i < run->model->ports.size(); ++i) {
        if (const model::Port& port = run->model->ports[i];
            port.owner == model::Model::top && port.direction == model::Direction::In) {
            names << QString::fromStdString(port.name);
        }
    }
    return names;
}

void askForEvent(EventBus& bus, QWidget& window) {
    QDialog dialog(&window);
    dialog.setWindowTitle(QObject::tr("Inject an Event"));
    QComboBox* port =
        viz::makeComboBox("eventPort", QObject::tr("An input of [top]"), inputsOf(bus.latest<RunChanged>().run));
    auto* field = new QLineEdit("1");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    auto* form = new QFormLayout(&dialog);
    field->setObjectName("eventValue");
    form->addRow(QObject::tr("&Port"), port);
    form->addRow(QObject::tr("&Value"), field);
    form->addRow(buttons);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, [&] {
        const auto value = parseScalar(field->text().trimmed().toStdString());
        viz::markInvalid(*field, !value);
        // The run may have been replaced while the dialog was open.
        if (value && inputsOf(bus.latest<RunChanged>().run).contains(port->currentText())) {
            bus.publish(
                InterventionsWanted{{{.time = {}, .port = port->currentText().toStdString(), .value = *value}}});
            dialog.accept();
        }
    });
    dialog.exec();
}

}  // namespace

void addInterventionActions(EventBus& bus, QMenu& runMenu, QWidget& window) {
    runMenu.addSeparator();
    QAction* inject = addAction(
        runMenu, {"inject", QObject::tr("In&ject an Event…"), QObject::tr("Send a value to an input of [top], now")},
        [&bus, &window] { askForEvent(bus, window); });
    QAction* keep =
        addAction(runMenu,
                  {"keepInterventions", QObject::tr("&Keep Interventions"),
                   QObject::tr("Add what you did to this run to the run settings, so that every run repeats it")},
                  [&bus] {
                      RunSetupChanged setup = bus.latest<RunSetupChanged>();
                      const auto run = bus.latest<RunChanged>().run;
                      setup.flags = setup.flags.with(run->source->flags.only(simulation::setting::intervention));
                      bus.announce(setup);
                  });
    inject->setEnabled(false);
    keep->setEnabled(false);
    bus.subscribe<RunChanged>(inject, [inject, keep](const RunChanged& event) {
        inject->setEnabled(!inputsOf(event.run).isEmpty());
        keep->setEnabled(false);
    });
    bus.subscribe<RunAdvanced>(keep, [keep](const RunAdvanced& event) {
        keep->setEnabled(!std::ranges::all_of(event.snapshot.interventions, &simulation::Intervention::endsSteps));
    });
}

}  // namespace tessera::studio
