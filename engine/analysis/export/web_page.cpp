#include "engine/analysis/export/web_page.h"

#include <zlib.h>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "engine/analysis/export/frame_reel.h"
#include "engine/analysis/export/player_files.h"
#include "engine/base/output_file.h"
#include "engine/base/text.h"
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
        notice += fmt::format("Only one in {} rows and columns is shown.", reel.stride);
    }
    return std::string(trim(notice));
}

nlohmann::json describe(const WebPage& page, const FrameReel& reel, const std::vector<recording::SpaceInfo>& spaces) {
    nlohmann::json run{
        {"title", page.title},         {"description", page.description},    {"notice", noticeOf(reel)},
        {"values", reel.valueCount()}, {"palette", nlohmann::json::array()}, {"data", base64Of(packedChanges(reel))}};
    for (const FrameReel::Layer& layer : reel.layers) {
        const recording::SpaceInfo& space = spaces[layer.space];
        run["layers"].push_back({{"space", space.name},
                                 {"port", space.ports[layer.port]},
                                 {"caption", space.captionOf(layer.port)},
                                 {"usesPalette", !space.isAttribute(layer.port)},
                                 {"lattice", space.lattice.name()},
                                 {"rows", layer.rows},
                                 {"columns", layer.columns},
                                 {"stride", reel.stride},
                                 {"planes", layer.planes},
                                 {"first", layer.first}});
    }
    for (const formats::Palette palette = page.palette.value_or(formats::Palette());
         const auto& [low, high, colour, label] : palette.ranges) {
        run["palette"].push_back(
            {{"low", low}, {"high", high}, {"colour", {colour.red, colour.green, colour.blue}}, {"label", label}});
    }
    for (const FrameReel::Frame& frame : reel.frames) {
        run["frames"].push_back({{"milliseconds", frame.time.milliseconds()},
                                 {"time", describeTime(frame.time)},
                                 {"changes", frame.changes.size()}});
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
            file.write(escaped(describe(*this, reel, playback.spaces())));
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

}  // namespace tessera::analysis
