#include "app/studio/export/page_form.h"

#include <QApplication>
#include <QCheckBox>
#include <QFormLayout>
#include <QJsonArray>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QSpinBox>

#include "viz/widgets/axis_ticks.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {

PageForm::PageForm(std::vector<ExportablePanel> panels, const QJsonObject& kept)
    : panels_(std::move(panels)),
      chosen_(new QListWidget),
      frames_(new QSpinBox),
      axes_(new QCheckBox(tr("A&xes"))),
      columns_(new QSpinBox),
      letters_(new QCheckBox(tr("Letters"))) {
    const viz::Page page = viz::Page::of(kept);
    const auto end = [](std::optional<double> value) { return value ? viz::formatNumber(*value, 12) : QString(); };
    listPanels(kept);
    times_ = makeText("times", kept["times"].toString(), tr("the one on screen; or 1 h, 2 h, 5 h"));
    frames_->setObjectName("frames");
    frames_->setRange(Exporter::leastFrames, Exporter::mostFrames);
    frames_->setValue(kept["frames"].toInt(Exporter::Request().frames));
    width_ = makeNumber("width", page.millimetres.width(), viz::Page::sides, 1, " mm");
    height_ = makeNumber("height", page.millimetres.height(), viz::Page::sides, 1, " mm");
    resolution_ = makeNumber("resolution", page.dotsPerInch, viz::Page::resolutions, 0, " dpi");
    fontSize_ = makeNumber("fontSize", page.fontPoints, viz::Page::fontSizes, 1, " pt");
    title_ = makeText("title", page.title, tr("none"));
    xLabel_ = makeText("xLabel", page.xLabel, tr("across"));
    yLabel_ = makeText("yLabel", page.yLabel, tr("up"));
    legend_ = makeText("legend", page.legend, tr("such as Depth (m)"));
    cellSize_ = makeText("cellSize", page.cellSize, tr("such as 15 m"));
    axes_->setObjectName("axes");
    axes_->setChecked(page.axes);
    least_ = makeText("least", end(page.least), tr("least"));
    greatest_ = makeText("greatest", end(page.greatest), tr("greatest"));
    columns_->setObjectName("columns");
    columns_->setToolTip(tr("The panels in a row, or the times if there is one panel"));
    columns_->setRange(viz::Page::columnCounts.first, viz::Page::columnCounts.second);
    columns_->setSpecialValueText(tr("as they fit"));
    columns_->setValue(page.columns);
    letters_->setObjectName("letters");
    letters_->setToolTip(tr("Mark the pictures (a), (b) and so on, if there are several"));
    letters_->setChecked(page.letters || kept.isEmpty());
    connect(columns_, &QSpinBox::valueChanged, this, &PageForm::pageChanged);
    connect(letters_, &QCheckBox::toggled, this, &PageForm::pageChanged);
    connect(chosen_->model(), &QAbstractItemModel::rowsMoved, this, &PageForm::contentChanged);
    connect(axes_, &QCheckBox::toggled, this, &PageForm::pageChanged);
    connect(times_, &QLineEdit::textChanged, this, &PageForm::contentChanged);
    connect(chosen_, &QListWidget::itemChanged, this, &PageForm::contentChanged);

    auto* form = new QFormLayout(this);
    form->setContentsMargins({});
    form->addRow(tr("&Panels"), chosen_);
    form->addRow(tr("&Times"), times_);
    form->addRow(tr("F&rames"), frames_);
    const auto addPair = [form](const QString& text, QWidget* first, QWidget* second) {
        auto* row = new QHBoxLayout;
        auto* label = new QLabel(text);
        row->addWidget(first, 1);
        row->addWidget(second, 1);
        label->setBuddy(first);
        form->addRow(label, row);
    };
    addPair(tr("Colu&mns"), columns_, letters_);
    addPair(tr("&Width, height"), width_, height_);
    addPair(tr("Re&solution, font"), resolution_, fontSize_);
    form->addRow(tr("T&itle"), title_);
    addPair(tr("&Axis labels"), xLabel_, yLabel_);
    form->addRow(tr("&Legend"), legend_);
    addPair(tr("C&ell size"), cellSize_, axes_);
    addPair(tr("Colo&ur range"), least_, greatest_);
}

