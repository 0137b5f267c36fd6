#include "viz/widgets/bar_layout.h"

namespace tessera::viz {

void BarLayout::setGeometry(const QRect& area) {
    QLayout::setGeometry(area);
    static_cast<void>(arrange(area, true));
}

int BarLayout::arrange(const QRect& area, bool moves) const {
    constexpr int gap = 6;
    const QRect room = area.marginsRemoved(contentsMargins());
    QList<QLayoutItem*> shown = items_;
    shown.removeIf([](QLayoutItem* item) { return item->isEmpty() && item->spacerItem() == nullptr; });
    const auto expands = [](const QLayoutItem* item) {
        return item->widget() == nullptr || item->widget()->sizePolicy().horizontalPolicy() == QSizePolicy::Ignored;
    };

    int top = room.top();
    for (auto first = shown.cbegin(), end = first; first != shown.cend(); first = end) {
        int width = -gap;
        int height = 0;
        for (; end != shown.cend() && (end == first || width + gap + (*end)->sizeHint().width() <= room.width());
             ++end) {
            width += gap + (*end)->sizeHint().width();
            height = std::max(height, (*end)->sizeHint().height());
        }
        const int spare =
            std::max(0, room.width() - width) / std::max(1, static_cast<int>(std::count_if(first, end, expands)));
        for (int left = room.left(); moves && first != end; ++first) {
            const QSize size = (*first)->sizeHint() + QSize(expands(*first) ? spare : 0, 0);
            (*first)->setGeometry({QPoint(left, top + (height - size.height()) / 2), size});
            left += size.width() + gap;
        }
        top += height + (end != shown.cend() && height > 0 ? gap : 0);
    }
    return top - area.top() + contentsMargins().bottom();
}

}  // namespace tessera::viz
