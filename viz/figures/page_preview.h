#pragma once

#include <QTimer>

#include "viz/figures/figure.h"

namespace tessera::viz {

/// Shows a figure as it will be printed, with the size of its page.
class PagePreview final : public QWidget {
    Q_OBJECT

public:
    PagePreview();

    /// Without blocks, it gives the reason.
    void setBlocks(std::vector<FigureBlock> blocks, const QString& reason);
    void setPage(const Page& page);
    /// Shown in place of the page, unless it is empty.
    void setNote(const QString& note);
    /// Null until there is a figure.
    [[nodiscard]] const QImage& image() const { return image_; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void print();

    std::vector<FigureBlock> blocks_;
    Page page_;
    QString reason_;
    QString note_;
    QString caption_;
    QImage image_;
    QTimer pause_;
};

}  // namespace tessera::viz
