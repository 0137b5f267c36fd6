#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/cli/commands.h"
#include "app/cli/option_values.h"
#include "app/cli/tool_options.h"
#include "engine/analysis/measures/message_counts.h"

namespace tessera::cli {
namespace {

constexpr std::string_view kinds = recording::MessageReader::kinds;

/// The options and the work of `tessera count`, which counts the messages of a run.
struct Count {
    std::string source;
    std::string output = "-";
    PluginOptions plugins;
    Time until = Time::infinity();
    bool eachInstant = false;

    [[nodiscard]] Status execute() const {
        if (source.empty()) {
            throw SettingError("name a saved run or a CD++ log");
        }
        recording::InputGuard().protectRecording(source).check(output);
        OutputFile out(output);
        std::string doubt;
        if (eachInstant) {
            std::string header = "time,total,*,X,Y,D,I,collect,sync\n";
            analysis::countMessages(
                source, {nullptr, plugins.load()}, until,
                [&](Time time, const analysis::MessageCounts& counts) {
                    out.write(fmt::format("{}{},{},{}\n", std::exchange(header, {}), formatTime(time), counts.total(),
                                          fmt::join(counts.byKind, ",")));
                },
                &doubt);
        } else {
            const analysis::MessageCounts counts =
                analysis::countMessages(source, {nullptr, plugins.load()}, until, {}, &doubt);
            out.write(fmt::format("Messages in {} up to {}: {}\n", source,
                                  until.isInfinite() ? "its end" : formatTime(until), counts.total()));
            for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
                if (counts.byKind[kind] > 0 || kind <= kinds.find('I')) {
                    out.write(fmt::format("#{}={}\n", kinds[kind], counts.byKind[kind]));
                }
            }
        }
        out.commit();
        warnOfDoubt(source, doubt);
        return Status::Done;
    }
};

}  // namespace

Command countCommand() {
    const auto count = std::make_shared<Count>();
    const auto asContart = [&counting = *count](const std::string& text) {
        counting.eachInstant = counting.eachInstant || text == "d";
        counting.until = text == "d" ? counting.until : timeValue(text);
    };
    return {"count",
            "Count the messages of a run by kind, as CONTART does",
            {{"Options",
              {{"RECORDING", "FILE", "A saved run or a CD++ log; - is standard input", storeIn(count->source)},
               {"MORE", "WORD", "A time for -t, or d for -d, as CONTART takes them", asContart, true},
               {"-t,--until", "TIME", "Count up to this time", parseInto(count->until, timeValue)},
               {"-d,--each-instant", "", "Write the running totals after each instant, as CSV",
                setFlag(count->eachInstant)},
               outputOption(count->output),
               count->plugins.describe()}}},
            [count] { return count->execute(); }};
}

}  // namespace tessera::cli
