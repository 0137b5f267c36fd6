#include "viz/views/range_lock.h"

#include <QAction>
#include <QBoxLayout>
#include <QLineEdit>

#include "viz/widgets/axis_ticks.h"
#include "viz/widgets/controls.h"

namespace tessera::viz {

RangeLock::RangeLock()
    : lock_(new QAction(tr("Lock the range of the colours"), this)),
      least_(makeField("leastColour", tr("The value at the low end of the colours"), "0.00")),
      greatest_(makeField("greatestColour", tr("The value at the high end of the colours"), "0.00")) {
    lock_->setObjectName("lockRange");
    lock_->setCheckable(true);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(makeButton(lock_));
    for (QLineEdit* field : {least_, greatest_}) {
        row->addWidget(field);
        field->hide();
        connect(field, &QLineEdit::textChanged, this, &RangeLock::changed);
        connect(field, &QLineEdit::textEdited, this, [this] { setProperty("transient", false); });
    }
    connect(lock_, &QAction::toggled, this, &RangeLock::lock);
}

void RangeLock::lock(bool locked) {
    setProperty("transient", false);
    const auto shown = shown_;
    for (const auto& [field, value] : {std::pair{least_, shown.first}, {greatest_, shown.second}}) {
        const QSignalBlocker quiet(field);
        field->setText(locked ? formatNumber(value) : QString());
        field->setCursorPosition(0);
        field->setVisible(locked);
    }
    emit changed();
}

void RangeLock::hold(bool held) {
    if (held ? !lock_->isChecked() : isHeld()) {
        lock_->setChecked(held);
        setProperty("transient", held);
    }
}

std::optional<std::pair<double, double>> RangeLock::range() const {
    return lock_->isChecked()
               ? std::optional(std::pair{numberIn(*least_, shown_.first), numberIn(*greatest_, shown_.second)})
               : std::nullopt;
}

}  // namespace tessera::viz
