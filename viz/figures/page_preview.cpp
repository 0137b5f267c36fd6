#include "viz/figures/page_preview.h"

#include <QPainter>

#include "viz/figures/figure_export.h"

namespace tessera::viz {

PagePreview::PagePreview() {
    constexpr int pauseMilliseconds = 80;
    setMinimumSize(200, 160);
    pause_.setSingleShot(true);
    pause_.setInterval(pauseMilliseconds);
    connect(&pause_, &QTimer::timeout, this, &PagePreview::print);
}

void PagePreview::setBlocks(std::vector<FigureBlock> blocks, const QString& reason) {
    blocks_ = std::move(blocks);
    reason_ = reason;
    pause_.start();
}

void PagePreview::setPage(const Page& page) {
    page_ = page;
    pause_.start();
}

void PagePreview::setNote(const QString& note) {
    note_ = note;
    update();
}

void PagePreview::resizeEvent(QResizeEvent* /*event*/) {
    pause_.start();
}

void PagePreview::print() {
    image_ = {};
    if (!blocks_.empty()) {
        const Figure figure(blocks_, page_);
        const Page& page = figure.page();
        // Type is smoother when it is drawn large and then reduced.
        const QSize pixels =
            (page.millimetres.scaled(size() - QSize(16, 44), Qt::KeepAspectRatio) * devicePixelRatioF())
                .toSize()
                .expandedTo({1, 1});
        image_ = renderFigure(figure, pixels * 2).scaled(pixels, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
        image_.setDevicePixelRatio(devicePixelRatioF());
        caption_ = tr("%1 × %2 mm, %3 × %4 pixels")
                       .arg(page.millimetres.width())
                       .arg(page.millimetres.height())
                       .arg(page.pixels().width())
                       .arg(page.pixels().height()) +
                   (page.millimetres != page_.millimetres ? tr("; higher, to hold every row") : QString());
    }
    update();
}

void PagePreview::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), palette().mid());
    if (!note_.isEmpty() || image_.isNull()) {
        painter.drawText(rect(), Qt::AlignCenter | Qt::TextWordWrap,
                         !note_.isEmpty() || reason_.isEmpty() ? note_ : tr("No figure: %1.").arg(reason_));
        return;
    }
    QRect sheet({}, image_.deviceIndependentSize().toSize());
    sheet.moveCenter(rect().adjusted(0, 0, 0, -28).center());
    painter.drawImage(sheet.topLeft(), image_);
    painter.drawText(rect().adjusted(0, 0, 0, -8), Qt::AlignHCenter | Qt::AlignBottom, caption_);
}

}  // namespace tessera::viz
