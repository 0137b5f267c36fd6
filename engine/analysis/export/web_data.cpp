#include "engine/analysis/export/web_data.h"

#include <zlib.h>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "engine/analysis/export/frame_reel.h"
#include "engine/analysis/export/web_stack.h"
#include "engine/base/geometry/graph_drawing.h"
#include "engine/base/text.h"

namespace tessera::analysis {

using recording::SpaceInfo;

namespace {

using Bytes = std::vector<unsigned char>;

/// Compresses the changes, each of which is a step from the last index, and a value. The bytes are grouped by their
/// position within a change, which compresses best.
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

/// Encodes in Base64 without the padding, which browsers do not need.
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

/// A graph's drawing as JSON. Lengths are whole numbers, and each point of a ring but the first is a step from the one
/// before.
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

nlohmann::json describe(const Colouring& colouring) {
    auto ranges = nlohmann::json::array();
    const formats::Palette palette = colouring.palette.value_or(formats::Palette());
    for (const auto& [low, high, colour, label] : palette.ranges) {
        ranges.push_back(
            {{"low", low}, {"high", high}, {"colour", {colour.red, colour.green, colour.blue}}, {"label", label}});
    }
    return {{"palette", ranges}, {"map", colourMapNamed(colouring.name).stops}};
}

nlohmann::json describePort(std::span<const SpaceInfo> spaces, const FrameReel::Layer& layer,
                            const PortColours& colours) {
    const SpaceInfo& space = spaces[layer.space];
    const std::string& name = space.ports[layer.port];
    const Caption caption = space.captions.contains(layer.port) ? space.captions.at(layer.port) : Caption();
    nlohmann::json port{{"space", layer.space},
                        {"name", name},
                        {"key", portKey(space, layer.port)},
                        {"label", !caption.label.empty() ? caption.label
                                  : name == "out"        ? space.name
                                                         : name},
                        {"unit", caption.unit},
                        {"caption", legendTitle(space, layer.port)},
                        {"isFront", space.isFront(layer.port)},
                        {"isRelief", space.relief() == layer.port},
                        {"isVector", isVector(space, layer.port)},
                        {"colouring", describe(colours.of(spaces, {layer.space, layer.port}))},
                        {"first", layer.first}};
    if (const auto* array = space.arrayOf(layer.port)) {
        port["array"] = array->name;
        if (space.find(space.roles.arrows) == array->sum && isVector(space, array->sum) && layer.port != array->sum) {
            const bool isEast = layer.port == array->first;
            port["direction"] = isEast ? "East" : "North";
            port["caption"] = caption.text(array->name) + (isEast ? ", east" : ", north");
        }
    }
    for (const model::NamedState& state : space.statesOf(layer.port)) {
        port["states"].push_back({{"value", state.value}, {"label", state.label}});
    }
    return port;
}

/// `layer` is any layer of the space.
nlohmann::json describeSpace(const SpaceInfo& space, const FrameReel::Layer& layer, int stride) {
    nlohmann::json json{{"name", space.name}, {"lattice", space.lattice.name()},
                        {"rows", layer.rows}, {"columns", layer.columns},
                        {"stride", stride},   {"planes", layer.planes}};
    if (const CellGraph* graph = space.lattice.graph()) {
        json["graph"] = describe(*graph, stride);
    } else if (const auto& grid = space.grid; grid && grid->transform) {
        const Point extent = space.lattice.extent(space.shape.rows(), space.shape.columns());
        json["metres"] = {stride * grid->columns / extent.x * grid->pixelWidth() * grid->scale.x,
                          stride * grid->rows / extent.y * grid->pixelHeight() * grid->scale.y};
    }
    return json;
}

/// Adds the stack to its space in `run`, and the palettes of its layers to the run's colourings.
void addStack(nlohmann::json& run, std::span<const SpaceInfo> spaces, std::size_t space, const WebStack& stack) {
    constexpr std::array kinds{"main", "cells", "relief", "contours", "arrows"};
    const auto orNull = [](std::optional<double> value) { return value ? nlohmann::json(*value) : nlohmann::json(); };
    for (const auto& [layer, port] : stack.entries) {
        const std::string key = portKey(spaces[space], port);
        nlohmann::json index;
        if (layer.kind == WebLayer::Kind::Cells) {
            const Colouring colouring = PortColours{.chosen = {{key, layer.colouring}}}.of(spaces, {space, port});
            if (colouring.palette) {
                index = run["colourings"].size();
                run["colourings"].emplace_back(describe(colouring))["name"] = "The layer's palette";
            } else {
                index = &colourMapNamed(colouring.name) - colourMaps.data();
            }
        } else if (layer.kind == WebLayer::Kind::Main && !layer.port.empty()) {
            run["shown"] = key;
        }
        run["spaces"][space]["stack"].push_back({{"kind", kinds.at(static_cast<std::size_t>(layer.kind))},
                                                 {"port", key},
                                                 {"colouring", index},
                                                 {"opacity", layer.opacity},
                                                 {"isLogarithmic", layer.isLogarithmic},
                                                 {"least", orNull(layer.least)},
                                                 {"greatest", orNull(layer.greatest)}});
    }
}

nlohmann::json describeMeasures(const recording::Playback& playback, const FrameReel& reel) {
    auto measures = nlohmann::json::array();
    for (const auto& [name, caption] : playback.measures()) {
        std::vector<double> values;
        std::ranges::transform(reel.frames, std::back_inserter(values),
                               [&](const FrameReel::Frame& frame) { return frame.measures[measures.size()]; });
        measures.push_back(
            {{"label", caption.label.empty() ? name : caption.label}, {"unit", caption.unit}, {"values", values}});
    }
    return measures;
}

/// The ports that the stacks show, with all of any array that one belongs to.
FrameReel::Ports portsOf(std::span<const WebStack> stacks, std::span<const SpaceInfo> spaces) {
    FrameReel::Ports ports;
    for (std::size_t space = 0; space < spaces.size(); ++space) {
        for (const WebStack::Entry& entry : stacks[space].entries) {
            const SpaceInfo::Array* array = spaces[space].arrayOf(entry.port);
            ports.emplace(space, array != nullptr ? array->sum : entry.port);
            for (std::size_t i = 0; array != nullptr && i < array->count; ++i) {
                ports.emplace(space, array->first + i);
            }
        }
    }
    return ports;
}

std::string escaped(const nlohmann::json& json) {
    std::string text;
    for (const char letter : json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {
        text += letter == '<' ? "\\u003c" : std::string_view(&letter, 1);
    }
    return text;
}

}  // namespace

WebData WebData::of(const WebPage& page, recording::Playback& playback) {
    const std::vector<SpaceInfo>& spaces = playback.spaces();
    std::vector<WebStack> stacks;
    std::ranges::transform(spaces, std::back_inserter(stacks),
                           [&](const SpaceInfo& space) { return WebStack::of(page.layers, space); });
    const FrameReel reel(playback, portsOf(stacks, spaces));
    nlohmann::json run{{"title", page.title},
                       {"description", page.description},
                       {"notice", noticeOf(reel)},
                       {"values", reel.valueCount()},
                       {"shown", portKey(spaces[0], spaces[0].mainPort)},
                       {"measures", describeMeasures(playback, reel)},
                       {"data", base64Of(packedChanges(reel))}};
    for (const ColourMap& map : colourMaps) {
        run["colourings"].emplace_back(describe(Colouring{std::string(map.name)}))["name"] = map.name;
    }
    const PortColours colours{page.palette ? std::optional(Colouring{{}, page.palette}) : std::nullopt, page.chosen};
    for (const FrameReel::Layer& layer : reel.layers) {
        run["ports"].push_back(describePort(spaces, layer, colours));
        if (layer.port == spaces[layer.space].mainPort) {
            run["spaces"].emplace_back(describeSpace(spaces[layer.space], layer, reel.stride))["stack"] =
                nlohmann::json::array();
            addStack(run, spaces, layer.space, stacks[layer.space]);
        }
    }
    for (const FrameReel::Frame& frame : reel.frames) {
        run["frames"].push_back({{"milliseconds", frame.time.milliseconds()}, {"changes", frame.changes.size()}});
    }
    return {escaped(run), noticeOf(reel)};
}

}  // namespace tessera::analysis
