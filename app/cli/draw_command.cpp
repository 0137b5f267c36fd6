#include <unistd.h>

#include "app/cli/commands.h"
#include "app/cli/option_values.h"
#include "app/cli/tool_options.h"
#include "engine/analysis/export/drawing.h"
#include "engine/base/text.h"

namespace tessera::cli {

Command drawCommand() {
    struct Draw {
        RecordingOptions files;
        analysis::DrawSettings settings;
    };
    const auto draw = std::make_shared<Draw>();
    draw->files.acceptsCutOff = true;  // The frames of a truncated recording are valid, unlike its totals.
    analysis::DrawSettings& settings = draw->settings;
    const auto plane = [&settings](bool bare) {
        return [&settings, bare](const std::string& text) {
            // As in drawlog, no plane and plane 0 mean all of them.
            const auto number = static_cast<int>(text.empty() ? 0 : integerValue(text, 0, INT32_MAX));
            settings.plane = number > 0 ? std::optional(number - 1) : std::nullopt;
            settings.bare = bare && number > 0;
        };
    };
    constexpr int mostDigits = 50;
    const auto digits = [](int& target, int least) {
        return [&target, least](const std::string& text) {
            target = static_cast<int>(integerValue(text, least, mostDigits));
        };
    };
    // The thesis's drawlog took the interval in milliseconds.
    const auto interval = [](const std::string& text) { return intervalValue(parseNumber(text) ? text + "ms" : text); };
    const OptionGroup frames{
        "Frames",
        {{"-l,--log", "FILE", "The recording, as drawlog takes it", storeIn(draw->files.source)},
         {"-c,--space", "NAME", "The cell space (default: the first)", storeIn(settings.selection.space)},
         {"-n,--port", "NAME", "The neighbour port", storeIn(settings.selection.port)},
         {"-t,--from", "TIME", "The time of the first frame", parseInto(settings.from, timeValue)},
         {"-i,--every", "TIME", "The time between frames (default: a frame for each instant with outputs)",
          parseInto(settings.interval, interval)},
         {"-w", "WIDTH", "Characters for each value (default: 10)", digits(settings.format.width, 1)},
         {"-p", "DECIMALS", "Digits after the point (default: 3)", digits(settings.format.decimals, 0)},
         {"-0", "", "Leave zeros blank", setFlag(settings.blankZeros)},
         {"-f", "[PLANE]", "Only the bare rows of this plane, counted from 1", plane(true)},
         {"-e", "PLANE", "Only this plane, with titles, and only when it has outputs", plane(false)}}};
    return {"draw", "Print the cells as text frames; takes drawlog's flags", {draw->files.describe(), frames}, [draw] {
                const bool piped = draw->files.source.empty() && isatty(STDIN_FILENO) == 0;
                draw->files.read(piped ? "-" : draw->files.source, [&](recording::Playback& playback) {
                    OutputFile out(draw->files.output);
                    analysis::draw(playback, draw->settings, out);
                    out.commit();
                });
                return Status::Done;
            }};
}

}  // namespace tessera::cli
