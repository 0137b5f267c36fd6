#include "engine/simulation/atomics/builtin_atomics.h"

#include <deque>
#include <set>

#include <fmt/format.h>

#include "engine/base/system/memory.h"
#include "engine/base/value_text.h"
#include "engine/simulation/atomics/graph_processor.h"
#include "engine/simulation/atomics/plugin_processor.h"
#include "engine/simulation/atomics/qss_integrator.h"

namespace tessera::simulation {
namespace {

/// Runs the built-in atomic model that has these parameters.
template <typename Model>
class Builtin;

/// Emits a series of numbers at drawn intervals, until any input stops it.
template <>
class Builtin<model::GeneratorModel> final : public AtomicProcessor {
public:
    Builtin(const model::GeneratorModel& model, model::ComponentId id, RunContext& context)
        : AtomicProcessor(id, context), model_(model), next_(model.initial) {
        holdFor(Time());
    }

private:
    void expire() override {
        send("out", next_);
        next_ += model_.increment;
        holdFor(drawDuration(model_.interval));
    }

    void receive(const std::string& /*port*/, double /*value*/) override { passivate(); }

    void transferState(StateArchive& archive) override { archive.value(next_); }

    const model::GeneratorModel& model_;
    double next_;
};

/// Emits 0 once in every period.
template <>
class Builtin<model::ConstGeneratorModel> final : public AtomicProcessor {
public:
    Builtin(const model::ConstGeneratorModel& model, model::ComponentId id, RunContext& context)
        : AtomicProcessor(id, context), period_(model.period) {
        holdFor(period_);
    }

private:
    void expire() override {
        send("out", 0);
        holdFor(period_);
    }

    Time period_;
};

/// Keeps values in order of arrival, and emits the next once the one before is `done`.
template <>
class Builtin<model::QueueModel> final : public AtomicProcessor {
public:
    Builtin(const model::QueueModel& model, model::ComponentId id, RunContext& context)
        : AtomicProcessor(id, context), preparation_(model.preparation) {}

    [[nodiscard]] std::size_t phase() const override { return items_.size(); }
    void markTuples(TuplePool& tuples) const override { tuples.mark(std::vector(items_.begin(), items_.end())); }

private:
    void expire() override { send("out", items_.front()); }

    void receive(const std::string& port, double value) override {
        if (port == "in") {
            constexpr double mostItems = 1e8;
            constexpr int bytesPerItem = 32;
            if (static_cast<double>(items_.size()) >= std::min(mostItems, availableMemory() / bytesPerItem)) {
                fail(fmt::format(
                    "this queue holds {} values, more than the limit or the memory allows; is its port 'done' linked?",
                    items_.size()));
            }
            items_.push_back(value);
        } else if (!items_.empty()) {
            items_.pop_front();
        }
        if (items_.empty()) {
            passivate();
        } else if (port == "done" || items_.size() == 1) {
            holdFor(preparation_);
        }
    }

    void transferState(StateArchive& archive) override {
        std::vector<double> items(items_.begin(), items_.end());
        archive.list(items);
        archive.require(!items.empty() || nextTime().isInfinite());
        items_.assign(items.begin(), items.end());
    }

    Time preparation_;
    std::deque<double> items_;
};

/// Emits a job's number after a drawn time. A new job replaces the one in hand.
template <>
class Builtin<model::CpuModel> final : public AtomicProcessor {
public:
    Builtin(const model::CpuModel& model, model::ComponentId id, RunContext& context)
        : AtomicProcessor(id, context), model_(model) {}

private:
    void expire() override { send("out", job_); }

    void receive(const std::string& /*port*/, double value) override {
        job_ = std::trunc(tuples().first(value));
        holdFor(drawDuration(model_.duration));
    }

    void transferState(StateArchive& archive) override { archive.value(job_); }

    const model::CpuModel& model_;
    double job_ = 0;
};

/// Counts the jobs that arrive and are solved, and emits the throughput and usage once in every period.
template <>
class Builtin<model::TransducerModel> final : public AtomicProcessor {
public:
    Builtin(const model::TransducerModel& model, model::ComponentId id, RunContext& context)
        : AtomicProcessor(id, context), model_(model) {
        holdFor(model_.period);
    }

private:
    void expire() override {
        accumulate();
        send("throughput", solved_ / (now().milliseconds() / model_.timeUnit.milliseconds()));
        send("cpuusage", openMilliseconds_ / now().milliseconds());
        holdFor(model_.period);
    }

    void receive(const std::string& port, double value) override {
        accumulate();
        const double job = tuples().first(value);
        if (std::isnan(job)) {
            fail("got '?' in place of a job's number");
        }
        if (port == "arrived" && !open_.insert(job).second) {
            fail("got job " + describeValue(job, tuples()) + ", which had arrived already");
        }
        if (port == "solved" && open_.erase(job) == 0) {
            fail("was told that job " + describeValue(job, tuples()) + " is solved, but it never arrived");
        }
        solved_ += port == "solved" ? 1 : 0;
    }

    void accumulate() {
        openMilliseconds_ += static_cast<double>(open_.size()) * (now() - accumulatedTo_).milliseconds();
        accumulatedTo_ = now();
    }

    void transferState(StateArchive& archive) override {
        std::vector<double> open(open_.begin(), open_.end());
        archive.list(open);
        open_.insert(open.begin(), open.end());
        archive.value(solved_);
        archive.value(openMilliseconds_);
        archive.value(accumulatedTo_);
    }

    const model::TransducerModel& model_;
    std::set<double> open_;
    double solved_ = 0;
    double openMilliseconds_ = 0;
    Time accumulatedTo_;
};

}  // namespace

std::unique_ptr<Processor> makeAtomicProcessor(model::ComponentId component, RunContext& context) {
    return std::visit(
        [&]<typename Model>(const Model& model) -> std::unique_ptr<Processor> {
            if constexpr (std::is_same_v<Model, model::QssModel>) {
                return std::make_unique<QssIntegrator>(model, component, context);
            } else if constexpr (std::is_same_v<Model, model::GraphModel>) {
                return std::make_unique<GraphProcessor>(model, component, context);
            } else if constexpr (std::is_same_v<Model, model::PluginModel>) {
                return std::make_unique<PluginProcessor>(model, component, context);
            } else {
                return std::make_unique<Builtin<Model>>(model, component, context);
            }
        },
        context.model.atomics[context.model.components[component].index]);
}

}  // namespace tessera::simulation
