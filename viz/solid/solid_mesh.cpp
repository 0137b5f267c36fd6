#include "viz/solid/solid_mesh.h"

#include <algorithm>

#include <QPainter>

#include "viz/solid/graph_mesh.h"

namespace tessera::viz {
namespace {

/// A part of the picture from its upper left corner, with its lines.
QImage drapeOf(const PlanePicture& picture, QSizeF part) {
    constexpr int mostPixels = 2048;
    constexpr double sideForLines = 1200;
    const double pixelsPerCell =
        std::max(picture.frame->lattice.isSquare() ? 1.0 : 2.0,
                 picture.hasLines() ? sideForLines / std::max(part.width(), part.height()) : 0);
    QImage image = picture.sampled(
        {{}, part}, (part * pixelsPerCell).toSize().boundedTo({mostPixels, mostPixels}).expandedTo({1, 1}));
    // Lines are twice as broad as on a map, because they are seen from afar and at a slant.
    const QSizeF area = QSizeF(image.size()) / 2;
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(2, 2);
    picture.paintLines(painter, QTransform::fromScale(area.width() / part.width(), area.height() / part.height()),
                       {{}, area});
    painter.end();
    return image;
}

/// Turns the cells of a Solid into coloured faces.
class MeshBuilder {
public:
    explicit MeshBuilder(const Solid& solid)
        : solid_(solid),
          frame_(*solid.colours.frame),
          lattice_(frame_.lattice),
          stride_(1 + static_cast<int>(
                          std::sqrt(static_cast<double>(frame_.rows) * frame_.columns /
                                    (solid.form == Solid::Form::HeightField ? mostHeightFieldCells : mostBlockCells)))),
          rows_((frame_.rows + stride_ - 1) / stride_),
          columns_((frame_.columns + stride_ - 1) / stride_),
          extent_(lattice_.extent(rows_, columns_)) {
        mesh_.size = {extent_.x, extent_.y,
                      solid.form == Solid::Form::Voxels ? frame_.levels / static_cast<double>(stride_)
                                                        : solid.relief * std::max(extent_.x, extent_.y)};
        mesh_.stride = stride_;
        if (solid.form == Solid::Form::HeightField && (stride_ > 1 || solid.colours.hasLines())) {
            mesh_.texture = drapeOf(solid.colours, QSizeF(extent_.x, extent_.y) * stride_);
        }
    }

    SolidMesh run() && {
        for (int row = 0; row < rows_; ++row) {
            for (int column = 0; column < columns_; ++column) {
                if (solid_.form == Solid::Form::Voxels) {
                    addVoxels({row, column});
                } else if (!std::isnan(heightOf({row, column}))) {
                    solid_.form == Solid::Form::Prisms ? addPrism({row, column}) : addGround({row, column});
                }
            }
        }
        return std::move(mesh_);
    }

private:
    /// About how many cells of a plane are drawn at most, as a height field and as prisms or voxels.
    static constexpr int mostHeightFieldCells = 40'000;
    static constexpr int mostBlockCells = 16'000;

    [[nodiscard]] double valueOf(const recording::Frame& frame, RowColumn cell, int level = 0) const {
        const bool inside = cell.row >= 0 && cell.row < rows_ && cell.column >= 0 && cell.column < columns_ &&
                            level >= 0 && level < frame.levels;
        return inside ? frame.at(cell.row * stride_, cell.column * stride_, level) : undefined;
    }

    [[nodiscard]] double heightOf(RowColumn cell) const {
        const double span = solid_.highest > solid_.lowest ? solid_.highest - solid_.lowest : 1;
        return std::clamp((valueOf(*solid_.heights, cell) - solid_.lowest) / span, 0.0, 1.0) * mesh_.size[2];
    }

    [[nodiscard]] bool isShown(RowColumn cell, int level) const {
        const double value = valueOf(frame_, cell, level);
        return level <= solid_.slice * (frame_.levels - 1) + 0.5 && value >= solid_.least && value <= solid_.greatest;
    }

    void addPoint(Point point, double z) {
        mesh_.points.push_back(
            {static_cast<float>(point.x), static_cast<float>(extent_.y - point.y), static_cast<float>(z)});
    }

