// Joins a user's CD++ classes to Tessera's plugin interface. `tessera build` compiles it into each plugin, and each run
// loads its own copy of that, so the globals here belong to one run.
#include <csetjmp>
#include <cstdarg>
#include <tessera/plugin.h>
#include <utility>

#include "cdpp.h"
#include "cdpp_functions.h"

const Time Time::Zero;
const Time Time::Inf(32767, 59, 59, 999);
const Real Real::tundef;
#if CDPP_VERSION > 2 && __cplusplus < 201703L
constexpr Atomic::State Atomic::active;
constexpr Atomic::State Atomic::passive;
#endif

namespace cdpp {
namespace {

namespace plugin = tessera::plugin;

plugin::Registry* registry = nullptr;
/// The state of the call into the user's code that is under way.
plugin::Setup* host = nullptr;
bool isConstructing = false;
std::jmp_buf escape;
std::array<char, 1024> escapeCause;
/// The values of classes' own kinds that were sent in the present instant. A message carries the place of one in this
/// list, as a tuple with `?` after it.
std::vector<std::shared_ptr<const BasicMsgValue>> ownValues;
double timeOfOwnValues = 0;

plugin::Setup& simulator() {
    if (host == nullptr) {
        throw MException("the simulator is used outside a model's functions");
    }
    return *host;
}

/// Calls the user's code. Whatever ends that becomes an exception of the standard library.
template <typename Call>
void enter(plugin::Setup& simulator, Call call) {
    const struct Leave {
        ~Leave() {
            host = nullptr;
            isConstructing = false;
        }
    } leave;
    host = &simulator;
    // exit, abort and assert are declared not to throw, so only a jump gets out of them.
    if (setjmp(escape) != 0) {
        throw std::runtime_error(escapeCause.data());
    }
    try {
        call();
    } catch (const MException& error) {
        throw std::runtime_error("fails: " + error.description());
    } catch (const MException* error) {
        throw std::runtime_error("fails: " + error->description());
    } catch (const std::exception& error) {
        throw std::runtime_error(std::string("fails: ") + error.what());
    } catch (const std::string& text) {
        throw std::runtime_error("fails: " + text);
    } catch (const char* text) {
        throw std::runtime_error(std::string("fails: ") + text);
    }
}

/// Passes what is written to it on to the simulator.
class Printer final : public std::streambuf {
public:
    static void print(const std::string& text) {
        if (host != nullptr) {
            host->print(text.c_str());
        }
    }

private:
    int overflow(int letter) override {
        print(letter == EOF ? "" : std::string(1, static_cast<char>(letter)));
        return 0;
    }
    std::streamsize xsputn(const char* text, std::streamsize size) override {
        print(std::string(text, size));
        return size;
    }
};

[[noreturn]] void leaveUserCode() {
    if (host == nullptr) {
        std::terminate();
    }
    std::longjmp(escape, 1);
}

}  // namespace

/// Presents one component of a user's class to the simulator.
class Adapter final : public plugin::Atomic {
public:
    explicit Adapter(plugin::Setup& services) : services_(services) {}

    static plugin::Atomic* create(plugin::Setup& given, void* maker) {
        auto adapter = std::make_unique<Adapter>(given);
        enter(given, [&] {
            isConstructing = true;
            adapter->model_.reset(reinterpret_cast<Maker>(maker)(given.name()));
        });
#ifdef CDPP_BAGS
        given.afterEachRound([](plugin::Simulator&, void* self) { static_cast<Adapter*>(self)->endRound(); },
                             adapter.get());
#endif
        return adapter.release();
    }

    void init(plugin::Simulator& /*simulator*/) override {
        transition([this] { model_->initFunction(); });
    }

    void output(plugin::Simulator& /*simulator*/) override {
        enter(services_, [&] { model_->outputFunction(::Atomic::OutputMessage(now())); });
    }

#ifdef CDPP_BAGS
    // A class that may have a confluent function takes its transitions at the end of the round.
    void external(plugin::Simulator& /*simulator*/, const char* port, double value) override {
        enter(services_, [&] { inputs_.push_back(messageOf(port, value)); });
    }

    void internal(plugin::Simulator& /*simulator*/) override { hasFired_ = true; }

    void endRound() {
        const std::list<ExternalMessage> inputs = std::exchange(inputs_, {});
        if (!std::exchange(hasFired_, false)) {
            if (!inputs.empty()) {
                model_->nextChange_ = Time::of(services_.timeLeft());
                transition([&] { model_->externalFunction(MessageBag(inputs)); });
            }
        } else if (inputs.empty()) {
            internalTransition([&] { model_->internalFunction(InternalMessage(now())); });
        } else {
            internalTransition([&] { model_->confluentFunction(InternalMessage(now()), MessageBag(inputs)); });
        }
    }

