#include "app/studio/landscapes/landscape_form.h"

#include <algorithm>

#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

#include "app/studio/landscapes/input_card.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {

QLineEdit* addPathRow(QFormLayout& form, const QString& name, const QString& label, const QString& help,
                      const std::function<QString(const QString& start)>& browse) {
    QLineEdit* edit = viz::makeField(name, help, help);
    edit->setMaximumWidth(QWIDGETSIZE_MAX);
    edit->setMinimumWidth(1);
    auto* line = new QHBoxLayout;
    line->addWidget(edit);
    if (browse) {
        auto* button = new QPushButton(QObject::tr("Choose…"));
        button->setAutoDefault(false);
        line->addWidget(button);
        QObject::connect(button, &QPushButton::clicked, edit, [edit, browse] {
            if (const QString path = browse(edit->window()->property("lastFolder").toString()); !path.isEmpty()) {
                edit->setText(path);
                edit->window()->setProperty("lastFolder", QFileInfo(path).path());
            }
        });
    }
    auto* title = new QLabel(label);
    title->setTextFormat(Qt::PlainText);
    title->setMinimumWidth(150);
    form.addRow(title, line);
    return edit;
}

LandscapeForm::LandscapeForm(analysis::Starter starter, const std::function<void()>& changed)
    : starter_(std::move(starter)) {
    auto* form = new QFormLayout(this);
    form->setContentsMargins({});
    const auto add = [&](const std::string& name, bool isRequired, const std::string& help, bool isFile) {
        QString label = QString::fromStdString(name).replace('-', ' ');
        label[0] = label[0].toUpper();
        const auto browse = [this](const QString& start) {
            return QFileDialog::getOpenFileName(this, tr("Choose a File"), start);
        };
        QLineEdit* edit = addPathRow(*form, QString::fromStdString(starter_.name + '-' + name),
                                     isRequired ? label : tr("%1 (optional)").arg(label), QString::fromStdString(help),
                                     isFile ? std::function(browse) : nullptr);
        connect(edit, &QLineEdit::textChanged, this, changed);
        return edit;
    };
    for (const analysis::Starter::Ask* first : starter_.options()) {
        files_[first->option] =
            add(first->option, first->isRequired(),
                (first->isPlaced ? "X,Y=FILE; ... " : "") + (first->help.empty() ? first->label() : first->help),
                !first->isPlaced);
        for (const analysis::Starter::Ask& ask : starter_.asks) {
            if (ask.option == first->option && !ask.isPlaced && ask.input.kind != language::ModuleInput::Kind::Table) {
                form->addRow(cards_[ask.input.spelling] = new InputCard(ask, changed));
            }
        }
    }
    for (const analysis::Starter::Ask& ask : starter_.asks) {
        if (ask.option.empty() && ask.isRequired()) {
            numbers_[ask.input.spelling] = add(ask.input.spelling, true, ask.input.description(), false);
        }
    }
    if (starter_.place) {
        place_ = add(starter_.place->name, false, "X,Y or 3.1E,41.5N. " + starter_.place->help, false);
    }
    showDraft(nullptr, {});
}

analysis::NewModelRequest LandscapeForm::request() const {
    const auto textIn = [](const QLineEdit* edit) {
        return edit != nullptr ? edit->text().trimmed().toStdString() : "";
    };
    analysis::NewModelRequest request{.place = textIn(place_)};
    for (const auto& [option, edit] : files_) {
        const bool isPlaced = std::ranges::find(starter_.asks, option, &analysis::Starter::Ask::option)->isPlaced;
        request.files[option] = isPlaced ? "" : textIn(edit);
        for (const QString& each : isPlaced ? edit->text().split(';', Qt::SkipEmptyParts) : QStringList()) {
            request.placed.emplace(option, each.trimmed().toStdString());
        }
    }
    for (const auto& [input, card] : cards_) {
        request.gives[input] = card->isHidden() ? "" : card->words();
    }
    for (const auto& [input, edit] : numbers_) {
        request.gives[input] = textIn(edit);
    }
    for (auto* given : {&request.files, &request.gives}) {
        std::erase_if(*given, [](const auto& entry) { return entry.second.empty(); });
    }
    return request;
}

void LandscapeForm::showDraft(const analysis::ModelDraft* draft, const Parts& parts) {
    const std::span inputs = draft != nullptr ? std::span(draft->inputs()) : std::span<const analysis::InputPreview>();
    for (const auto& [input, card] : cards_) {
        const auto preview = std::ranges::find(inputs, input, [](const auto& each) { return each.supply.input; });
        const auto own = parts.find(starter_.findAsk(input)->option);
        card->offer(own != parts.end() ? own->second : std::vector<std::string>());
        card->showPreview(preview != inputs.end() ? &*preview : nullptr, draft != nullptr);
        qobject_cast<QFormLayout*>(layout())->setRowVisible(
            card, own != parts.end() || preview != inputs.end() ||
                      (draft == nullptr && !card->isHidden() && !card->words().empty() && !parts.empty()));
    }
}

}  // namespace tessera::studio
