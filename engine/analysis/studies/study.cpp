#include "engine/analysis/studies/study.h"

#include <fmt/ranges.h>

#include "engine/analysis/experiments/methods.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/recording/saved/replay.h"

namespace tessera::analysis {

namespace {

namespace setting = simulation::setting;
using simulation::RunFlags;

Factor scenariosOf(const StudyPlan& plan) {
    constexpr std::size_t mostScenarios = 32;
    std::vector<Variable::Choice> choices;
    plan.take("scenario", [&](const std::string& text) {
        const auto [name, flags] = splitAtEquals(text);
        if (name.empty() || name.starts_with('-') || std::ranges::count(choices, name, &Variable::Choice::label) > 0) {
            throw SettingError("each scenario starts with a name of its own, as in 'dry = --set rain=0'");
        }
        if (choices.size() == mostScenarios) {
            throw SettingError("a study may have at most 32 scenarios");
        }
        choices.push_back({name, RunFlags::parse(flags)});
    });
    Factor factor = Factor::ofChoices("scenario", std::move(choices));
    factor.grouping = Factor::Grouping::Always;
    return factor;
}

/// `fits` says that the study has observations.
void checkFactor(const Factor& factor, const Design& design, bool fits, const std::vector<Factor>& others) {
    if (fits && !factor.isRange) {
        throw SettingError("a fit varies parameters within ranges, as in NAME=LOW..HIGH");
    }
    if (!factor.isSampled && (factor.isRange || !factor.weights.empty())) {
        throw SettingError(fmt::format("{} needs a design that samples it, such as lhs:100, and not {}",
                                       factor.isRange ? "a range" : "a map of density",
                                       design.kind == Design::Kind::Table ? "a table" : "all combinations"));
    }
    for (const Factor& other : others) {
        const auto isAlike = [](const Variable& a, const Variable& b) { return toLower(a.name) == toLower(b.name); };
        if (const auto same = std::ranges::find_first_of(factor.variables, other.variables, isAlike);
            factor.isSampled && same != factor.variables.end()) {
            throw SettingError(quote(same->name) + " is varied twice");
        }
    }
}

/// The flags of a run that is opened only to ask what the model has. Flags such as -c are left out, because they need a
/// stop time, which the observations may give later.
RunFlags withoutSteps(const RunFlags& flags) {
    return flags.ofModel().with(flags.only(setting::stop));
}

}  // namespace

Study::Study(const recording::RunSource& base, const StudyPlan& plan) {
    StudyFiles files(base);
    RunFlags flags = plan.flagsFrom(base.flags);
    plan.take("measure", [&](const std::string& text) { assignment_.addedMeasures.push_back(text); });
    model_ = files.load(withoutSteps(flags), assignment_.addedMeasures);
    measures_ = recording::MeasureInfo::allOf(*model_);
    guard_.protect(*model_);
    if (plan.find("map") != nullptr || plan.find("observed") != nullptr) {
        readObserved(plan, flags, files);
    }
    listRuns(plan, flags, files);
    assignment_.source = files.source().with(flags);
    checkRuns(plan, files);
    if (!plan.comparison) {
        chooseTimes(plan, withoutSteps(flags).spec().stop, files);
    }
    if (map_) {
        assignment_.map = map_->selection;
        assignment_.plane = map_->plane;
    }
    warnings_ = files.warnings().sorted();
    std::ranges::for_each(plan.entries, [this](const auto& entry) { text_ += entry.key + ':' + entry.value + '\n'; });
}

void Study::readObserved(const StudyPlan& plan, RunFlags& flags, StudyFiles& files) {
    const RunFlags plain = withoutSteps(flags);
    const recording::Replay start(files.source().with(plain), model_);
    plan.take("map", [&](const std::string& text) { map_ = MapChoice::read(text, start); });
    std::optional<Score> score;
    plan.take("score", [&](const std::string& text) { score = Score::parse(toLower(text)); });
    const auto map = [&]() -> const MapChoice& { return map_ ? *map_ : map_.emplace(MapChoice::read("", start)); };
    plan.take("observed", [&](const std::string& text) {
        observed_ = Observed::read(text, {plan.folder, plain, start, map, score, files});
        guard_.protect(observed_->file);
    });
    if (observed_ && observed_->kind == Observed::Kind::Series) {
        map_.reset();
        Time last;
        std::ranges::for_each(observed_->sets, [&](const auto& set) { last = std::max(last, set.times.back()); });
        flags = flags.has(setting::stop) ? flags : RunFlags(flags).set(setting::stop, last);
    }
}

void Study::listRuns(const StudyPlan& plan, const RunFlags& flags, StudyFiles& files) {
    Design design;
    std::vector<Factor> factors;
    plan.take("design", [&](const std::string& text) {
        design = Design::parse(text);
        if (observed_ || (design.samples() && plan.find("vary") == nullptr)) {
            throw SettingError(observed_ ? "a fit chooses its own runs" : "this design needs something to vary");
        }
        if (design.kind == Design::Kind::Table) {
            factors.push_back(Factor::ofTable(plan.folder / design.table, *model_, files));
            guard_.protect(plan.folder / design.table);
        }
    });
    for (const StudyPlan::Entry& entry : plan.entries) {
        entry.take([&](const std::string& text) {
            if (entry.key == "vary") {
                Factor factor = Factor::read(text, *model_, withoutSteps(flags), plan.folder, files);
                factor.isSampled = design.samples() || observed_;
                checkFactor(factor, design, observed_.has_value(), factors);
                factors.push_back(std::move(factor));
            } else if (entry.key == "seeds") {
                factors.push_back(Factor::ofNumbers({"seed", {}, setting::seed.flag}, text));
            } else if (observed_ ? entry.key == "quanta" || entry.key == "scenario"
                                 : entry.key == "score" || entry.key == "tries") {
                throw SettingError(observed_ ? "a fit cannot have this key"
                                             : "this is for a fit, which needs 'observed'");
            } else if (entry.key == "quanta") {
                factors.push_back(Factor::ofNumbers({"quantum", {}, setting::quantum.flag}, text));
            }
        });
    }
    for (const std::vector<RunFlags>& axis : plan.axes) {
        std::vector<Variable::Choice> choices;
        std::ranges::transform(axis, std::back_inserter(choices),
                               [](const RunFlags& each) { return Variable::Choice{each.text(), each}; });
        factors.push_back(Factor::ofChoices("flags", std::move(choices)));
    }
    if (plan.find("scenario") != nullptr) {
        factors.push_back(scenariosOf(plan));
    }
    if (factors.empty()) {
        throw SettingError("say what varies, with vary, seeds, quanta or scenario");
    }
    search_.seed = flags.only(setting::seed).spec().settings.seed;
    runs_ = RunList(flags, std::move(factors), design, search_.seed);
    if (observed_) {
        constexpr std::size_t mostFitted = 20;
        constexpr std::size_t triesPerParameter = 250;
        search_.dimensions = runs_.sampledFactors().size();
        if (search_.dimensions == 0 || search_.dimensions > mostFitted) {
            throw SettingError("a fit varies 1 to 20 parameters, each as in NAME=LOW..HIGH");
        }
        search_.isRough = observed_->score.isOfAreas();
        search_.budget = triesPerParameter * search_.dimensions;
        plan.take("tries", [&](const std::string& text) { search_.budget = integerValue(text, 10, 20'000); });
    }
}

/// Loads the extreme runs, since it is better to fail now than hours into the study.
void Study::checkRuns(const StudyPlan& plan, StudyFiles& files) {
    const std::vector<RunFlags> extremes = runs_.extremes();
    const auto check = [&](const RunFlags& run) {
        try {
            guard_.protect(*files.load(run));
        } catch (const SettingError& error) {
            throw SettingError(fmt::format("in the run '{}': {}", run.text(), error.what()));
        }
    };
    std::ranges::for_each(extremes, check);
    comparison_ = plan.comparison.value_or(Comparison()).resolved(assignment_.source, extremes);
    const bool variesMethod = std::ranges::any_of(
        extremes, [&](const RunFlags& run) { return methodOf(run).text() != methodOf(extremes[0]).text(); });
    if (variesMethod || (plan.comparison && (plan.comparison->reference || !runs_.design().samples()))) {
        for (const RunFlags& run : extremes) {
            if (const RunFlags reference = comparison_.referenceFor(run); reference.text() != run.text()) {
                check(reference);
                assignment_.comparison = comparison_;
            }
        }
    }
}

void Study::chooseTimes(const StudyPlan& plan, Time stop, StudyFiles& files) {
    constexpr int usualIntervals = 100;
    constexpr int mostIntervals = 10'000;
    std::set<Time> times;
    if (stop.isInfinite() && !measures_.empty() && !observed_) {
        files.warnings().add(language::warningAbout(
            "", "the study has no stop time, so it takes the measures only at the end of each run"));
    }
    Time every = Time::fromTicks(std::max<Time::Ticks>(stop.ticks() / usualIntervals, 1));
    plan.take("every", [&](const std::string& text) {
        every = intervalValue(text);
        if (stop.ticks() / every.ticks() > mostIntervals) {
            throw SettingError("a study takes its measures at up to 10,000 times, and needs a stop time for that");
        }
    });
    if (!stop.isInfinite() && !measures_.empty() && (!observed_ || observed_->kind == Observed::Kind::Series)) {
        for (Time time; time < stop; time = time + every) {
            times.insert(time);
        }
        times.insert(stop);
    }
    for (std::size_t set = 0; observed_ && set < observed_->sets.size(); ++set) {
        times.insert(observed_->sets[set].times.begin(), observed_->sets[set].times.end());
    }
    assignment_.times = {times.begin(), times.end()};
    if (observed_) {
        observed_->placeAmong(assignment_.times, measures_);
    }
}

std::string Study::fingerprint() const {
    std::uint64_t hash = 0xCBF29CE484222325;  // FNV-1a
    const auto add = [&](std::string_view text) {
        for (const unsigned char byte : text) {
            hash = (hash ^ byte) * 0x100000001B3;
        }
        hash = ~hash;
    };
    const auto addNumbers = [&](const std::vector<double>& numbers) {
        add(fmt::format("{}", fmt::join(numbers, " ")));
    };
    // The requests are left out, since one of them has the path by which the model was named.
    for (const auto& [request, file] : *assignment_.source.files) {
        add(file->text());
    }
    for (std::size_t i = 0; model_->extensions && i < model_->extensions->libraries().size(); ++i) {
        std::string failure;
        add(language::readBytes(model_->extensions->libraries()[i], failure));
    }
    add(fmt::format("{} {} {}", model_->semantics.number, text_, assignment_.source.flags.text()));
    for (const Factor& factor : runs_.factors()) {
        addNumbers(factor.levels);
        addNumbers(factor.weights);
    }
    for (const Variable& variable : runs_.variables()) {
        add(variable.name);
        std::ranges::for_each(variable.choices, [&](const Variable::Choice& choice) { add(choice.flags.text()); });
    }
    for (std::size_t set = 0; observed_ && set < observed_->sets.size(); ++set) {
        addNumbers(observed_->sets[set].values);
        add(fmt::format("{}", fmt::join(observed_->sets[set].places, " ")));
    }
    std::ranges::for_each(assignment_.times, [&](Time time) { add(formatTime(time)); });
    add(comparison_.selection.space + '~' + comparison_.selection.port +
        formatTime(comparison_.interval.value_or(Time())) + comparison_.reference.value_or(RunFlags()).text());
    for (const Box& box : comparison_.selection.cells) {
        add(formatCoordinates(box.first) + formatCoordinates(box.last));
    }
    for (const std::string& text : comparison_.selection.named) {
        const std::optional<Box> box = parseBox(text.starts_with('(') ? text : '(' + text + ')');
        add(box ? formatCoordinates(box->first) + formatCoordinates(box->last) : text);
    }
    return fmt::format("{:016x}", hash);
}

}  // namespace tessera::analysis
