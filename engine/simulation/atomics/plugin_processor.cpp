#include "engine/simulation/atomics/plugin_processor.h"

#include "engine/base/system/crash_guard.h"
#include "engine/base/text.h"
#include "engine/model/plugin_setup.h"

namespace tessera::simulation {
namespace {

/// Lets a plugin's atomic model save and load its state with that of the run.
class Transfer final : public plugin::State {
public:
    /// With no archive, nothing is saved or loaded.
    explicit Transfer(StateArchive* archive) : archive_(archive) {}

    void number(double& value) override {
        if (archive_ != nullptr) {
            archive_->value(value);
        }
    }

private:
    StateArchive* archive_;
};

}  // namespace

/// What a plugin's atomic model may ask of the simulator, such as the time, its timer and random numbers.
class PluginProcessor::Services final : public model::PluginSetup {
public:
    Services(PluginProcessor& owner, const model::Model& model, const model::PluginModel& atomic, model::ComponentId id)
        : PluginSetup(model, atomic, model.components[id].name, model::logNumberOf(model, id),
                      model.components[model.components[id].parent.value_or(id)].name),
          owner_(owner),
          class_(*atomic.atomicClass) {}

    [[nodiscard]] double now() const override { return owner_.now().milliseconds(); }
    [[nodiscard]] double timeLeft() const override { return (owner_.nextTime() - owner_.now()).milliseconds(); }
    void passivate() override { owner_.passivate(); }

    void holdIn(double milliseconds) override {
        if (milliseconds < 0 && class_.isFromCdpp()) {
            owner_.warnOnce("holds for a negative time, which counts as 0; CD++ let time run backwards");
            milliseconds = 0;
        }
        if (!(milliseconds >= 0)) {
            throw std::invalid_argument("calls holdIn with a time that is not 0 or more");
        }
        owner_.holdFor(Time::fromMilliseconds(milliseconds));
    }

    void sendOutput(const char* port, double value) override { send(port, plain(value)); }

    void sendTuple(const char* port, const double* elements, std::size_t count) override {
        if (count == 0 || !class_.sendsTuples) {
            throw std::invalid_argument(count == 0 ? "sends a tuple with no elements"
                                                   : "sends a tuple, which needs addClass in place of addAtomic");
        }
        std::vector<double> values(count);
        std::transform(elements, elements + count, values.begin(), plain);
        send(port, owner_.tuples().add(values));
    }

    [[nodiscard]] const double* inputTuple(std::size_t& count) const override {
        count = tuple.size();
        return tuple.empty() ? nullptr : tuple.data();
    }

    void print(const char* text) override {
        for (Observer* observer : owner_.context().observers) {
            observer->printed(text);
        }
    }

    double classicMilliseconds(double seconds) override { return owner_.classicMilliseconds(seconds); }
    void warn(const char* text) override { owner_.warnOnce(text); }

    void afterEachRound(void (*call)(plugin::Simulator&, void*), void* data) override {
        afterRound = [this, call, data] { call(*this, data); };
    }

    /// The elements of the input that is being received, if it is a tuple.
    std::vector<double> tuple;
    std::function<void()> afterRound;

private:
    /// Turns every NaN into `?`, since any other NaN could pass for a tuple.
    static double plain(double value) { return std::isnan(value) ? undefined : value; }

    RandomStream nextStream() override { return owner_.randomStream(owner_.draws_++); }
    [[nodiscard]] RanlibStream* classicStream() const override {
        std::optional<RanlibStream>& stream = owner_.context().classicStream;
        return stream && class_.isFromCdpp() ? &*stream : nullptr;
    }

    void send(const char* port, double value) {
        const std::string name = toLower(port);
        if (owner_.hasOutput(name)) {
            owner_.send(name, value);
        } else if (!class_.isFromCdpp() || std::ranges::count(inputs, name) == 0) {
            throw std::invalid_argument("has no output port " + quote(port));
        }
    }

    PluginProcessor& owner_;
    const model::Extensions::AtomicClass& class_;
};

PluginProcessor::PluginProcessor(const model::PluginModel& model, model::ComponentId id, RunContext& context)
    : AtomicProcessor(id, context), services_(std::make_unique<Services>(*this, context.model, model, id)) {
    calling([&](plugin::Simulator&) { atomic_.reset(context.instances.create(*model.atomicClass, *services_)); });
    holdFor(Time());  // Schedules init, so that it can send like any other function.
}

PluginProcessor::~PluginProcessor() {
    model::discard(atomic_.release());
}

template <typename Call>
void PluginProcessor::calling(Call call) {
    try {
        guardAgainstCrash([&] { call(*services_); });
    } catch (const Crash& crash) {
        std::ignore = atomic_.release();
        fail(crash.what());
    } catch (const std::exception& error) {
        fail(error.what());
    } catch (...) {
        fail("throws an exception of an unknown type");
    }
}

void PluginProcessor::expire() {
    calling([this](plugin::Simulator& simulator) {
        if (!std::exchange(started_, true)) {
            atomic_->init(simulator);
            if (nextTime() != now() || !context().model.turns.empty()) {
                return;
            }
            passivate();
        }
        atomic_->output(simulator);
        atomic_->internal(simulator);
    });
}

void PluginProcessor::receive(const std::string& port, double value) {
    if (isTuple(value)) {
        services_->tuple.assign(tuples().elements(value).begin(), tuples().elements(value).end());
    }
    calling([&](plugin::Simulator& simulator) { atomic_->external(simulator, port.c_str(), tuples().first(value)); });
    services_->tuple.clear();
}

void PluginProcessor::endRound() {
    if (services_->afterRound) {
        calling([this](plugin::Simulator&) { services_->afterRound(); });
    }
}

bool PluginProcessor::canTransfer() const {
    Transfer trial(nullptr);
    return atomic_->transfer(trial);
}

void PluginProcessor::transferState(StateArchive& archive) {
    if (archive.loading()) {
        // What init takes from the parameters need not be among the state.
        const Time due = nextTime();
        calling([this](plugin::Simulator& simulator) { atomic_->init(simulator); });
        holdFor(due - now());
        started_ = true;
    }
    archive.value(draws_);
    Transfer state(&archive);
    archive.require(atomic_->transfer(state));
}

}  // namespace tessera::simulation
