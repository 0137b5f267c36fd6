#pragma once

#include <QTimer>

#include "viz/figures/figure.h"

namespace tessera::viz {

/// Shows a figure as it will be printed, with the size of its page.
class PagePreview final : public QWidget {
    Q_OBJECT

public:
    PagePreview();

    /// Sets what the figure shows. If there are no blocks, the preview shows `reason` instead.
    void setBlocks(std::vector<FigureBlock> blocks, const QString& reason);
    void setPage(const Page& page);
    /// Sets a note to show in place of the page. An empty note brings the page back.
    void setNote(const QString& note);
    /// The rendered page; a null image until there is a figure.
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
