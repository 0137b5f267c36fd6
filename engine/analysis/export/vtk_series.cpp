#include "engine/analysis/export/vtk_series.h"

#include <algorithm>
#include <list>

#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/base/system/output_file.h"

namespace tessera::analysis {
namespace {

namespace fs = std::filesystem;

std::string escaped(std::string_view text) {
    std::string result;
    for (const char c : text) {
        result += std::string_view("<>&\"").find(c) != std::string_view::npos
                      ? fmt::format("&#{};", static_cast<int>(c))
                      : std::string(1, c);
    }
    return result;
}

/// The binary block at the end of a VTK file.
class AppendedData {
public:
    /// Appends the values, and returns the XML element that refers to them.
    template <typename Value>
    std::string add(std::string_view type, std::string_view name, const std::vector<Value>& values,
                    int components = 1) {
        const std::size_t offset = bytes_.size();
        const std::uint64_t size = values.size() * sizeof(Value);
        bytes_.append(reinterpret_cast<const char*>(&size), sizeof size)
            .append(reinterpret_cast<const char*>(values.data()), size);
        return fmt::format(
            "<DataArray type=\"{}\" Name=\"{}\" NumberOfComponents=\"{}\" format=\"appended\" offset=\"{}\"/>\n", type,
            escaped(name), components, offset);
    }

    [[nodiscard]] const std::string& bytes() const { return bytes_; }

private:
    std::string bytes_;
};

/// Makes the VTK file of each state of a cell space, all with the same geometry.
class VtkFrames {
public:
    explicit VtkFrames(const recording::SpaceInfo& space)
        : space_(space),
          rows_(space.shape.rows()),
          columns_(space.shape.columns()),
          planes_(space.shape.axes() == 3 ? space.shape.sizes()[2] : 1),
          extent_(space.lattice.extent(rows_, columns_)),
          grid_(space.grid && space.grid->transform ? space.grid : std::nullopt) {
        if (space.lattice.isSquare()) {
            const std::string extent = fmt::format("0 {} 0 {} 0 {}", columns_, rows_, solid() ? planes_ : 0);
            const Point corner = onMap({0, extent_.y});
            const Point spacing{unit(), grid_ ? grid_->pixelHeight() : 1};
            std::string direction;
            if (grid_ && grid_->isRotated()) {
                const std::array<double, 6>& t = *grid_->transform;
                direction = fmt::format(" Direction=\"{} {} 0 {} {} 0 0 0 1\"", t[1] / spacing.x, -t[2] / spacing.y,
                                        t[4] / spacing.x, -t[5] / spacing.y);
            }
            opening_ = fmt::format(
                "<ImageData WholeExtent=\"{0}\" Origin=\"{1} {2} 0\" Spacing=\"{3} {4} {3}\"{5}>\n<Piece "
                "Extent=\"{0}\">\n",
                extent, corner.x, corner.y, spacing.x, spacing.y, direction);
        } else {
            describeCells();
        }
    }

    [[nodiscard]] std::string_view extension() const { return space_.lattice.isSquare() ? "vti" : "vtu"; }

    void write(const recording::Playback& playback, std::size_t space, Time time, OutputFile& file) const {
        const std::string_view type = space_.lattice.isSquare() ? "ImageData" : "UnstructuredGrid";
        AppendedData data = geometry_;
        file.write(
            fmt::format("<VTKFile type=\"{}\" version=\"1.0\" byte_order=\"{}\" header_type=\"UInt64\">\n{}<CellData "
                        "Scalars=\"{}\">\n",
                        type, std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian", opening_,
                        space_.ports[space_.mainPort]));
        for (std::size_t port = 0; port < space_.ports.size(); ++port) {
            if (space_.isInner(port)) {
                continue;
            }
            std::vector<double> values;
            forEachInOrder([&](RowColumn cell, int plane) {
                const CellIndex index{(static_cast<std::size_t>(cell.row) * columns_ + cell.column) * planes_ + plane};
                values.push_back(playback.tuples().first(playback.value({space, port, index}, time)));
            });
            file.write(data.add("Float64", space_.ports[port], values));
        }
        file.write(fmt::format("</CellData>\n</Piece>\n</{}>\n<AppendedData encoding=\"raw\">\n_", type));
        file.write(data.bytes());
        file.write("\n</AppendedData>\n</VTKFile>\n");
    }

private:
    [[nodiscard]] bool solid() const { return space_.shape.axes() == 3; }

