#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/formats/lenient_numbers.h"
#include "engine/formats/maps/text_grids.h"

namespace tessera::formats {
namespace {

bool isGridValue(std::string_view word) {
    if (parseNumber(word)) {
        return true;
    }
    const std::string size = toLower(word.substr(word.starts_with('-') ? 1 : 0));
    return size == "nan" || size == "inf";
}

/// The keys of an ESRI ASCII grid, with their values as they were written.
class EsriHeader {
public:
    EsriHeader(const language::SourceFile& file, language::Diagnostics& diagnostics, bool conventions)
        : file_(file), diagnostics_(diagnostics), conventions_(conventions) {}

    void add(std::string_view word, std::string_view value) {
        const std::vector<std::string> keys{"ncols",     "nrows",    "xllcorner", "yllcorner", "xllcenter",
                                            "yllcenter", "cellsize", "dx",        "dy",        "nodata_value"};
        const std::map<std::string, std::string> meant{{"xllcentre", "xllcenter"},     {"yllcentre", "yllcenter"},
                                                       {"xll", "xllcorner"},           {"yll", "yllcorner"},
                                                       {"nodata", "nodata_value"},     {"no_data", "nodata_value"},
                                                       {"nodatavalue", "nodata_value"}};
        std::string key = toLower(word);
        if (std::ranges::count(keys, key) == 0) {
            const auto found = conventions_ ? meant.find(key) : meant.end();
            diagnostics_.add(
                file_.warning(word, fmt::format("ESRI ASCII has no key {}, so it is {}", quote(word),
                                                found != meant.end() ? "read as " + quote(found->second)
                                                                     : "ignored" + suggestion(key, keys))));
            key = found != meant.end() ? found->second : key;
        }
        values_.emplace(key, value);
    }

    [[nodiscard]] std::optional<double> number(const std::string& key) const {
        const auto found = values_.find(key);
        return found != values_.end() ? parseNumber(found->second) : std::nullopt;
    }

    /// The header as text. Reports an error and returns nothing if it lacks a key that a grid needs.
    [[nodiscard]] std::optional<std::string> text() const {
        const auto width = number("cellsize") ? number("cellsize") : number("dx");
        const auto height = number("cellsize") ? number("cellsize") : number("dy");
        const auto whole = [](std::optional<double> count) { return count >= 1 && *count == std::floor(*count); };
        if (!whole(number("ncols")) || !whole(number("nrows")) || !width || !height) {
            diagnostics_.add(
                file_.error(file_.line(0), "the header needs whole numbers for ncols and nrows, and a cellsize"));
            return std::nullopt;
        }
        const auto noData = values_.find("nodata_value");
        return fmt::format("ncols {}\nnrows {}\n{}dx {}\ndy {}\n{}", *number("ncols"), *number("nrows"),
                           origin(*width, *height), *width, *height,
                           noData != values_.end() ? fmt::format("NODATA_value {}\n", noData->second)
                           : conventions_          ? "NODATA_value -9999\n"
                                                   : "");
    }

private:
    [[nodiscard]] std::string origin(double width, double height) const {
        const auto corner = [&](const std::string& axis, double step) {
            const auto centre = number(axis + "llcenter");
            if (!centre && !number(axis + "llcorner")) {
                diagnostics_.add(file_.warning(file_.line(0), "the header has no " + axis + "llcorner, so it is 0"));
            }
            return number(axis + "llcorner").value_or(centre ? *centre - step / 2 : 0);
        };
        return fmt::format("xllcorner {}\nyllcorner {}\n", corner("x", width), corner("y", height));
    }

    const language::SourceFile& file_;
    language::Diagnostics& diagnostics_;
    bool conventions_;
    std::map<std::string, std::string_view> values_;
};

}  // namespace

std::optional<std::string> tidyEsriAscii(const language::SourceFile& file, language::Diagnostics& diagnostics,
                                         const RasterRequest& request) {
    EsriHeader header(file, diagnostics, request.conventions);
    std::string rows;
    double found = 0;
    std::string_view last = file.line(0);
    for (std::size_t i = 0; i < file.lineCount(); ++i) {
        const auto words = splitWords(file.line(i));
        const bool isKey = found == 0 && words.size() == 2 && isLetter(words[0][0]) && !isGridValue(words[0]);
        for (const std::string_view word : std::span(words).subspan(isKey ? 1 : 0)) {
            if (!isGridValue(word) && !(isKey && toLower(words[0]) == "byteorder")) {
                diagnostics.add(file.error(
                    word, word == "?" ? "write the header's NODATA_value in place of '?'" : whyNotAScalar(word)));
                return std::nullopt;
            }
            last = word;
            // The space also keeps GDAL from taking a row that starts with a letter for a key.
            if (!isKey) {
                const std::string value = toLower(word);
                rows.append(" ").append(value == "-nan" ? "nan" : value);
            }
        }
        if (isKey) {
            header.add(words[0], words[1]);
        } else if (!words.empty()) {
            found += static_cast<double>(words.size());
            rows += '\n';
        }
    }
    const auto text = header.text();
    if (const double expected = header.number("ncols").value_or(0) * header.number("nrows").value_or(0);
        text && found != expected) {
        diagnostics.add(
            file.error(last, fmt::format("the header promises {} values, but the grid has {}", expected, found)));
        return std::nullopt;
    }
    return text ? std::optional(*text + rows) : std::nullopt;
}

}  // namespace tessera::formats
