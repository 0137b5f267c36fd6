#include "viz/widgets/control_state.h"

#include <QAbstractButton>
#include <QAction>
#include <QComboBox>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QSlider>
#include <QSpinBox>

namespace tessera::viz {

namespace {

/// The name of the property that holds a control's value; null if the object is not a control.
const char* valueProperty(const QObject& object) {
    for (const auto& [type, property] : {std::pair{"QComboBox", "currentText"},
                                         {"QSpinBox", "value"},
                                         {"QSlider", "value"},
                                         {"QLineEdit", "text"},
                                         {"QPlainTextEdit", "plainText"}}) {
        if (object.inherits(type)) {
            return property;
        }
    }
    return object.property("checkable").toBool() ? "checked" : nullptr;
}

/// Visits each control. Setting one control may create or delete those after it.
template <typename Visit>
void forEachControl(const QObject& parent, const QString& prefix, const Visit& visit) {
    for (qsizetype i = 0; i < parent.children().size(); ++i) {  // NOLINT(modernize-loop-convert)

        QObject& child = *parent.children()[i];
        const QString name = child.objectName().startsWith("qt_") ? QString() : child.objectName();
        if (child.property("transient").toBool()) {
            continue;
        }
        if (const char* property = valueProperty(child); property == nullptr) {
            forEachControl(child, name.isEmpty() ? prefix : prefix + name + '/', visit);
        } else if (!name.isEmpty()) {
            visit(child, prefix + name, property);
        }
    }
}

QJsonValue valueOfControl(const QObject& control, const char* property) {
    const auto* list = qobject_cast<const QComboBox*>(&control);
    return list != nullptr ? keptChoiceOf(*list) : QJsonValue::fromVariant(control.property(property));
}

}  // namespace

QString keptChoiceOf(const QComboBox& list) {
    return list.currentData(keptRole).isValid() ? list.currentData(keptRole).toString() : list.currentText();
}

int findKept(const QComboBox& list, const QString& kept) {
    return list.itemData(0, keptRole).isValid() ? list.findData(kept, keptRole) : list.findText(kept);
}

QJsonObject valuesOfControls(const QObject& panel) {
    QJsonObject values;
    forEachControl(panel, {}, [&](const QObject& control, const QString& name, const char* property) {
        values[name] = valueOfControl(control, property);
    });
    return values;
}

void setControls(QObject& panel, const QJsonObject& values) {
    forEachControl(panel, {}, [&](QObject& control, const QString& name, const char* property) {
        const QJsonValue before = valueOfControl(control, property);
        if (values[name].type() != before.type() || values[name] == before) {
            return;
        }
        auto* list = qobject_cast<QComboBox*>(&control);
        if (const int entry = list != nullptr ? findKept(*list, values[name].toString()) : -1; entry >= 0) {
            list->setCurrentIndex(entry);
        } else {
            control.setProperty(property, values[name].toVariant());
        }
        if (list != nullptr && keptChoiceOf(*list) != before.toString()) {
            emit list->activated(list->currentIndex());
        } else if (auto* field = qobject_cast<QLineEdit*>(&control)) {
            emit field->editingFinished();
        }
    });
}

}  // namespace tessera::viz
