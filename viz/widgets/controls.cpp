#include "viz/widgets/controls.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QStyle>
#include <QToolButton>

#include "engine/base/text.h"
#include "viz/widgets/bar_layout.h"

namespace tessera::viz {

QComboBox* makeComboBox(const QString& name, const QString& tip, const QStringList& items) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setToolTip(tip);
    box->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    box->addItems(items);
    return box;
}

void offer(QComboBox& list, const QStringList& items) {
    QStringList before;
    while (before.size() < list.count()) {
        before << list.itemText(static_cast<int>(before.size()));
    }
    if (const QString chosen = list.currentText(); before != items) {
        const QSignalBlocker quiet(list);
        list.clear();
        list.addItems(items);
        list.setCurrentIndex(std::max(0, list.findText(chosen)));
    }
}

QLineEdit* makeField(const QString& name, const QString& tip, const QString& sample) {
    auto* field = new QLineEdit;
    field->setObjectName(name);
    field->setToolTip(tip);
    field->setPlaceholderText(sample);
    field->setFixedWidth(std::max(64, field->fontMetrics().horizontalAdvance(sample) + 28));
    return field;
}

QLabel* makeMutedLabel(const QString& text) {
    auto* label = new QLabel(text);
    label->setProperty("muted", true);
    label->setTextFormat(Qt::PlainText);
    label->setContentsMargins(4, 0, 4, 0);
    return label;
}

QWidget* makeButton(QAction* action) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    return button;
}

QPushButton* makePushButton(const QString& name, const QString& text, const QString& tip,
                            const std::function<void()>& action) {
    auto* button = new QPushButton(text);
    button->setObjectName(name);
    button->setToolTip(tip);
    QObject::connect(button, &QPushButton::clicked, button, action);
    return button;
}

QToolButton* makeMenuButton(const QString& text, const QString& tip) {
    auto* button = new QToolButton;
    button->setText(text);
    button->setToolTip(tip);
    button->setMenu(new QMenu(button));
    button->setPopupMode(QToolButton::InstantPopup);
    return button;
}

QAction* addOption(QToolButton& menuButton, const QString& name, const QString& text) {
    QAction* action = menuButton.menu()->addAction(text);
    action->setObjectName(name);
    action->setCheckable(true);
    return action;
}

QWidget* makeBar(std::initializer_list<QWidget*> controls) {
    auto* bar = new QWidget;
    bar->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* row = new BarLayout(bar);
    row->setContentsMargins(10, 6, 8, 2);
    for (QWidget* control : controls) {
        control != nullptr ? row->addWidget(control) : row->addItem(new QSpacerItem(0, 0, QSizePolicy::Expanding));
    }
    return bar;
}

void markInvalid(QLineEdit& field, bool invalid) {
    field.setProperty("invalid", invalid);
    field.style()->polish(&field);
}

double numberIn(QLineEdit& field, double fallback) {
    const std::string text = field.text().trimmed().toStdString();
    const auto number = text.empty() ? fallback : parseNumber(text);
    markInvalid(field, !number);
    return number.value_or(fallback);
}

}  // namespace tessera::viz
