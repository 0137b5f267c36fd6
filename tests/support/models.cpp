#include "tests/support/models.h"

#include <fmt/format.h>

#include "engine/base/value_text.h"
#include "engine/simulation/flags/run_flags.h"

namespace tessera::test {
namespace {

const std::filesystem::path folder = "/in-memory";

std::string brief(const language::Diagnostic& diagnostic) {
    const language::Location& at = diagnostic.location;
    return fmt::format("{}:{}:{}: {}: {}\n", std::filesystem::path(at.file).filename().string(), at.line, at.column,
                       diagnostic.severity == language::Severity::Error ? "error" : "warning", diagnostic.message);
}

void append(std::string& list, const std::string& item, const char* separator = "; ") {
    list += (list.empty() ? "" : separator) + item;
}

class Witness final : public simulation::Observer {
public:
    Witness(const model::Model& model, Outcome& outcome) : model_(model), outcome_(outcome) {
        for (const model::CellSpaceModel& space : model.spaces) {
            initialValues_ += space.shape.cellCount() * space.ports.size();
        }
    }

    [[nodiscard]] bool wantsCellOutputs() const override { return true; }

    void cellOutputs(Time time, model::ComponentId component, std::span<const simulation::CellOutput> outputs,
                     const TuplePool& tuples) override {
        const model::CellSpaceModel& space = model_.spaces[model_.components[component].index];
        for (const simulation::CellOutput& output : outputs) {
            if (seen_++ >= initialValues_ && outcome_.outputs.size() < 100'000) {
                append(outcome_.outputs, fmt::format("{} {}{} {}", time.milliseconds(),
                                                     space.lattice.nameOf(space.shape.coordinatesOf(output.cell)),
                                                     output.port > 0 ? "~" + space.ports[output.port] : "",
                                                     describeValue(output.value, tuples)));
            }
        }
    }

    void message(Time time, model::PortId id, double value, const TuplePool& tuples) override {
        if (const model::Port& port = model_.ports[id];
            port.owner == model::Model::top && port.direction == model::Direction::Out) {
            append(outcome_.topOutputs,
                   fmt::format("{} {} {}", time.milliseconds(), port.name, describeValue(value, tuples)));
        }
    }

    void warning(const language::Diagnostic& diagnostic) override { outcome_.problems += brief(diagnostic); }

private:
    const model::Model& model_;
    Outcome& outcome_;
    std::size_t initialValues_ = 0;
    std::size_t seen_ = 0;
};

}  // namespace

std::string cellModel(const std::string& keys, const std::string& rules) {
    const bool sized = keys.find("dim") != std::string::npos || keys.find("width") != std::string::npos;
    return fmt::format("[top]\ncomponents : c\n[c]\ntype : cell localTransition : r{}\n{}\n[r]\n{}\n",
                       sized ? "" : " dim : (1,1)", keys, rules);
}

model::LoadResult load(const Files& files) {
    model::LoadOptions options;
    for (const auto& [name, text] : files) {
        options.unsaved.emplace(folder / name, text);
    }
    options.events = files.contains("m.ev") ? folder / "m.ev" : "";
    return model::loadModel(folder / "m.ma", options);
}

std::shared_ptr<const model::Model> loadValid(const Files& files) {
    auto model = load(files).model;
    if (!model) {
        throw std::runtime_error(problemsOf(files));
    }
    return model;
}

std::string problemsOf(const Files& files) {
    std::string text;
    for (const language::Diagnostic& diagnostic : load(files).diagnostics) {
        text += brief(diagnostic);
    }
    return text;
}

Outcome run(const Files& files, double stopMilliseconds, const simulation::RunSettings& settings) {
    const auto model = loadValid(files);
    Outcome outcome;
    Witness witness(*model, outcome);
    simulation::Simulation simulation(model, settings, {&witness});
    simulation.runUntil(Time::fromMilliseconds(stopMilliseconds));
    if (const auto& error = simulation.error()) {
        outcome.problems += brief(*error);
    }
    const std::size_t cells = simulation.hasCells() && !model->spaces.empty() ? model->spaces[0].shape.cellCount() : 0;
    for (CellIndex cell; cell.value < cells; ++cell.value) {
        append(outcome.finalValues, describeValue(simulation.value(0, 0, cell), simulation.tuples()), " ");
    }
    outcome.statistics = simulation.statistics();
    return outcome;
}

Outcome run(const std::string& keys, const std::string& rules, double stopMilliseconds,
            const simulation::RunSettings& settings) {
    return run(Files{{"m.ma", cellModel(keys, rules)}}, stopMilliseconds, settings);
}

simulation::RunSettings settingsOf(const std::string& flags) {
    return simulation::RunFlags::parse("-t1d " + flags).spec().settings;
}

simulation::RunSettings settingsWith(rules::Engine engine) {
    simulation::RunSettings settings;
    settings.engine = engine;
    return settings;
}

std::string valueOf(const std::string& expression, const std::string& keys) {
    const Outcome outcome =
        run(keys + " initialValue : 12345", fmt::format("rule : {{ {} }} 1 {{ t }}", expression), 1);
    return outcome.problems.empty() ? outcome.finalValues : outcome.problems;
}

std::string truthOf(const std::string& condition, const std::string& keys) {
    const std::string value = valueOf(fmt::format("ifu({}, 0, 1, 2)", condition), keys);
    return value.size() == 1 ? std::string(1, "TFU"[value[0] - '0']) : value;
}

}  // namespace tessera::test
