#include "viz/figures/figure.h"

#include <numeric>

#include <QPainter>

namespace tessera::viz {

namespace {

constexpr double pageMargin = 8;
constexpr double titleRoom = 30;
constexpr double captionRoom = 21;
constexpr double letterRoom = 24;
constexpr double partGap = 12;
constexpr double leastBlockHeight = 210;
constexpr double usualAspect = 1.4;

QSizeF largestTitleOf(const FigureBlock& block, const QFontMetricsF& font) {
    QSizeF largest(0, 0);
    for (const FigureBlock::Part& part : block.parts) {
        largest = largest.expandedTo(part.title.isEmpty() ? largest : font.size(0, part.title) + QSizeF(0, 4));
    }
    return largest;
}

/// The least height of a block. A block of many pictures gets more, so that they are not too small to see.
double leastHeightOf(const FigureBlock& block) {
    constexpr std::size_t fewParts = 4;
    return block.height > 0 ? block.height : leastBlockHeight * (block.parts.size() > fewParts ? 1.4 : 1);
}

bool shareALegend(const FigureBlock& a, const FigureBlock& b) {
    const auto ranges = [](const ColourScale& scale) { return scale.palette().value_or(formats::Palette()).ranges; };
    return a.scale && b.scale && a.caption == b.caption &&
           std::ranges::equal(a.keys, b.keys, {}, &Key::title, &Key::title) &&
           a.scale->isLogarithmic() == b.scale->isLogarithmic() && ranges(*a.scale) == ranges(*b.scale) &&
           a.scale->colourAlong(0) == b.scale->colourAlong(0);
}

void drawLetter(QPainter& painter, QPointF corner, std::size_t number) {
    constexpr std::size_t alphabet = 26;
    QFont bold = painter.font();
    bold.setWeight(QFont::Bold);
    painter.save();
    painter.setFont(bold);
    painter.drawText(
        QRectF(corner, QSizeF(letterRoom, captionRoom)), Qt::AlignLeft | Qt::AlignTop | Qt::TextDontClip,
        '(' +
            QString(static_cast<qsizetype>(1 + number / alphabet), QChar(static_cast<char>('a' + number % alphabet))) +
            ')');
    painter.restore();
}

/// Draws a text whose natural width is `width`, in smaller type if it would not fit the room.
void drawFitted(QPainter& painter, const QRectF& room, int flags, const QString& text, double width) {
    const double scale = std::min(1.0, room.width() / std::max(width, 1.0));
    painter.save();
    painter.translate(room.topLeft());
    painter.scale(scale, scale);
    painter.drawText(QRectF({}, room.size() / scale), flags | Qt::TextDontClip, text);
    painter.restore();
}

}  // namespace

/// Rows and columns of equal pictures, each under its title, as large as an area allows.
struct Figure::PartGrid {
    /// `title` is the size of the largest title. If `wanted` is above 0, it fixes the number of columns.
    PartGrid(int count, double aspect, QSizeF area, QSizeF title, int wanted) : top(title.height()) {
        double best = -1;
        for (int across = wanted > 0 ? std::min(wanted, count) : count; across > 0;
             across = wanted > 0 ? 0 : across - 1) {
            const int down = (count + across - 1) / across;
            const QSizeF room =
                QSizeF((area.width() + partGap) / across - partGap, (area.height() + partGap) / down - partGap - top)
                    .expandedTo({1, 1});
            const QSizeF fitted = QSizeF(aspect > 0 ? aspect : usualAspect, 1).scaled(room, Qt::KeepAspectRatio);
            // A little size is given up for full rows, and for titles that fit.
            const double fullness = static_cast<double>(count) / (across * down) *
                                    std::min(1.0, room.width() / std::max(title.width(), 1.0));
            if (const double worth = fitted.width() * fullness; worth > best) {
                best = worth;
                columns = across;
                rows = down;
                part = aspect > 0 ? fitted : room;
                width = std::clamp(title.width(), std::min(part.width(), room.width()), room.width());
            }
        }
    }