    static void confluence(::Atomic& model, const InternalMessage& message, const MessageBag& messages) {
        model.internalFunction(message);
        model.lastChange_ = message.time();
        model.externalFunction(messages);
    }
#else
    void external(plugin::Simulator& /*simulator*/, const char* port, double value) override {
        model_->nextChange_ = Time::of(services_.timeLeft());
        transition([&] { model_->externalFunction(messageOf(port, value)); });
    }

    void internal(plugin::Simulator& /*simulator*/) override {
        internalTransition([&] { model_->internalFunction(InternalMessage(now())); });
    }
#endif

    static Port& addPort(Model& model, const std::string& name, bool input) {
        if (!isConstructing) {
            throw MException("the port '" + name + "' has to be added in the constructor");
        }
        input ? host->addInput(name.c_str()) : host->addOutput(name.c_str());
        const auto id = static_cast<PortId>(model.inputs_.size() + model.outputs_.size());
        std::list<Port>& ports = input ? model.inputs_ : model.outputs_;
        const auto known = std::find_if(ports.begin(), ports.end(),
                                        [&](const Port& each) { return lowerCase(each.name()) == lowerCase(name); });
        return known != ports.end() ? *known : *ports.emplace(ports.end(), name, id);
    }

private:
    Time now() const { return Time::of(services_.now()); }

    template <typename Call>
    void transition(Call call) {
        enter(services_, call);
        model_->lastChange_ = now();
        const Time& next = model_->nextChange_;
        next.isInfinite() ? services_.passivate() : services_.holdIn(next.exactMilliseconds());
    }

    /// As in CD++, a function that sets no time fires again at once.
    template <typename Call>
    void internalTransition(Call call) {
        transition([&] {
            model_->nextChange_ = followsPublishedRuns() ? Time::Zero : model_->nextChange_;
            call();
        });
    }

    ExternalMessage messageOf(const char* port, double value) const {
        std::size_t count = 0;
        const double* elements = services_.inputTuple(count);
        if (count == 2 && std::isnan(elements[1]) && timeOfOwnValues == services_.now() && value >= 0 &&
            value < static_cast<double>(ownValues.size())) {
            return {now(), model_->port(port), ownValues[static_cast<std::size_t>(value)]};
        }
#if CDPP_VERSION == 4
        const value_ptr content =
            count > 0 ? value_ptr(std::make_shared<Tuple<Real>>(std::vector<Real>(elements, elements + count)))
                      : std::make_shared<Real>(value);
        return {now(), model_->port(port), content};
#else
        return {now(), model_->port(port), value};
#endif
    }

    plugin::Setup& services_;
    std::unique_ptr<::Atomic> model_;
#ifdef CDPP_BAGS
    std::list<ExternalMessage> inputs_;
    bool hasFired_ = false;
#endif
};

bool followsPublishedRuns() {
    return host == nullptr || host->semantics() >= 3;
}

double millisecondsOf(float seconds) {
    if (CDPP_VERSION > 2) {
        return seconds * 1000;
    }
    return host != nullptr ? host->classicMilliseconds(seconds) : seconds * 1000.0;
}

double call(const char* function, double first, double second) {
    return simulator().call(function, first, second);
}

bool hasParameter(const char* key) {
    return simulator().text(key) != nullptr;
}

void addClass(const std::string& name, Maker maker) {
    registry->addClass(name.c_str(), &Adapter::create, reinterpret_cast<void*>(maker),
                       CDPP_VERSION == 2 ? plugin::Origin::ClassicCdpp : plugin::Origin::ParallelCdpp);
}

}  // namespace cdpp

ModelId Model::id() const {
    return cdpp::simulator().number();
}
Model& Model::parent() const {
    static std::map<std::string, Model> parents;
    const std::string name = cdpp::simulator().parentName();
    return parents.emplace(name, Model(name)).first->second;
}
Port& Model::addInputPort(const std::string& name) {
    return cdpp::Adapter::addPort(*this, name, true);
}
Port& Model::addOutputPort(const std::string& name) {
    return cdpp::Adapter::addPort(*this, name, false);
}

Port& Model::port(const std::string& name) {
    for (std::list<Port>* ports : {&inputs_, &outputs_}) {
        for (Port& each : *ports) {
            if (lowerCase(each.name()) == lowerCase(name)) {
                return each;
            }
        }
    }
    throw MException("there is no port '" + name + "'");
}

Model& Model::sendOutput(const Time& time, const Port& port, const AbstractValue& value) {
    if (time != Time::of(cdpp::simulator().now())) {
        cdpp::simulator().warn(
            "gives sendOutput another time than the present, which is ignored; CD++ put that time on the message");
    }
    const std::vector<double> numbers = value.numbers();
    if (value.isTuple()) {
        cdpp::simulator().sendTuple(port.name().c_str(), numbers.data(), numbers.size());
    } else {
        cdpp::simulator().sendOutput(port.name().c_str(), numbers.front());
    }
    return *this;
}

