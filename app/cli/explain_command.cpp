#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "engine/analysis/debugging/explainer.h"
#include "engine/analysis/measures/selection.h"
#include "engine/base/text.h"
#include "engine/recording/logs/line_reader.h"
#include "engine/recording/open_recording.h"
#include "engine/recording/run_origin.h"

namespace tessera::cli {

namespace {

/// The options and the work of `tessera explain`, which tells why a cell has its value.
struct Explain {
    ModelOptions model;
    analysis::Selection selection;
    std::string component;
    std::optional<Time> at;
    int depth = INT32_MAX;
    std::int64_t causes = 0;

    [[nodiscard]] Status execute() const {
        if (selection.named.size() + (component.empty() ? 0 : 1) != 1) {
            throw SettingError("name one cell, as in --cell 3,4, or one atomic model with --component");
        }
        const auto open = opener();
        if (!open) {
            return Status::BadInput;
        }
        auto playback = open();
        const Time time =
            at.value_or(model.flags.has(simulation::setting::stop) ? model.flags.spec().stop : playback->end());
        if (time > playback->end()) {
            throw SettingError("the recording ends at " + formatTime(playback->end()));
        }
        std::optional<analysis::Question> question = questionAbout(*playback, time);
        for (std::int64_t step = 0; question && step <= causes; ++step) {
            analysis::Explainer explainer(step == 0 ? std::move(playback) : open(), *question);
            explainer.work(analysis::Deadline::max());
            fmt::print("{}{}", step > 0 ? "\n" : "", explainer.answer().text(depth));
            question = firstCause(explainer.answer());
        }
        if (!model.path.empty() && isRecording()) {
            playback = open();
            playback->seek(time);
            warnOfDoubt(model.path, playback->confirm());
        }
        return Status::Done;
    }

    [[nodiscard]] analysis::Question questionAbout(recording::Playback& playback, Time time) const {
        if (const auto* replay = dynamic_cast<const recording::Replay*>(&playback);
            replay != nullptr && !component.empty()) {
            const auto& components = replay->simulation().model().components;
            const auto found = std::ranges::find(components, toLower(component), &model::Component::name);
            if (found == components.end()) {
                throw SettingError("the model has no component " + quote(component));
            }
            return {.cell = {}, .time = time, .component = found - components.begin()};
        }
        const std::vector<recording::CellPort> cells = selection.cellsIn(playback);
        if (cells.size() != 1) {
            throw SettingError("name one cell, as in --cell 3,4");
        }
        return {cells[0].space, cells[0].cell, time};
    }

    /// The first cause that lies in another cell, or else the first in the cell itself.
    static std::optional<analysis::Question> firstCause(const analysis::Explanation& answer) {
        std::optional<analysis::Question> own;
        for (const analysis::Explanation::Line& line : answer.lines) {
            if (line.cause && line.cause->cell != answer.question.cell) {
                return line.cause;
            }
            own = own ? own : line.cause;
        }
        return own;
    }

    /// Returns a function that opens the run to explain. The function is empty if the model has errors.
    [[nodiscard]] std::function<std::unique_ptr<recording::Playback>()> opener() const {
        if (!model.path.empty() && isRecording()) {
            if (!model.flags.given().empty()) {
                throw SettingError("a recording has its own flags; give the time with --at");
            }
            return [this] { return recording::openRecording(model.path, {nullptr, model.plugins.load()}); };
        }
        if (!at && !model.flags.has(simulation::setting::stop)) {
            throw SettingError("give the time with --at");
        }
        const auto loaded = model.loadAndReport();
        if (!loaded) {
            return {};
        }
        return [source = loaded->source.with(recording::openEnded(model.flags))] {
            return std::make_unique<recording::Replay>(source);
        };
    }

    [[nodiscard]] bool isRecording() const {
        try {
            recording::LineReader file(model.path);
            recording::identify(file);
            return true;
        } catch (const FileError&) {
            return false;
        }
    }
};

}  // namespace

Command explainCommand() {
    constexpr int mostCauses = 10'000;
    constexpr int mostLevels = 10'000;
    const auto options = std::make_shared<Explain>();
    OptionGroup question{"Question (MODEL may also be a saved run)", selectionOptions(options->selection)};
    std::erase_if(question.options, [](const Option& option) { return option.names == "--port"; });
    question.options.back().help = "The cell, such as 3,4";
    question.options.insert(
        question.options.end(),
        {{"--component", "NAME", "An atomic model, in place of a cell",
          [&name = options->component](const std::string& text) { name = text; }},
         {"--at", "TIME", "Explain the last evaluation by this time (default: the stop time)",
          parseInto(options->at, timeValue)},
         {"--causes", "N", "Go on to the change that woke the cell, N times",
          [&causes = options->causes](const std::string& text) { causes = integerValue(text, 0, mostCauses); }},
         {"--depth", "N", "Show at most this many levels of each expression",
          [&depth = options->depth](const std::string& text) {
              depth = 1 + static_cast<int>(integerValue(text, 0, mostLevels));
          }}});
    std::vector<OptionGroup> groups = options->model.describeRun();
    groups.insert(groups.begin() + 1, question);
    return {"explain", "Say why a cell has its value: the rule that fired, and what it read", groups,
            [options] { return options->execute(); }};
}

}  // namespace tessera::cli
