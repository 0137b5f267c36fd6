#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <QStringList>

class QWidget;

// The small dialog in which a part of a diagram is made or changed.
namespace tessera::studio {

/// One thing that the user is asked about a part of a diagram.
struct PartField {
    QString label;
    QString value{};
    /// The placeholder text, shown while the field is empty.
    QString hint{};
    /// The user may choose among these, or type something else.
    QStringList choices{};
};

/// Shows the dialog, and returns the answers in the order of the fields, or nothing if the user cancels. `whyUnfit`
/// returns what is wrong with the answers, or an empty string; the dialog stays open until they are valid.
std::optional<QStringList> askAboutPart(QWidget& parent, const QString& title, const std::vector<PartField>& fields,
                                        const std::function<QString(const QStringList&)>& whyUnfit);

}  // namespace tessera::studio