Model& Model::sendOwn(const Time& time, const Port& port, const std::shared_ptr<const BasicMsgValue>& value) {
    if (const auto* real = dynamic_cast<const RealMsgValue*>(value.get())) {
        return sendOutput(time, port, real->carried());
    }
    if (std::exchange(cdpp::timeOfOwnValues, cdpp::simulator().now()) != cdpp::simulator().now()) {
        cdpp::ownValues.clear();
    }
    const std::array<double, 2> ticket{static_cast<double>(cdpp::ownValues.size()), NAN};
    cdpp::ownValues.push_back(value);
    cdpp::simulator().sendTuple(port.name().c_str(), ticket.data(), ticket.size());
    return *this;
}

#ifdef CDPP_BAGS
Model& Atomic::confluentFunction(const InternalMessage& message, const MessageBag& messages) {
    cdpp::Adapter::confluence(*this, message, messages);
    return *this;
}
#endif

long ignuin(long low, long high) {
    const auto count = static_cast<double>(high - low + 1);
    if (!cdpp::simulator().drawsAsClassic()) {
        return low + static_cast<long>(cdpp::call("random") * count);
    }
    return low + static_cast<long>(cdpp::call("ignuin", count));
}

void setall(long first, long second) {
    if (cdpp::host != nullptr) {
        cdpp::host->seedClassic(first, second);
    }
}

MainSimulator& MainSimulator::Instance() {
    static MainSimulator simulator;
    return simulator;
}

bool MainSimulator::existsParameter(const std::string& model, const std::string& key) const {
    return cdpp::simulator().text(key.c_str(), model.c_str()) != nullptr;
}

std::string MainSimulator::getParameter(const std::string& model, const std::string& key) const {
    if (!existsParameter(model, key)) {
        throw IniRequestException("[" + model + "] needs the parameter '" + key + "'");
    }
    return lowerCase(cdpp::simulator().text(key.c_str(), model.c_str()));
}

SingleModelAdm& SingleModelAdm::Instance() {
    static SingleModelAdm admin;
    return admin;
}

TESSERA_PLUGIN(registry) {
    cdpp::registry = &registry;
#if CDPP_VERSION == 4
    register_atomics_on(SingleModelAdm::Instance());
#else
    MainSimulator::Instance().registerNewAtomics();
#endif
}

// The linker sends the user's uses of these names here: chance comes from the run's seed, printing goes through the
// simulator, and ending the program only ends the run. class_builder.cpp lists them too.
// NOLINTBEGIN(bugprone-reserved-identifier)
namespace cdpp {
namespace {
[[gnu::init_priority(101)]] Printer printer;
}
}  // namespace cdpp

extern "C" {
[[gnu::init_priority(102)]] std::ostream __wrap__ZSt4cout(&cdpp::printer);

double __wrap_drand48() {
    if (cdpp::host != nullptr && cdpp::host->drawsAsClassic()) {
        cdpp::host->warn(
            "draws from the C library, whose numbers in CD++ cannot be repeated, so results differ from CD++'s; --seed "
            "ends this warning");
    }
    return cdpp::host != nullptr ? cdpp::host->random() : 0;
}
int __wrap_rand() {
    return static_cast<int>(__wrap_drand48() * (RAND_MAX + 1.0));
}
long __wrap_random() {
    return __wrap_rand();
}
/// std::random_device.
unsigned __wrap__ZNSt13random_device9_M_getvalEv() {
    return static_cast<unsigned>(std::ldexp(__wrap_drand48(), 32));
}

int __wrap_puts(const char* text) {
    cdpp::Printer::print(std::string(text) + '\n');
    return 1;
}
int __wrap_putchar(int letter) {
    cdpp::Printer::print(std::string(1, static_cast<char>(letter)));
    return letter;
}
int __wrap_printf(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char* text = nullptr;
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length >= 0) {
        cdpp::Printer::print(text);
        std::free(text);
    }
    return length;
}

[[noreturn]] void __wrap_exit(int status) {
    std::snprintf(cdpp::escapeCause.data(), cdpp::escapeCause.size(), "calls exit(%d)", status);
    cdpp::leaveUserCode();
}
[[noreturn]] void __wrap_abort() {
    std::snprintf(cdpp::escapeCause.data(), cdpp::escapeCause.size(), "calls abort()");
    cdpp::leaveUserCode();
}
[[noreturn]] void __wrap___assert_fail(const char* condition, const char* file, unsigned line,
                                       const char* /*function*/) {
    std::snprintf(cdpp::escapeCause.data(), cdpp::escapeCause.size(), "fails: the assertion '%s' fails (%s:%u)",
                  condition, file, line);
    cdpp::leaveUserCode();
}
}
// NOLINTEND(bugprone-reserved-identifier)
