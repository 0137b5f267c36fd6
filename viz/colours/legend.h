#pragma once

#include <QWidget>

#include "viz/colours/legend_picture.h"

namespace tessera::viz {

/// The legend beside a view.
class Legend final : public QWidget {
    Q_OBJECT

public:
    explicit Legend(QWidget* parent = nullptr);

    /// As for LegendPicture.
    void setScale(const ColourScale& scale, const QString& title = {});
    [[nodiscard]] const QString& title() const { return picture_.title(); }
    [[nodiscard]] const QStringList& labels() const { return picture_.labels(); }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    LegendPicture picture_;
};

}  // namespace tessera::viz
