#include "viz/colours/palette_editor.h"

#include <QColorDialog>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QPushButton>
#include <QTableWidget>

#include "engine/base/system/output_file.h"
#include "engine/base/text.h"
#include "engine/formats/csv.h"
#include "viz/widgets/controls.h"

namespace tessera::viz {
namespace {

enum Column : std::uint8_t { Low, High, Colour, Label, ColumnCount };

}  // namespace

PaletteEditor::PaletteEditor(const formats::Palette& palette, const QString& path, bool modelerLayout, QWidget* parent)
    : QDialog(parent),
      table_(new QTableWidget(0, ColumnCount)),
      path_(new QLineEdit(path)),
      layout_(makeComboBox("layout", tr("CD++Modeler's layout has no labels"), {tr("CD++"), tr("CD++Modeler")})),
      complaint_(makeMutedLabel({})) {
    setWindowTitle(tr("Edit Palette"));
    resize(560, 540);
    table_->setHorizontalHeaderLabels({tr("From"), tr("To"), tr("Colour"), tr("Label")});
    table_->horizontalHeader()->setStretchLastSection(true);
    table_->verticalHeader()->hide();
    for (const formats::PaletteRange& range : palette.ranges) {
        insertRange(table_->rowCount(), range);
    }
    path_->setObjectName("path");
    layout_->setCurrentIndex(modelerLayout ? 1 : 0);
    complaint_->setWordWrap(true);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Save | QDialogButtonBox::Cancel);
    const auto addButton = [&](const QString& text, const auto& action) {
        connect(buttons->addButton(text, QDialogButtonBox::ActionRole), &QPushButton::clicked, this, action);
    };
    addButton(tr("&Add"), [this] { addRange(); });
    addButton(tr("&Remove"), [this] {
        table_->removeRow(table_->currentRow());
        read();
    });
    addButton(tr("C&olour…"), [this] {
        if (QTableWidgetItem* item = table_->item(table_->currentRow(), Colour)) {
            const QColor colour = QColorDialog::getColor(QColor(item->text()), this);
            item->setText(colour.isValid() ? colour.name() : item->text());
        }
    });
    auto* form = new QFormLayout(this);
    form->addRow(table_);
    form->addRow(tr("&File"), path_);
    form->addRow(tr("&Layout"), layout_);
    form->addRow(complaint_);
    form->addRow(buttons);
    connect(table_, &QTableWidget::itemChanged, this, [this] { read(); });
    connect(buttons, &QDialogButtonBox::accepted, this, &PaletteEditor::save);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    read();
}

QString PaletteEditor::path() const {
    return path_->text().trimmed();
}

void PaletteEditor::insertRange(int row, const formats::PaletteRange& range) {
    const QSignalBlocker blocker(table_);
    table_->insertRow(row);
    const QStringList texts{
        QString::fromStdString(formats::csvNumber(range.low)), QString::fromStdString(formats::csvNumber(range.high)),
        QColor(range.colour.red, range.colour.green, range.colour.blue).name(), QString::fromStdString(range.label)};
    for (int column = 0; column < ColumnCount; ++column) {
        table_->setItem(row, column, new QTableWidgetItem(texts[column]));
    }
}

void PaletteEditor::addRange() {
    const int row = table_->currentRow() >= 0 ? table_->currentRow() + 1 : table_->rowCount();
    const double low = row > 0 ? table_->item(row - 1, High)->text().toDouble() : 0;
    insertRange(row, {low, low + 1, {128, 128, 128}, {}});
    table_->setCurrentCell(row, High);
    read();
}

std::optional<formats::Palette> PaletteEditor::read() {
    const QSignalBlocker blocker(table_);
    formats::Palette palette;
    for (int row = 0; row < table_->rowCount(); ++row) {
        const auto text = [&](Column column) { return table_->item(row, column)->text().simplified(); };
        const double low = parseNumber(text(Low).toStdString()).value_or(std::nan(""));
        const double high = parseNumber(text(High).toStdString()).value_or(std::nan(""));
        const QColor colour(text(Colour));
        if (!(low <= high) || !colour.isValid()) {
            complaint_->setText(
                tr("Range %1 needs two numbers in rising order, such as 0 and 1.5, and a colour such as #1e5ac8.")
                    .arg(row + 1));
            return std::nullopt;
        }
        table_->item(row, Colour)->setData(Qt::DecorationRole, colour);
        palette.ranges.push_back({low,
                                  high,
                                  {static_cast<std::uint8_t>(colour.red()), static_cast<std::uint8_t>(colour.green()),
                                   static_cast<std::uint8_t>(colour.blue())},
                                  text(Label).toStdString()});
    }
    complaint_->setText(palette.ranges.empty() ? tr("Add a range.") : QString());
    if (palette.ranges.empty()) {
        return std::nullopt;
    }
    emit edited(palette);
    return palette;
}

void PaletteEditor::save() {
    const auto palette = read();
    if (!palette) {
        return;
    }
    if (!path().endsWith(".pal", Qt::CaseInsensitive)) {
        complaint_->setText(tr("The file's name has to end in .pal."));
        return;
    }
    try {
        OutputFile file(path().toStdString());
        file.write(formats::writePaletteFile(*palette, layout_->currentIndex() == 1));
        file.commit();
        accept();
    } catch (const FileError& error) {
        complaint_->setText(error.what());
    }
}

}  // namespace tessera::viz
