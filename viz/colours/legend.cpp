#include "viz/colours/legend.h"

#include <QPainter>

namespace tessera::viz {

Legend::Legend(QWidget* parent) : QWidget(parent) {
    setFixedWidth(0);
    setScale(ColourScale());
}

void Legend::setScale(const ColourScale& scale, const QString& title) {
    const bool sameKind = !picture_.scale().palette() && !scale.palette() && title == picture_.title();
    picture_ = LegendPicture(scale, title);
    // A bar only grows during a run, so that the view beside it keeps still.
    setFixedWidth(std::max(sameKind ? width() : 0, static_cast<int>(picture_.width(QFontMetricsF(font()))) + 8));
    update();
}

void Legend::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    picture_.paint(painter, rect().adjusted(0, 4, 0, -4), palette());
}

}  // namespace tessera::viz
