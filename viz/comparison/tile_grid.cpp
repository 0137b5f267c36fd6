#include "viz/comparison/tile_grid.h"

#include <QGridLayout>
#include <QLabel>
#include <QPainter>

#include "viz/colours/legend.h"
#include "viz/flat/cell_view.h"

namespace tessera::viz {

TileGrid::TileGrid(QWidget* parent) : FigurePanel(parent), grid_(new QGridLayout), legend_(new Legend) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(4, 4, 0, 0);
    row->addLayout(grid_, 1);
    row->addWidget(legend_);
    grid_->setSpacing(0);
}

int TileGrid::columns() const {
    constexpr int mostInSingleRow = 4;
    const auto count = static_cast<int>(tiles_.size());
    return count <= mostInSingleRow ? count : (count + 1) / 2;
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
        tile.title->setAlignment(Qt::AlignCenter);
        tile.title->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        if (tile.view == nullptr) {
            continue;
        }
        tile.view->setMinimumSize(60, 60);
        connect(tile.view, &CellView::cellClicked, this, &TileGrid::cellClicked);
        connect(tile.view, &CellView::cameraMoved, this, [this, moved = tile.view] {
            for (const Tile& other : tiles_) {
                other.view->follow(*moved);
            }
        });
    }
    for (int i = 0; i < titles.size(); ++i) {
        tiles_[i].title->setText(titles[i]);
        tiles_[i].picture.frame.reset();
        grid_->addWidget(tiles_[i].title, i / columns() * 2, i % columns());
        if (tiles_[i].view != nullptr) {
            grid_->addWidget(tiles_[i].view, i / columns() * 2 + 1, i % columns());
        }
    }
}

void TileGrid::setFrames(const std::vector<std::shared_ptr<const recording::Frame>>& frames, ColourScale scale,
                         const QString& caption) {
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
}

void TileGrid::setSelection(std::optional<QPoint> cell) {
    for (const Tile& tile : tiles_) {
        if (tile.view != nullptr) {
            tile.view->setSelection(cell);
        }
    }
}

void TileGrid::paintFigure(QPainter& painter, const QRectF& area) {
    const auto count = static_cast<int>(tiles_.size());
    const int rows = (count + columns() - 1) / columns();
    const QSizeF size((area.width() - legend_->width()) / columns(), area.height() / rows);
    legend_->paintOn(painter, area.adjusted(area.width() - legend_->width(), 0, 0, 0));
    for (int i = 0; i < count; ++i) {
        const int row = i / columns();
        const QRectF tile(area.topLeft() + QPointF(i % columns() * size.width(), row * size.height()), size);
        const QRectF cells = tile.adjusted(10, 30, -4, -6);
        const PlanePicture& picture = tiles_[i].picture;
        painter.setPen(palette().color(QPalette::Text));
        painter.drawText(tile.adjusted(6, 8, 0, 0), Qt::AlignHCenter, tiles_[i].title->text());
        const QTransform toArea =
            tiles_[i].view != nullptr ? tiles_[i].view->transformFor(cells) : picture.fitting(cells);
        painter.save();
        painter.setClipRect(cells);
        picture.paintCells(painter, toArea, cells);
        picture.paintOverlays(painter, toArea, cells);
        painter.restore();
    }
}

std::string TileGrid::csv() const {
    std::string text;
    for (const Tile& tile : tiles_) {
        text += frameAsCsv(*tile.picture.frame);
    }
    return text;
}

}  // namespace tessera::viz
