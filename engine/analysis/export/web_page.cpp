#include "engine/analysis/export/web_page.h"

#include <zlib.h>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "engine/analysis/export/frame_reel.h"
#include "engine/analysis/export/player_files.h"
#include "engine/base/geometry/graph_drawing.h"
#include "engine/base/system/output_file.h"
#include "engine/base/text.h"
#include "engine/language/source_loader.h"
#include "engine/simulation/flags/run_flags.h"

namespace tessera::analysis {

namespace {

using Bytes = std::vector<unsigned char>;

/// Each change is a step from the last place and a value. Bytes of the same rank lie together, where they pack best.
Bytes packedChanges(const FrameReel& reel) {
    Bytes bytes;
    for (int rank = 0; rank < 8; ++rank) {
        for (const FrameReel::Frame& frame : reel.frames) {
            for (std::uint32_t last = 0; const auto& [place, value] : frame.changes) {
                const std::uint32_t word =
                    rank < 4 ? place - std::exchange(last, place) : std::bit_cast<std::uint32_t>(value);
                bytes.push_back(static_cast<unsigned char>(word >> 8 * (rank % 4)));
            }
        }
    }
    uLongf size = compressBound(bytes.size());
    Bytes packed(size);
    if (compress(packed.data(), &size, bytes.data(), bytes.size()) != Z_OK) {
        throw std::bad_alloc();
    }
    packed.resize(size);
    return packed;
}

/// Without the padding, which browsers do not need.
std::string base64Of(const Bytes& bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (std::size_t bit = 0; bit < 8 * bytes.size(); bit += 6) {
        const unsigned pair = bytes[bit / 8] << 8 | (bit / 8 + 1 < bytes.size() ? bytes[bit / 8 + 1] : 0);
        text += digits[pair >> (10 - bit % 8) & 63];
    }
    return text;
}

std::string noticeOf(const FrameReel& reel) {
    std::string notice;
    if (reel.interval > Time()) {
        notice = fmt::format("The run is thinned to one frame in {}. ", describeTime(reel.interval, 3));
    }
    if (reel.stride > 1) {
        notice += fmt::format("Only one in {} rows and columns, or cells of a graph, is shown.", reel.stride);
    }
    return std::string(trim(notice));
}

/// Lengths are whole numbers, and each point of a ring but the first is a step from the one before.
nlohmann::json describe(const CellGraph& graph, int stride) {
    constexpr double leastSide = 8000;
    constexpr std::size_t mostLines = 40'000;
    const GraphDrawing& drawing = graph.drawing();
    const double side = std::max(drawing.extent().x, drawing.extent().y);
    const double unit = std::min(side / leastSide, 0.02);
    const auto whole = [=](double length) { return std::llround(length / unit); };
    const auto list = nlohmann::json::array();
    nlohmann::json json{{"unit", unit},
                        {"extent", {whole(drawing.extent().x), whole(drawing.extent().y)}},
                        {"radius", whole(drawing.radius())},
                        {"round", drawing.hasDiscs()},
                        {"names", list},
                        {"centres", list},
                        {"rings", list},
                        {"edges", list}};
    const bool lines = drawing.hasDiscs() && stride == 1 && graph.sources.cells.size() <= mostLines;
    for (std::size_t cell = 0; cell < graph.size(); cell += stride) {
        json["names"].push_back(graph.names.bracketed(cell));
        json["centres"].push_back({whole(drawing.centre(cell).x), whole(drawing.centre(cell).y)});
        for (const std::uint32_t source : graph.sources[cell].first(lines ? graph.sources[cell].size() : 0)) {
            if (source < cell || !std::ranges::binary_search(graph.sources[source], cell)) {
                json["edges"].push_back({source, cell});
            }
        }
        if (graph.places.polygons.empty()) {
            continue;
        }
        nlohmann::json& rings = json["rings"].emplace_back(list);
        for (const Ring& ring : drawing.rings(cell, unit)) {
            nlohmann::json& steps = rings.emplace_back(list);
            for (Point last; const Point corner : ring) {
                steps.push_back(whole(corner.x) - whole(last.x));
                steps.push_back(whole(corner.y) - whole(last.y));
                last = corner;
            }
        }
    }
    return json;
}

nlohmann::json describe(const formats::Palette& palette) {
    auto ranges = nlohmann::json::array();
    for (const auto& [low, high, colour, label] : palette.ranges) {
        ranges.push_back(
            {{"low", low}, {"high", high}, {"colour", {colour.red, colour.green, colour.blue}}, {"label", label}});
    }
    return ranges;
}

nlohmann::json describe(const WebPage& page, const FrameReel& reel, const recording::Playback& playback) {
    const std::vector<recording::SpaceInfo>& spaces = playback.spaces();
    nlohmann::json run{
        {"title", page.title},
        {"description", page.description},
        {"notice", noticeOf(reel)},
        {"values", reel.valueCount()},
        {"graphs", nlohmann::json::object()},
        {"shown", std::ranges::find(reel.layers, spaces[0].mainPort, &FrameReel::Layer::port) - reel.layers.begin()},
        {"data", base64Of(packedChanges(reel))}};
    const PortColours colours{page.palette ? std::optional(Colouring{{}, page.palette}) : std::nullopt, page.chosen};
    for (const FrameReel::Layer& layer : reel.layers) {
        const recording::SpaceInfo& space = spaces[layer.space];
        const Colouring colouring = colours.of(spaces, {layer.space, layer.port});
        run["layers"].push_back({{"space", space.name},
                                 {"port", space.ports[layer.port]},
                                 {"caption", legendTitle(space, layer.port)},
                                 {"palette", describe(colouring.palette.value_or(formats::Palette()))},
                                 {"map", colourMapNamed(colouring.name).stops},
                                 {"lattice", space.lattice.name()},
                                 {"rows", layer.rows},
                                 {"columns", layer.columns},
                                 {"stride", reel.stride},
                                 {"planes", layer.planes},
                                 {"first", layer.first}});
        if (const auto* array = space.arrayOf(layer.port)) {
            run["layers"].back()["array"] = array->name;
        }
        for (const model::NamedState& state : space.statesOf(layer.port)) {
            run["layers"].back()["states"].push_back({{"value", state.value}, {"label", state.label}});
        }
        if (const CellGraph* graph = space.lattice.graph(); graph != nullptr && layer.port == space.mainPort) {
            run["graphs"][space.name] = describe(*graph, reel.stride);
        }
    }
    for (const FrameReel::Frame& frame : reel.frames) {
        run["frames"].push_back({{"milliseconds", frame.time.milliseconds()},
                                 {"time", describeTime(frame.time)},
                                 {"changes", frame.changes.size()}});
    }
    run["measures"] = nlohmann::json::array();
    for (std::size_t i = 0; const auto& [name, caption] : playback.measures()) {
        std::vector<double> values;
        std::ranges::transform(reel.frames, std::back_inserter(values),
                               [=](const FrameReel::Frame& frame) { return frame.measures[i]; });
        run["measures"].push_back(
            {{"label", caption.label.empty() ? name : caption.label}, {"unit", caption.unit}, {"values", values}});
        ++i;
    }
    return run;
}

/// With no `<`, no text of the model can end the element that holds it.
std::string escaped(const nlohmann::json& json) {
    std::string text;
    for (const char letter : json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {
        text += letter == '<' ? "\\u003c" : std::string_view(&letter, 1);
    }
    return text;
}

std::string_view playerFile(std::string_view name) {
    return std::ranges::find(playerFiles(), name, &EmbeddedFile::name)->text;
}

}  // namespace

std::string WebPage::write(recording::Playback& playback, const std::filesystem::path& path) const {
    if (playback.spaces().empty()) {
        throw SettingError("the run has no cells to export");
    }
    OutputFile file(path);
    const FrameReel reel(playback);
    // The template names its parts between @ signs.
    for (bool isName = false; const std::string_view part : split(playerFile("player.html"), '@')) {
        if (isName && part == "run") {
            file.write(escaped(describe(*this, reel, playback)));
        } else {
            file.write(isName ? playerFile(part) : part);
        }
        isName = !isName;
    }
    file.commit();
    return noticeOf(reel);
}

std::string openingComment(const language::SourceFile& file) {
    std::string text;
    for (std::size_t i = 0;
         i < file.lineCount() && (trim(file.line(i)).starts_with('%') || (text.empty() && trim(file.line(i)).empty()));
         ++i) {
        const std::string_view line = trim(file.line(i));
        text.append(trim(line.substr(std::min(line.find_first_not_of('%'), line.size())))) += line.empty() ? "" : "\n";
    }
    return std::string(trim(text));
}

WebPage WebPage::about(const std::filesystem::path& recording, const language::SourceFile* text,
                       std::filesystem::path model, const std::filesystem::path& palette,
                       language::Diagnostics& problems) {
    model = text != nullptr ? std::filesystem::path(text->path()) : model.empty() ? recording : model;
    WebPage page{model.stem(), text != nullptr ? openingComment(*text) : ""};
    for (const std::filesystem::path& path :
         {palette, std::filesystem::path(recording.empty() ? model : recording).replace_extension(".pal"),
          model.replace_extension(".pal")}) {
        if (std::error_code ignored;
            !page.palette && !path.empty() && (path == palette || std::filesystem::is_regular_file(path, ignored))) {
            const auto file = language::SourceLoader({}).openOrReport(path, problems);
            page.palette = file ? formats::readPaletteFile(*file, problems) : formats::Palette();
        }
    }
    return page;
}

}  // namespace tessera::analysis
