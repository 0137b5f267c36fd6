#pragma once

#include <functional>
#include <initializer_list>

#include <QStringList>

class QAction;
class QComboBox;
class QLabel;
class QLineEdit;
class QPushButton;
class QToolButton;
class QWidget;

// Makes the small controls that all panels share, each with an object name and a tooltip.
namespace tessera::viz {

QComboBox* makeComboBox(const QString& name, const QString& tip, const QStringList& items = {});
/// Gives a list these items, unless it has them. It keeps its choice if that is among them.
void offer(QComboBox& list, const QStringList& items);
/// Makes a text field. `sample` is its placeholder, and sets its width.
QLineEdit* makeField(const QString& name, const QString& tip, const QString& sample);
QLabel* makeMutedLabel(const QString& text);
QWidget* makeButton(QAction* action);
QPushButton* makePushButton(const QString& name, const QString& text, const QString& tip,
                            const std::function<void()>& action);
/// These make a button that opens a menu, and a checkable entry in that menu.
QToolButton* makeMenuButton(const QString& text, const QString& tip);
QAction* addOption(QToolButton& menuButton, const QString& name, const QString& text);
/// A row of controls above a panel's content. A null stands for stretch.
QWidget* makeBar(std::initializer_list<QWidget*> controls);

/// Outlines a field in red, or removes that outline.
void markInvalid(QLineEdit& field, bool invalid);
/// A field's number; `fallback` if it is empty, or if it is wrong, which is then marked.
double numberIn(QLineEdit& field, double fallback);

}  // namespace tessera::viz