    /// A cell's width in the units of the map.
    [[nodiscard]] double unit() const { return grid_ ? grid_->columns * grid_->pixelWidth() / extent_.x : 1; }
    [[nodiscard]] Point onMap(Point drawn) const {
        return grid_ ? grid_->mapPosition({drawn.x / extent_.x * grid_->columns, drawn.y / extent_.y * grid_->rows})
                     : Point{drawn.x, (1 - drawn.y / extent_.y) * extent_.y};
    }

    /// VTK's y runs up, so its first row is our last.
    template <typename Visit>
    void forEachInOrder(Visit visit) const {
        forEachCell({{0, 0, 0}, {planes_ - 1, rows_ - 1, columns_ - 1}},
                    [&](const Coordinates& at) { visit(RowColumn{rows_ - 1 - at[1], at[2]}, at[0]); });
    }

    void describeCells() {
        constexpr std::uint8_t polygon = 7;
        constexpr std::uint8_t wedge = 13;
        constexpr std::uint8_t hexagonalPrism = 16;
        const bool hexagons = space_.lattice.kind() == Lattice::Kind::Hexagonal;
        std::vector<double> points;
        std::vector<std::int64_t> corners;
        std::vector<std::int64_t> ends;
        forEachInOrder([&](RowColumn cell, int plane) {
            std::vector<Point> outline = space_.lattice.outline(cell);
            // In VTK, a wedge's first face points away from its second face; the first face of the other cell types
            // points up.
            if (hexagons || !solid()) {
                std::ranges::reverse(outline);
            }
            for (int level = plane; level <= plane + (solid() ? 1 : 0); ++level) {
                for (const Point corner : outline) {
                    corners.push_back(static_cast<std::int64_t>(corners.size()));
                    points.insert(points.end(), {onMap(corner).x, onMap(corner).y, level * unit()});
                }
            }
            ends.push_back(static_cast<std::int64_t>(corners.size()));
        });
        const std::uint8_t prism = hexagons ? hexagonalPrism : wedge;
        opening_ = fmt::format("<UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>\n",
                               corners.size(), ends.size());
        opening_ += geometry_.add("Float64", "points", points, 3) + "</Points>\n<Cells>\n";
        opening_ += geometry_.add("Int64", "connectivity", corners);
        opening_ += geometry_.add("Int64", "offsets", ends);
        opening_ += geometry_.add("UInt8", "types", std::vector(ends.size(), solid() ? prism : polygon)) + "</Cells>\n";
    }

    const recording::SpaceInfo& space_;
    int rows_;
    int columns_;
    int planes_;
    Point extent_;
    /// The space's raster grid, only if that is georeferenced.
    std::optional<formats::RasterGrid> grid_;
    std::string opening_;
    AppendedData geometry_;
};

}  // namespace

void writeVtkSeries(recording::Playback& playback, std::size_t space, std::span<const Time> times,
                    const fs::path& path) {
    if (playback.spaces()[space].shape.axes() > 3) {
        throw SettingError("VTK holds at most three dimensions; export a plane as a raster");
    }
    const VtkFrames frames(playback.spaces()[space]);
    OutputFile index(path);
    std::list<OutputFile> steps;
    std::error_code ignored;
    fs::create_directory(path.parent_path() / path.stem(), ignored);
    index.write("<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n");
    for (std::size_t i = 0; i < times.size(); ++i) {
        const fs::path name = path.stem() / fmt::format("{:06}.{}", i, frames.extension());
        playback.seek(times[i]);
        OutputFile& file = steps.emplace_back(path.parent_path() / name);
        frames.write(playback, space, times[i], file);
        file.close();
        index.write(
            fmt::format("<DataSet timestep=\"{}\" file=\"{}\"/>\n", times[i].seconds(), escaped(name.string())));
    }
    index.write("</Collection>\n</VTKFile>\n");
    index.close();
    std::ranges::for_each(steps, &OutputFile::commit);
    index.commit();
}

}  // namespace tessera::analysis
