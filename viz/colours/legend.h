#pragma once

#include <QWidget>

#include "viz/colours/colour_scale.h"

namespace tessera::viz {

/// Shows which values the colours stand for: swatches for a palette, a bar for a colour map.
class Legend final : public QWidget {
    Q_OBJECT

public:
    explicit Legend(QWidget* parent = nullptr);

    /// The title says what the values are. It may be empty.
    void setScale(const ColourScale& scale, const QString& title = {});
    [[nodiscard]] const QString& title() const { return title_; }
    /// The texts beside the colours.
    [[nodiscard]] const QStringList& labels() const { return labels_; }
    /// Paints at the left of an area.
    void paintOn(QPainter& painter, const QRectF& area) const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void paintSwatches(QPainter& painter, const formats::Palette& palette, double height) const;
    void paintBar(QPainter& painter, double height) const;

    ColourScale scale_;
    std::vector<double> ticks_;
    QStringList labels_;
    QString title_;
};

}  // namespace tessera::viz
