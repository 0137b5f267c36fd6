#pragma once

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

#include "viz/widgets/controls.h"

// Marks results that no longer match the model.
namespace tessera::viz {

/// A strip, hidden at first, with a button that makes them anew.
inline QWidget* makeOutdatedNote(const QString& name, const QString& text, const std::function<void()>& renew) {
    auto* note = new QFrame;
    auto* row = new QHBoxLayout(note);
    note->setObjectName(name);
    note->setProperty("outdated", true);
    row->setContentsMargins(10, 2, 4, 2);
    row->addWidget(new QLabel(text), 1);
    row->addWidget(makePushButton("renew-" + name, QObject::tr("Renew"),
                                  QObject::tr("Make it again from the model as it is now"), renew));
    note->hide();
    return note;
}

}  // namespace tessera::viz