    void endFace(std::size_t corners, RowColumn cell, int level) {
        const double value = valueOf(frame_, cell, level);
        const bool selected = solid_.selected && solid_.selected->second == level &&
                              solid_.selected->first.x() / stride_ == cell.column &&
                              solid_.selected->first.y() / stride_ == cell.row;
        const QRgb colour = !mesh_.texture.isNull() ? qRgb(255, 255, 255)
                            : std::isnan(value)     ? ColourScale::outsidePaletteColour
                            : frame_.levels > 1     ? solid_.colours.scale.colourOf(value)
                                                : solid_.colours.colourAt({cell.row * stride_, cell.column * stride_});
        mesh_.faces.push_back(
            {corners, selected ? SolidMesh::selectedColour : colour, QPoint(cell.column, cell.row) * stride_, level});
    }

    void addLid(const std::vector<Point>& outline, double z, RowColumn cell, int level) {
        for (const Point corner : outline) {
            addPoint(corner, z);
        }
        endFace(outline.size(), cell, level);
    }

    /// `bottom(neighbour)` says how far down the wall towards a neighbour can be seen.
    template <typename Bottom>
    void addWalls(const std::vector<Point>& outline, double top, RowColumn cell, int level, Bottom bottom) {
        const Point centre = lattice_.centre(cell);
        for (std::size_t i = 0; i < outline.size(); ++i) {
            const Point a = outline[i];
            const Point b = outline[(i + 1) % outline.size()];
            if (const double z = bottom(lattice_.cellAt({a.x + b.x - centre.x, a.y + b.y - centre.y})); z < top) {
                addPoint(a, top);
                addPoint(b, top);
                addPoint(b, z);
                addPoint(a, z);
                endFace(4, cell, level);
            }
        }
    }

    /// A corner is at the mean height of the cells that meet there.
    void addGround(RowColumn cell) {
        const std::vector<Point> outline = lattice_.outline(cell);
        static constexpr std::array<Point, 6> around{
            {{0.087, 0.05}, {0.001, 0.1}, {-0.087, 0.05}, {-0.087, -0.05}, {-0.001, -0.1}, {0.087, -0.05}}};
        for (const Point corner : outline) {
            double sum = 0;
            int count = 0;
            for (const Point step : around) {
                if (const double height = heightOf(lattice_.cellAt({corner.x + step.x, corner.y + step.y}));
                    !std::isnan(height)) {
                    sum += height;
                    ++count;
                }
            }
            addPoint(corner, sum / std::max(1, count));
        }
        endFace(outline.size(), cell, 0);
    }

    void addPrism(RowColumn cell) {
        constexpr double base = -0.3;
        const std::vector<Point> outline = lattice_.outline(cell);
        addLid(outline, heightOf(cell), cell, 0);
        addWalls(outline, heightOf(cell), cell, 0, [&](RowColumn other) { return std::fmax(base, heightOf(other)); });
    }

    void addVoxels(RowColumn cell) {
        const std::vector<Point> outline = lattice_.outline(cell);
        for (int level = 0; level < frame_.levels; ++level) {
            if (!isShown(cell, level)) {
                continue;
            }
            const double bottom = level / static_cast<double>(stride_);
            const double top = (level + 1) / static_cast<double>(stride_);
            for (const int step : {-1, 1}) {
                if (!isShown(cell, level + step)) {
                    addLid(outline, step > 0 ? top : bottom, cell, level);
                }
            }
            addWalls(outline, top, cell, level, [&](RowColumn other) { return isShown(other, level) ? top : bottom; });
        }
    }

    const Solid& solid_;
    const recording::Frame& frame_;
    Lattice lattice_;
    int stride_;
    int rows_;
    int columns_;
    Point extent_;
    SolidMesh mesh_;
};

}  // namespace

SolidMesh buildMesh(const Solid& solid) {
    return solid.colours.frame->lattice.graph() != nullptr ? buildGraphMesh(solid) : MeshBuilder(solid).run();
}

}  // namespace tessera::viz
