#include "app/studio/building/part_dialog.h"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>

namespace tessera::studio {

std::optional<QStringList> askAboutPart(QWidget& parent, const QString& title, const std::vector<PartField>& fields,
                                        const std::function<QString(const QStringList&)>& whyUnfit) {
    QDialog dialog(&parent);
    dialog.setWindowTitle(title);
    dialog.setMinimumWidth(440);
    auto* form = new QFormLayout(&dialog);
    std::vector<QLineEdit*> lines;
    for (const PartField& field : fields) {
        QWidget* control = nullptr;
        if (field.choices.isEmpty()) {
            control = lines.emplace_back(new QLineEdit);
        } else {
            auto* list = new QComboBox;
            list->setEditable(true);
            list->addItems(field.choices);
            lines.push_back(list->lineEdit());
            control = list;
        }
        lines.back()->setObjectName(field.label);
        lines.back()->setText(field.value);
        lines.back()->setPlaceholderText(field.hint);
        form->addRow(field.label, control);
    }
    lines.front()->selectAll();
    auto* complaint = new QLabel;
    complaint->setObjectName("complaint");
    complaint->setTextFormat(Qt::PlainText);
    complaint->setWordWrap(true);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    form->addRow(complaint);
    form->addRow(buttons);
    QStringList answers;
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, [&] {
        answers.clear();
        std::ranges::for_each(lines, [&](const QLineEdit* line) { answers << line->text().trimmed(); });
        complaint->setText(whyUnfit(answers));
        if (complaint->text().isEmpty()) {
            dialog.accept();
        }
    });
    return dialog.exec() == QDialog::Accepted ? std::optional(answers) : std::nullopt;
}

}  // namespace tessera::studio
