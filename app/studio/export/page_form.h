#pragma once

#include <QWidget>

#include "app/studio/export/exporter.h"

class QCheckBox;
class QDoubleSpinBox;
class QLineEdit;
class QListWidget;
class QSpinBox;

namespace tessera::studio {

/// The fields in which the user composes a figure.
class PageForm final : public QWidget {
    Q_OBJECT

public:
    /// `kept` is what json() gave, or empty.
    PageForm(std::vector<ExportablePanel> panels, const QJsonObject& kept);

    /// The export that the fields describe, without a path. Throws SettingError.
    [[nodiscard]] Exporter::Request request() const;
    [[nodiscard]] viz::Page page() const;
    [[nodiscard]] QJsonObject json() const;
    /// Shows the field for the number of frames if `animated` is set, and otherwise the field for a figure's times.
    void setAnimated(bool animated);

signals:
    /// The choice of panels or times has changed.
    void contentChanged();
    void pageChanged();

private:
    void listPanels(const QJsonObject& kept);
    QLineEdit* makeText(const QString& name, const QString& text, const QString& placeholder);
    QDoubleSpinBox* makeNumber(const QString& name, double value, std::pair<double, double> bounds, int decimals,
                               const QString& unit);

    std::vector<ExportablePanel> panels_;
    QListWidget* chosen_;
    QLineEdit* times_;
    QSpinBox* frames_;
    QDoubleSpinBox* width_;
    QDoubleSpinBox* height_;
    QDoubleSpinBox* resolution_;
    QDoubleSpinBox* fontSize_;
    QLineEdit* title_;
    QLineEdit* xLabel_;
    QLineEdit* yLabel_;
    QLineEdit* legend_;
    QLineEdit* cellSize_;
    QCheckBox* axes_;
    QSpinBox* columns_;
    QCheckBox* letters_;
    QLineEdit* least_;
    QLineEdit* greatest_;
};

}  // namespace tessera::studio