    [[nodiscard]] QSizeF size() const {
        return {columns * (width + partGap) - partGap, rows * (part.height() + top + partGap) - partGap};
    }
    [[nodiscard]] QRectF areaOf(int index) const {
        const int row = index / columns;
        return {QPointF(index % columns * (width + partGap) + (width - part.width()) / 2,
                        row * (part.height() + top + partGap) + top),
                part};
    }

    /// The room above each picture, and the width of a column.
    double top;
    double width = 0;
    int columns = 1;
    int rows = 1;
    QSizeF part;
};

Figure::Figure(std::vector<FigureBlock> blocks, Page page) : blocks_(std::move(blocks)), page_(std::move(page)) {
    shareLegends();
    for (FigureBlock& block : blocks_) {
        block.caption = page_.legend.isEmpty() ? block.caption : page_.legend;
    }
    page_.letters = page_.letters && (blocks_.size() > 1 || (!blocks_.empty() && blocks_[0].parts.size() > 1));
    for (FigureBlock& block : blocks_) {
        block.height += page_.letters && block.height > 0 ? captionRoom : 0;
    }
    if (std::ranges::any_of(blocks_, [](const FigureBlock& block) { return block.height > 0; })) {
        double needed = 2 * pageMargin + (page_.title.isEmpty() ? 0 : titleRoom);
        for (const FigureBlock& block : blocks_) {
            needed += partGap + leastHeightOf(block);
        }
        page_.millimetres.setHeight(
            std::max(page_.millimetres.height(), std::ceil(needed / page_.unitsPerMillimetre())));
    }
    growForDiagrams();
}

/// The page grows downwards where that is enough, since a journal fixes its width.
void Figure::growForDiagrams() {
    const QFontMetricsF font(Page::font());
    constexpr int mostSteps = 200;
    constexpr double growth = 1.03;
    for (int step = 0; step < mostSteps; ++step) {
        const std::vector<QRectF> areas = areasIn(contentArea(), font);
        bool narrow = false;
        bool low = false;
        for (std::size_t index = 0; index < blocks_.size(); ++index) {
            const FigureBlock& block = blocks_[index];
            const QSizeF room = gridOf(block, areas[index].size(), font).part;
            const auto fitsAcross = [room](QSizeF size) { return size.width() <= room.width(); };
            const auto fits = [&](QSizeF size) { return fitsAcross(size) && size.height() <= room.height(); };
            if (!block.sizes.empty() && std::ranges::none_of(block.sizes, fits)) {
                (std::ranges::any_of(block.sizes, fitsAcross) ? low : narrow) = true;
            }
        }
        if (!narrow && !low) {
            return;
        }
        double& length = narrow ? page_.millimetres.rwidth() : page_.millimetres.rheight();
        length = std::ceil(length * growth);
    }
}

QRectF Figure::contentArea() const {
    return QRectF({}, page_.millimetres * page_.unitsPerMillimetre())
        .marginsRemoved({pageMargin, pageMargin + (page_.title.isEmpty() ? 0 : titleRoom), pageMargin, pageMargin});
}

void Figure::shareLegends() {
    const std::vector<FigureBlock> given = std::exchange(blocks_, {});
    for (FigureBlock block : given) {
        for (const FigureBlock& other : given) {
            if (shareALegend(block, other)) {
                const auto heights = block.heights;
                block.widenTo(other);
                block.heights = heights;
                block.scale->setRange(page_.least.value_or(block.scale->least()),
                                      page_.greatest.value_or(block.scale->greatest()));
            }
        }
        FigureBlock* last = blocks_.empty() ? nullptr : &blocks_.back();
        if (last != nullptr && page_.columns == 0 && block.parts.size() == 1 && shareALegend(*last, block) &&
            last->aspect == block.aspect && last->heights == block.heights && last->heading.isEmpty()) {
            last->parts.push_back(block.parts[0]);
        } else {
            withLegend_.push_back(block.scale && std::ranges::none_of(blocks_, [&](const FigureBlock& other) {
                                      return page_.columns == 0 && shareALegend(other, block);
                                  }));
            blocks_.push_back(std::move(block));
        }
    }
}

bool Figure::isStacked() const {
    return std::ranges::any_of(blocks_, [this](const FigureBlock& block) {
        return (block.parts.size() > 1 && (page_.columns == 0 || blocks_.size() == 1)) || block.height > 0;
    });
}

QMarginsF Figure::marginsOf(const FigureBlock& block, double height, const QFontMetricsF& font) const {
    // In a grid that the user has arranged, the maps of a column leave room for its widest legend, so that they line
    // up.
    double legend = 0;
    const std::size_t step = page_.columns > 0 ? page_.columns : blocks_.size();
    for (std::size_t index = (&block - blocks_.data()) % step; index < blocks_.size(); index += step) {
        const FigureBlock& each = blocks_[index];
        if (block.scale && each.scale) {
            legend =
                std::max(legend, LegendStack(LegendPicture(*each.scale, each.caption), each.keys).width(font, height));
        }
    }
    return {block.hasAxes && page_.axes ? block.axesRoom.width() : 0, block.heading.isEmpty() ? 0 : captionRoom, legend,
            block.axesRoom.height()};
}

Figure::PartGrid Figure::gridOf(const FigureBlock& block, QSizeF area, const QFontMetricsF& font) const {
    const QSizeF title = largestTitleOf(block, font);
    return {static_cast<int>(block.parts.size()), block.aspect, area,
            page_.letters ? QSizeF(title.width() + 2 * letterRoom, std::max(title.height(), captionRoom)) : title,
            blocks_.size() == 1 ? page_.columns : 0};
}

std::vector<QRectF> Figure::areasInColumns(const QRectF& all, const QFontMetricsF& font) const {
    const auto count = static_cast<int>(blocks_.size());
    std::vector<QRectF> areas;
    const PartGrid grid(count, 0, all.size(), {0, 0}, page_.columns);
    // The pictures are equally wide, and each column has its axes and legends besides.
    std::vector<double> beside(grid.columns);
    for (int i = 0; i < count; ++i) {
        const QMarginsF margins = marginsOf(blocks_[i], grid.part.height(), font);
        beside[i % grid.columns] = std::max(beside[i % grid.columns], margins.left() + margins.right());
    }
    const double mean = std::reduce(beside.begin(), beside.end()) / grid.columns;
    for (int i = 0; i < count; ++i) {
        QRectF area = grid.areaOf(i).translated(all.topLeft());
        area.moveLeft(i % grid.columns == 0 ? all.left() : areas.back().right() + partGap);
        area.setWidth(mean < area.width() ? area.width() - mean + beside[i % grid.columns] : area.width());
        areas.push_back(area);
    }
    return areas;
}

std::vector<QRectF> Figure::areasIn(const QRectF& all, const QFontMetricsF& font) const {
    if (!isStacked()) {
        return areasInColumns(all, font);
    }
    const auto count = static_cast<int>(blocks_.size());
    std::vector<QRectF> areas;
    // Tables get what they need, maps what they can use of their share, and charts the rest.
    std::vector<double> heights(count);
    double left = all.height() - partGap * (count - 1);
    double waiting = 0;
    for (const FigureBlock& block : blocks_) {
        waiting += block.height > 0 ? 0 : leastHeightOf(block);
    }
    for (const int turn : {0, 1, 2}) {
        for (int i = 0; i < count; ++i) {
            const FigureBlock& block = blocks_[i];
            if (turn != (block.height > 0 ? 0 : block.aspect > 0 ? 1 : 2)) {
                continue;
            }
            const double weight = turn == 0 ? 0 : leastHeightOf(block);
            const QSizeF share(all.width(), left * weight / std::max(std::exchange(waiting, waiting - weight), 1.0));
            const QMarginsF margins = marginsOf(block, share.height(), font);
            heights[i] = turn == 0   ? block.height
                         : turn == 2 ? share.height()
                                     : gridOf(block, share.shrunkBy(margins), font).size().grownBy(margins).height();
            left -= heights[i];
        }
    }
    for (double top = all.top() + left / 2; const double height : heights) {
        top = areas.emplace_back(all.left(), top, all.width(), height).bottom() + partGap;
    }
    return areas;
}

void Figure::paint(QPaintDevice& device, QSizeF pixels) const {
    const QSizeF size = page_.millimetres * page_.unitsPerMillimetre();
    QPainter painter(&device);
    painter.setRenderHint(QPainter::Antialiasing);
    const QFont font = Page::font();
    painter.scale(pixels.width() / size.width(), pixels.height() / size.height());
    painter.fillRect(QRectF({}, size), Qt::white);
    painter.setPen(Page::colours().color(QPalette::Text));

    const QRectF all = contentArea();
    if (!page_.title.isEmpty()) {
        QFont bold = font;
        bold.setWeight(QFont::DemiBold);
        bold.setPixelSize(Page::fontUnits + 2);
        painter.setFont(bold);
        drawFitted(painter, {all.left(), pageMargin, all.width(), titleRoom}, Qt::AlignHCenter | Qt::AlignTop,
                   page_.title, QFontMetricsF(bold).horizontalAdvance(page_.title));
    }
    painter.setFont(font);
    for (std::size_t index = 0, earlier = 0; const QRectF& area : areasIn(all, QFontMetricsF(font))) {
        paintBlock(painter, index, area, earlier);
        earlier += blocks_[index++].parts.size();
    }
}

void Figure::paintBlock(QPainter& painter, std::size_t index, const QRectF& area, std::size_t earlier) const {
    const FigureBlock& block = blocks_[index];
    const QFontMetricsF font(painter.font());
    const QRectF room = area.marginsRemoved(marginsOf(block, area.height(), font));
    const PartGrid grid = gridOf(block, room.size(), font);
    QRectF used({}, grid.size());
    used.moveCenter(room.center());
    // The letters and titles of a row then stand on one line.
    used.moveTop(page_.letters && blocks_.size() > 1 ? room.top() : used.top());
    painter.drawText(used.topLeft() - QPointF(0, 8), block.heading);

    const ColourScale unused;
    const auto count = static_cast<int>(block.parts.size());
    for (int i = 0; i < count; ++i) {
        const QRectF place = grid.areaOf(i).translated(used.topLeft());
        const QRectF above(place.center().x() - grid.width / 2, place.top() - grid.top, grid.width, grid.top - 4);
        const double aside = page_.letters && count > 1 ? letterRoom : 0;
        drawFitted(painter, above.adjusted(aside, 0, -aside, 0), Qt::AlignHCenter | Qt::AlignBottom,
                   block.parts[i].title, largestTitleOf(block, font).width());
        if (page_.letters) {
            drawLetter(painter, {count > 1 ? above.left() : area.left(), above.top()}, earlier + i);
        }
        painter.save();
        block.parts[i].paint(
            painter, {page_, place, block.scale ? *block.scale : unused, block.keys, block.heights, block.axesRoom,
                      block.hasAxes && page_.axes, i % grid.columns == 0, i >= (grid.rows - 1) * grid.columns});
        painter.restore();
    }
    if (withLegend_[index]) {
        const LegendStack legend(LegendPicture(*block.scale, block.caption), block.keys);
        const double height =
            std::clamp(legend.fullHeight(font), std::min(used.height() - grid.top, area.height()), area.height());
        const double top = std::clamp(used.center().y() + (grid.top - height) / 2, area.top(),
                                      std::max(area.top(), area.bottom() - height));
        legend.paint(painter, {used.right(), top, area.right() - room.right(), height}, Page::colours());
    }
}

}  // namespace tessera::viz
