#include "viz/comparison/tile_grid.h"

#include <QGridLayout>
#include <QLabel>
#include <QPainter>

#include "viz/colours/legend.h"
#include "viz/flat/cell_view.h"
#include "viz/flat/map_figure.h"

namespace tessera::viz {

TileGrid::TileGrid(QWidget* parent) : FigurePanel(parent), grid_(new QGridLayout), legend_(new Legend) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(4, 4, 0, 0);
    row->addLayout(grid_, 1);
    row->addWidget(legend_);
    grid_->setSpacing(0);
}

/// Arranges the tiles in the number of columns that makes the cells largest.
void TileGrid::arrange() {
    constexpr double margin = 24;
    const auto count = static_cast<int>(tiles_.size());
    const recording::Frame* frame = hasFigure() ? tiles_[0].picture.frame.get() : nullptr;
    const Point extent = frame != nullptr ? frame->lattice.extent(frame->rows, frame->columns) : Point{1, 1};
    const auto scaleWith = [&](int across) {
        const int down = (count + across - 1) / across;
        return std::min((static_cast<double>(width() - legend_->width()) / across - margin) / extent.x,
                        (static_cast<double>(height()) / down - margin - fontMetrics().height()) / extent.y);
    };
    int columns = std::max(count, 1);
    for (int rows = 2; rows <= std::min(count, 4); ++rows) {
        const int across = (count + rows - 1) / rows;
        columns = scaleWith(across) > scaleWith(columns) ? across : columns;
    }
    for (int i = 0; i < count && columns != columns_; ++i) {
        grid_->addWidget(tiles_[i].title, i / columns * 2, i % columns);
        if (tiles_[i].view != nullptr) {
            grid_->addWidget(tiles_[i].view, i / columns * 2 + 1, i % columns);
        }
    }
    columns_ = columns;
}

void TileGrid::resizeEvent(QResizeEvent* /*event*/) {
    arrange();
}

void TileGrid::setTitles(const QStringList& titles) {
    least_ = greatest_ = undefined;
    for (; std::ssize(tiles_) > titles.size(); tiles_.pop_back()) {
        delete tiles_.back().title;
        delete tiles_.back().view;
    }
    while (std::ssize(tiles_) < titles.size()) {
        const Tile& tile = tiles_.emplace_back(Tile{new QLabel, VtkWidget::isSupported() ? new CellView : nullptr});
        tile.title->setTextFormat(Qt::PlainText);
        tile.title->setAlignment(Qt::AlignHCenter | Qt::AlignBottom);

        tile.title->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        if (tile.view == nullptr) {
            continue;
        }
        tile.view->setMinimumSize(48, 48);
        connect(tile.view, &CellView::cellClicked, this, &TileGrid::cellClicked);
        connect(tile.view, &CellView::cameraMoved, this, [this, moved = tile.view] {
            for (const Tile& other : tiles_) {
                other.view->setPart(moved->part());
            }
        });
    }
    for (int i = 0; i < titles.size(); ++i) {
        // A long name is broken at its first comma.
        const qsizetype comma = titles[i].indexOf(", ");
        tiles_[i].title->setText(comma < 0 ? titles[i] : QString(titles[i]).replace(comma + 1, 1, '\n'));
        tiles_[i].picture.frame.reset();
    }
    columns_ = 0;
    arrange();
}

void TileGrid::setFrames(const std::vector<std::shared_ptr<const recording::Frame>>& frames, ColourScale scale,
                         const recording::SpaceInfo& space, QString caption) {
    const recording::Layer& layer = frames[0]->layer;
    if (caption.isEmpty()) {
        caption = layer.measure == recording::Layer::Measure::Error
                      ? tr("Distance from the exact run")
                      : QString::fromStdString(analysis::legendTitle(space, layer));
    }
    if (!hasFigure()) {
        map_ = MapMarks::of(space, layer);
    }
    for (const auto& frame : frames) {
        least_ = std::fmin(least_, frame->least);
        greatest_ = std::fmax(greatest_, frame->greatest);
    }
    scale.setRange(least_, greatest_);
    legend_->setScale(scale, caption);
    for (std::size_t i = 0; i < tiles_.size(); ++i) {
        tiles_[i].picture = {frames[i], scale};
        if (tiles_[i].view != nullptr) {
            tiles_[i].view->setPicture(tiles_[i].picture);
        }
    }
    arrange();
}

void TileGrid::setSelection(std::optional<QPoint> cell) {
    for (const Tile& tile : tiles_) {
        if (tile.view != nullptr) {
            tile.view->setSelection(cell);
        }
    }
}

std::vector<FigureBlock> TileGrid::figure(bool steady) const {
    std::vector<PlanePicture> pictures;
    double least = undefined;
    double greatest = undefined;
    for (const Tile& tile : tiles_) {
        pictures.push_back(tile.picture);
        least = std::fmin(least, tile.picture.frame->least);
        greatest = std::fmax(greatest, tile.picture.frame->greatest);
    }
    FigureBlock block = mapFigure(pictures, tiles_[0].view != nullptr ? tiles_[0].view->part() : std::nullopt, map_);
    for (std::size_t i = 0; i < tiles_.size(); ++i) {
        block.parts[i].title = tiles_[i].title->text();
    }
    block.scale->setRange(steady ? least_ : least, steady ? greatest_ : greatest);
    block.caption = legend_->title();
    block.hasAxes = block.hasAxes && tiles_.size() <= 3;
    block.heading = time_ ? tr("At %1").arg(QString::fromStdString(spellTime(*time_))) : QString();
    return {block};
}

std::string TileGrid::csv() const {
    std::string text;
    for (const Tile& tile : tiles_) {
        text += frameAsCsv(*tile.picture.frame);
    }
    return text;
}

}  // namespace tessera::viz
