#include "engine/formats/maps/raster_reader.h"

#include <algorithm>

#include "engine/base/text.h"
#include "engine/base/text_encoding.h"
#include "engine/formats/maps/gdal_reader.h"
#include "engine/formats/maps/netcdf_file.h"
#include "engine/formats/maps/text_grids.h"

namespace tessera::formats {
namespace {

using language::SourceFile;

constexpr std::array binaryEndings{".tif", ".tiff", ".png", ".nc",  ".nc4", ".lcp",
                                   ".bil", ".bip",  ".bsq", ".flt", ".img"};

bool isBinaryRaster(std::string_view bytes, const std::string& extension) {
    using namespace std::string_view_literals;
    constexpr std::array signatures{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv, "\x89PNG"sv, "\x89HDF"sv, "EHFA_"sv};
    constexpr std::size_t sample = 4096;
    const std::string start = decodeText(bytes.substr(0, sample)).text;
    return std::ranges::any_of(signatures, [&](std::string_view mark) { return bytes.starts_with(mark); }) ||
           std::ranges::count(binaryEndings, extension) > 0 || start.find('\0') != std::string::npos ||
           trim(start).starts_with('<');
}

bool isEsriAscii(std::string_view text, const std::string& extension) {
    return extension == ".asc" || startsWithIgnoringCase(trim(text), "ncols") ||
           startsWithIgnoringCase(trim(text), "nrows");
}

/// True if the file has a line for each pixel, with its coordinates and its value.
bool isPointList(const SourceFile& file, const std::string& extension) {
    const auto title = splitWords(file.line(0), ",;\"");
    const auto names = [&](std::size_t field, std::initializer_list<std::string_view> words) {
        return std::ranges::count(words, toLower(title[field])) > 0;
    };
    return extension == ".xyz" || (title.size() == 3 && names(0, {"x", "lon", "longitude", "easting"}) &&
                                   names(1, {"y", "lat", "latitude", "northing"}));
}

/// Opens a raster's companion files, and keys them by what follows the stem of the raster's name.
RasterFiles::Companions companionsOf(const language::SourceLoader& loader, const std::string& name,
                                     const std::string& extension, const SourceFile& raster, bool conventions) {
    const auto folderOf = [](const SourceFile& file) { return std::filesystem::path(file.path()).parent_path(); };
    RasterFiles::Companions found;
    for (const std::string& suffix : companionSuffixes(extension, conventions)) {
        const std::string wanted = name.substr(0, name.size() - extension.size()) + suffix;
        // The loader also looks in other folders, where that name belongs to another raster.
        if (const auto file = loader.openSideFile(wanted, SourceFile::Content::Bytes).file;
            file && (!conventions || folderOf(*file) == folderOf(raster))) {
            found.emplace(suffix == extension + ".msk" ? ".msk" : suffix, file);
        }
    }
    return found;
}

void cutTo(Raster& raster, const PixelWindow& window) {
    if (window.first.row + window.size.row > raster.grid.rows ||
        window.first.column + window.size.column > raster.grid.columns) {
        throw FileError("it has another size than the first raster of its list");
    }
    std::vector<double> values;
    for (std::ptrdiff_t row = window.first.row; row < window.first.row + window.size.row; ++row) {
        std::copy_n(raster.values.begin() + row * raster.grid.columns + window.first.column, window.size.column,
                    std::back_inserter(values));
    }
    raster.values = std::move(values);
}

}  // namespace

RasterFile::RasterFile(const language::SourceLoader& loader, const std::string& name, const RasterRequest& request,
                       bool staysOnDisk) {
    const language::OpenedFile opened =
        staysOnDisk ? loader.mapSideFile(name) : loader.openSideFile(name, SourceFile::Content::Bytes);
    if (!opened.file) {
        throw FileError(opened.failure);
    }
    files_ = {opened.file, toLower(std::filesystem::path(name).extension().string())};
    const std::string_view bytes = opened.file->text();
    isBinary_ = isBinaryRaster(bytes, files_.extension);
    isNetcdf_ = request.asStated && isBinary_ && (bytes.starts_with("CDF") || bytes.starts_with("\x89HDF"));
    if (!isNetcdf_) {
        files_.companions = companionsOf(loader, name, files_.extension, *opened.file, request.conventions);
    }
}

RasterFile RasterFile::sibling(const language::SourceLoader& loader, const std::string& name) const {
    const language::OpenedFile opened = loader.mapSideFile(name);
    if (!opened.file) {
        throw FileError(opened.failure);
    }
    RasterFile other = *this;
    other.files_.main = opened.file;
    other.netcdf_ = nullptr;
    return other;
}

std::shared_ptr<const NetcdfFile> RasterFile::netcdf() const {
    return netcdf_ ? netcdf_ : std::make_shared<NetcdfFile>(files_.main);
}

std::vector<RasterPart> RasterFile::parts() const {
    std::vector<RasterPart> all = isNetcdf_   ? netcdf()->parts()
                                  : isBinary_ ? bandsOf(files_)
                                              : std::vector<RasterPart>();
    return all.empty() ? std::vector{RasterPart{.name = "", .band = 1}} : all;
}

std::optional<Raster> RasterFile::readText(const RasterRequest& request, language::Diagnostics& diagnostics) const {
    RasterFiles files = files_;
    const SourceFile text(files.main->path(), decodeText(files.main->text()).text);
    std::optional<std::string> plain(text.text());
    if (isEsriAscii(text.text(), files.extension)) {
        files.driver = "AAIGrid";
        plain = tidyEsriAscii(text, diagnostics, request);
    } else if (request.conventions && isPointList(text, files.extension)) {
        files.driver = "XYZ";
    } else if (request.conventions && (request.band != 1 || !request.variable.empty())) {
        throw FileError("a CSV grid has one band, and no variables");
    } else {
        return readCsvGrid(text, diagnostics, request);
    }
    if (!plain) {
        return std::nullopt;
    }
    files.main = std::make_shared<SourceFile>(text.path(), *plain, SourceFile::Content::Bytes);
    return readThroughGdal(files, request, diagnostics);
}

std::optional<Raster> RasterFile::read(const RasterRequest& request, language::Diagnostics& diagnostics) const {
    if (isNetcdf_) {
        return netcdf()->read(request, diagnostics);
    }
    std::optional<Raster> raster =
        isBinary_ ? readThroughGdal(files_, request, diagnostics) : readText(request, diagnostics);
    static_cast<void>(files_.main->text());  // This releases a mapped file's pages.
    if (raster && request.window) {
        cutTo(*raster, *request.window);
    }
    return raster;
}

std::vector<std::string> companionSuffixes(const std::string& extension, bool conventions) {
    std::vector<std::string> suffixes{".prj", ".tfw", ".pgw", ".wld", extension + ".aux.xml"};
    if (conventions && extension.size() > 2) {
        suffixes.insert(suffixes.end(), {extension + 'w', extension.substr(0, 2) + extension.back() + 'w',
                                         extension + ".msk", extension + ".hdr"});
    }
    if (conventions) {
        suffixes.insert(suffixes.end(), {".hdr", ".ige", ".msk"});
    }
    return suffixes;
}

bool isRasterName(std::string_view name) {
    const std::string ending = toLower(std::filesystem::path(name).extension().string());
    return std::ranges::count(binaryEndings, ending) > 0 || ending == ".asc" || ending == ".xyz";
}

std::optional<Raster> readRaster(const language::SourceLoader& loader, const std::string& name,
                                 const RasterRequest& request, language::Diagnostics& diagnostics) {
    return RasterFile(loader, name, request).read(request, diagnostics);
}

}  // namespace tessera::formats