/// Lists the panels, and ticks those that were saved with the model, or else the one in front.
void PageForm::listPanels(const QJsonObject& kept) {
    const QStringList names = kept["panels"].toVariant().toStringList();
    const bool anyKept = std::ranges::any_of(
        panels_, [&](const ExportablePanel& each) { return names.contains(each.name) && each.panel->hasFigure(); });
    const auto usual = std::ranges::max_element(panels_, {}, [](const ExportablePanel& each) {
        return std::tuple{each.panel->hasFigure(), !each.panel->visibleRegion().isEmpty(),
                          each.panel->width() * each.panel->height()};
    });
    chosen_->setObjectName("panels");
    chosen_->setToolTip(tr("Any panels that are open. Drag them into the order that they should have"));
    chosen_->setDragDropMode(QAbstractItemView::InternalMove);
    chosen_->setMinimumHeight(60);
    chosen_->setMaximumHeight(130);
    std::vector<ExportablePanel> ordered = panels_;
    std::ranges::stable_sort(
        ordered, {}, [&](const ExportablePanel& each) { return static_cast<std::size_t>(names.indexOf(each.name)); });
    for (const ExportablePanel& each : ordered) {
        auto* item = new QListWidgetItem(each.title, chosen_);
        item->setData(Qt::UserRole, each.name);
        item->setCheckState((anyKept ? names.contains(each.name) : each.name == usual->name) ? Qt::Checked
                                                                                             : Qt::Unchecked);
    }
}

QLineEdit* PageForm::makeText(const QString& name, const QString& text, const QString& placeholder) {
    auto* field = new QLineEdit(text);
    field->setObjectName(name);
    field->setPlaceholderText(placeholder);
    connect(field, &QLineEdit::textChanged, this, &PageForm::pageChanged);
    return field;
}

QDoubleSpinBox* PageForm::makeNumber(const QString& name, double value, std::pair<double, double> bounds, int decimals,
                                     const QString& unit) {
    auto* box = new QDoubleSpinBox;
    box->setObjectName(name);
    box->setDecimals(decimals);
    box->setRange(bounds.first, bounds.second);
    box->setValue(value);
    box->setSuffix(unit);
    connect(box, &QDoubleSpinBox::valueChanged, this, &PageForm::pageChanged);
    return box;
}

void PageForm::setAnimated(bool animated) {
    auto* form = qobject_cast<QFormLayout*>(layout());
    form->setRowVisible(times_, !animated);
    form->setRowVisible(frames_, animated);
}

viz::Page PageForm::page() const {
    const auto end = [](QLineEdit* field) {
        const double value = viz::numberIn(*field, undefined);
        return std::isfinite(value) ? std::optional(value) : std::nullopt;
    };
    return {{width_->value(), height_->value()},
            qRound(resolution_->value()),
            fontSize_->value(),
            title_->text(),
            xLabel_->text(),
            yLabel_->text(),
            legend_->text(),
            axes_->isChecked(),
            cellSize_->text(),
            end(least_),
            end(greatest_),
            columns_->value(),
            letters_->isChecked()};
}

Exporter::Request PageForm::request() const {
    Exporter::Request request{
        {}, {}, page(), timesIn(times_->isHidden() ? QString() : times_->text()), frames_->value()};
    for (int row = 0; row < chosen_->count(); ++row) {
        if (chosen_->item(row)->checkState() == Qt::Checked) {
            request.panels.push_back(
                std::ranges::find(panels_, chosen_->item(row)->data(Qt::UserRole).toString(), &ExportablePanel::name)
                    ->panel);
        }
    }
    return request;
}

QJsonObject PageForm::json() const {
    QJsonArray names;
    for (int row = 0; row < chosen_->count(); ++row) {
        if (chosen_->item(row)->checkState() == Qt::Checked) {
            names << chosen_->item(row)->data(Qt::UserRole).toString();
        }
    }
    QJsonObject json = page().json();
    json["panels"] = names;
    json["times"] = times_->text();
    json["frames"] = frames_->value();
    return json;
}

}  // namespace tessera::studio
