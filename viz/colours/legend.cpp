#include "viz/colours/legend.h"

#include <QPainter>
#include <QResizeEvent>

namespace tessera::viz {

Legend::Legend(QWidget* parent) : QWidget(parent) {
    setFixedWidth(0);
    setScale(ColourScale());
}

void Legend::setScale(const ColourScale& scale, const QString& title, std::span<const Key> keys) {
    const LegendStack before = std::exchange(stack_, LegendStack(LegendPicture(scale, title), keys));
    const bool sameKind = !before.first().scale().palette() && !scale.palette() && title == before.first().title() &&
                          before.otherTitles().size() == otherTitles().size();
    // A bar only grows during a run, so that the view beside it keeps still.
    setFixedWidth(std::max(sameKind ? width() : 0, neededWidth()));
    update();
}

int Legend::neededWidth() const {
    return static_cast<int>(stack_.width(QFontMetricsF(font()), area().height())) + 8;
}

void Legend::resizeEvent(QResizeEvent* event) {
    if (event->size().height() != event->oldSize().height()) {
        setFixedWidth(neededWidth());
    }
}

void Legend::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    stack_.paint(painter, area(), palette());
}

}  // namespace tessera::viz
