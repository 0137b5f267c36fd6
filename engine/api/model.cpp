#include <mutex>

#include "engine/api/conversions.h"
#include "engine/api/run_state.h"
#include "engine/api/studies.h"

namespace tessera {

namespace {

rules::Engine engineCalled(const std::string& name) {
    if (!name.empty() && name != "interpreter" && name != "native") {
        api::refuse("the engine is 'interpreter' or 'native'");
    }
    return name.empty()       ? rules::Engine::Automatic
           : name == "native" ? rules::Engine::Native
                              : rules::Engine::Interpreter;
}

model::LoadOptions optionsFor(const Attachments& attachments, language::UnsavedTexts texts) {
    model::LoadOptions options;
    options.events = attachments.events;
    options.unsaved = std::move(texts);
    options.arrays = api::joined(nullptr, attachments.arrays);
    if (!attachments.plugins.empty()) {
        options.extensions = std::make_shared<model::Extensions>(attachments.plugins);
    }
    return options;
}

}  // namespace

/// What a Model hides: its files, and the engine's checked form of them with the default parameters.
struct Model::State {
    State(const std::filesystem::path& path, model::LoadOptions given) : options(std::move(given)) {
        const model::LoadResult loaded = model::loadModel(path, options);
        std::vector<Problem> errors;
        std::string report;
        for (const language::Diagnostic& diagnostic : loaded.diagnostics) {
            const bool fatal = diagnostic.severity == language::Severity::Error;
            const Problem& problem = (fatal ? errors : warnings).emplace_back(api::problemOf(diagnostic));
            report += fatal ? problem.text : "";
        }
        if (!loaded.model) {
            throw Error(errors.front(), report);
        }
        recording::RunSource source{path, loaded.files, {}, options.extensions};
        if (!options.events.empty()) {
            source.flags.set(simulation::setting::events, options.events);
        }
        origin = recording::RunOrigin::ofModel(source, loaded.model);
        options.bundle = loaded.files;
        latest_.model = loaded.model;
    }

    /// The loaded model for a run. Runs that differ only in their seeds and quanta share one.
    std::shared_ptr<const model::Model> modelFor(const recording::RunSource& source, const Settings& settings) const {
        std::unique_lock lock(mutex_);
        Loaded loaded = latest_;
        lock.unlock();
        if (loaded.parameters != settings.parameters || loaded.flags != settings.flags ||
            !simulation::whyUnfit(source.flags.spec().settings, *loaded.model).empty()) {
            loaded = {settings.parameters, settings.flags, source.load()};
            lock.lock();
            latest_ = loaded;
        }
        return loaded.model;
    }

    /// The options that load the model again from the same files.
    model::LoadOptions options;
    recording::RunOrigin origin;
    std::vector<Problem> warnings;

private:
    /// A checked model, and the settings that went into it.
    struct Loaded {
        std::map<std::string, double> parameters;
        std::string flags;
        std::shared_ptr<const model::Model> model;
    };

    mutable std::mutex mutex_;
    mutable Loaded latest_;
};

Model Model::load(const std::filesystem::path& path, const Attachments& attachments) {
    return api::translatingErrors([&] { return Model(std::make_shared<State>(path, optionsFor(attachments, {}))); });
}

Model Model::parse(const std::string& text, const std::filesystem::path& path, const Attachments& attachments) {
    return api::translatingErrors([&] {
        const language::UnsavedTexts texts{{std::filesystem::absolute(path).lexically_normal(), text}};
        return Model(std::make_shared<State>(path, optionsFor(attachments, texts)));
    });
}

std::vector<Space> Model::spaces() const {
    return api::spacesOf(state_->origin.spaces, state_->origin.model.get());
}

std::map<std::string, Parameter> Model::parameters() const {
    std::map<std::string, Parameter> parameters;
    for (const auto& [name, parameter] : state_->origin.model->parameters) {
        parameters[name] = {parameter.value, parameter.least, parameter.greatest};
    }
    return parameters;
}

std::vector<Problem> Model::warnings() const {
    return state_->warnings;
}

Model Model::with(const CellArrays& arrays) const {
    return api::translatingErrors([&] {
        model::LoadOptions options = state_->options;
        options.arrays = api::joined(options.arrays.get(), arrays);
        return Model(std::make_shared<State>(state_->origin.source->model, std::move(options)));
    });
}

Run Model::start(const Settings& settings) const {
    return api::translatingErrors([&] {
        const simulation::RunFlags others = simulation::RunFlags::parse(settings.flags);
        if (others.has(simulation::setting::stop, simulation::setting::events)) {
            api::refuse("the flags take neither -t nor -e: give the time to runUntil, and the events with the model");
        }
        if (constexpr unsigned mostThreads = 1024; settings.threads > mostThreads) {
            api::refuse("a run may have at most 1024 threads");
        }
        simulation::RunFlags flags = state_->origin.source->flags;
        flags.set(simulation::setting::seed, settings.seed);
        if (settings.quantum != 0) {
            flags.set(simulation::setting::quantum, settings.quantum);
        }
        for (const auto& [name, value] : settings.parameters) {
            flags.set(simulation::setting::parameter, {name, value});
        }
        const recording::RunSource source = state_->origin.source->with(recording::openEnded(flags.with(others)));
        auto run =
            std::make_unique<Run::State>(recording::RunOrigin::ofModel(source, state_->modelFor(source, settings)),
                                         settings.threads, engineCalled(settings.engine));
        run->loadWarnings = api::problemsOf(run->origin.model->warnings);
        std::erase_if(run->loadWarnings, [this](const Problem& warning) {
            return std::ranges::count(state_->warnings, warning.text, &Problem::text) > 0;
        });
        return Run(std::move(run));
    });
}

StudyFindings Model::study(const std::string& text, const StudySettings& settings) const {
    return api::translatingErrors([&] {
        const recording::RunSource& source = state_->origin.source.value();
        const language::SourceFile file((source.model.parent_path() / "the study").string(), text);
        return api::carryOut(source, analysis::StudyPlan::parse(file), settings);
    });
}

StudyFindings runStudy(const std::filesystem::path& path, const StudySettings& settings,
                       const std::vector<std::filesystem::path>& plugins) {
    return api::translatingErrors([&] {
        const analysis::StudyPlan plan = analysis::StudyPlan::read(path);
        return api::carryOut(plan.sourceOf(path, optionsFor({.plugins = plugins}, {}).extensions), plan, settings);
    });
}

}  // namespace tessera
