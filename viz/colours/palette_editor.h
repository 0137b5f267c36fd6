#pragma once

#include <QDialog>

#include "engine/formats/palette_file.h"

class QComboBox;
class QLabel;
class QLineEdit;
class QTableWidget;

namespace tessera::viz {

/// Edits the ranges of a palette. It is accepted once it has saved them to path().
class PaletteEditor final : public QDialog {
    Q_OBJECT

public:
    PaletteEditor(const formats::Palette& palette, const QString& path, bool modelerLayout, QWidget* parent);

    [[nodiscard]] QString path() const;

signals:
    /// The user has edited the table, and it now holds this valid palette.
    void edited(const tessera::formats::Palette& palette);

private:
    void insertRange(int row, const formats::PaletteRange& range);
    void addRange();
    /// The palette in the table. If the table has a mistake, this shows a message and returns nothing.
    std::optional<formats::Palette> read();
    void save();

    QTableWidget* table_;
    QLineEdit* path_;
    QComboBox* layout_;
    QLabel* complaint_;
};

}  // namespace tessera::viz
