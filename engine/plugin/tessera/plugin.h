#pragma once

// The whole of Tessera's plugin interface. A plugin includes this file and links nothing.
//
// Only numbers, C strings and the abstract classes below cross between Tessera and a plugin, so the two need not share
// a standard library. A new version only adds to the end of the classes that Tessera implements, so plugins of every
// earlier version keep loading. Times are in milliseconds, and `?` is NaN.

#include <cstddef>

namespace tessera::plugin {

inline constexpr int interfaceVersion = 3;

/// What an atomic model can ask of the simulation.
class Simulator {
public:
    [[nodiscard]] virtual double now() const = 0;
    /// The time until the next internal transition; infinity if passive.
    [[nodiscard]] virtual double timeLeft() const = 0;
    virtual void holdIn(double milliseconds) = 0;
    virtual void passivate() = 0;
    virtual void sendOutput(const char* port, double value) = 0;
    /// The value of a key of the component's section that holds a number or a time.
    [[nodiscard]] virtual double parameter(const char* key, double fallback) const = 0;
    /// A random number that is uniform between 0 and 1, and fixed by the run's seed.
    virtual double random() = 0;

    // Since version 2.

    /// The words of a key as they are written, with a space between them; null if there is no such key. A null
    /// `section` is the component's own. The text lasts as long as the model.
    [[nodiscard]] virtual const char* text(const char* key, const char* section = nullptr) const = 0;
    /// Sends a tuple. Only a class of Registry::addClass may, since cells that may get tuples are not compiled to
    /// native code.
    virtual void sendTuple(const char* port, const double* elements, std::size_t count) = 0;
    /// Within `external`: the elements of an input that is a tuple, whose first is the `value`. Returns null if the
    /// input is a number.
    [[nodiscard]] virtual const double* inputTuple(std::size_t& count) const = 0;
    /// Calls one of the rules' numeric functions, such as "gcd", or "normal", whose draws the run's seed fixes. Pass 0
    /// for unused arguments.
    virtual double call(const char* function, double first, double second) = 0;
    /// Shows text to the user. `tessera run` prints it, and a replay does not.
    virtual void print(const char* text) = 0;
    /// The component's name, and its number in the message log.
    [[nodiscard]] virtual const char* name() const = 0;
    [[nodiscard]] virtual int number() const = 0;

protected:
    ~Simulator() = default;
};

/// What a component is made with, if it declares its own ports. A component is made once to check the model, and once
/// for each run or replay. Nothing is sent or scheduled yet.
class Setup : public Simulator {
public:
    virtual void addInput(const char* port) = 0;
    virtual void addOutput(const char* port) = 0;

    // Since version 3. These may be called later too, since the Setup lasts as long as its component.

    /// The number of the semantics that the run follows, as in `--semantics`.
    [[nodiscard]] virtual int semantics() const = 0;
    /// The name of the coupled model that the component is in.
    [[nodiscard]] virtual const char* parentName() const = 0;
    /// The whole milliseconds that classic CD++ makes of a number of seconds.
    virtual double classicMilliseconds(double seconds) = 0;
    /// Shows a warning after the component's name. Each text is shown once in a run.
    virtual void warn(const char* text) = 0;
    /// True if the run repeats the draws of classic CD++, and so `call` takes them from RANLIB's stream.
    [[nodiscard]] virtual bool drawsAsClassic() const = 0;
    /// Reseeds RANLIB's stream. If the run does not draw from that stream, this does nothing.
    virtual void seedClassic(long first, long second) = 0;
    /// Has `call(simulator, data)` follow each round in which the component had an internal transition or an input.
    virtual void afterEachRound(void (*call)(Simulator& simulator, void* data), void* data) = 0;

protected:
    ~Setup() = default;
};

/// The simulator that a class was written for. A plugin with classes of CD++ is loaded anew for each run, so that runs
/// share none of its global variables.
// NOLINTNEXTLINE(performance-enum-size)
enum class Origin : int {
    Tessera,
    /// Classic CD++, in which simultaneous events happen one after another.
    ClassicCdpp,
    ParallelCdpp,
};

/// Saves numbers, or loads them.
class State {
public:
    virtual void number(double& value) = 0;

protected:
    ~State() = default;
};

/// A DEVS atomic model. It starts passive. An exception ends the run, with its text as the error.
class Atomic {
public:
    virtual ~Atomic() = default;

    /// Called at time 0.
    virtual void init(Simulator& /*simulator*/) {}
    /// Called for each input. The timer goes on unless this sets it.
    virtual void external(Simulator& /*simulator*/, const char* /*port*/, double /*value*/) {}
    /// Called when the timer fires: first output, then internal. The model is passive unless they set the timer again.
    virtual void output(Simulator& /*simulator*/) {}
    virtual void internal(Simulator& /*simulator*/) {}
    /// Passes every member that changes to `state`, and returns true. A model that does not leaves its runs without
    /// checkpoints, so they are replayed from time 0.
    virtual bool transfer(State& /*state*/) { return false; }
};

/// Where a plugin announces what it has. The strings are copied.
class Registry {
public:
    static constexpr int anyNumber = -1;
    /// A function for rules. It must always give the same result for the same arguments, on any thread.
    using Function = double (*)(const double* arguments, std::size_t count);

    virtual void addFunction(const char* name, int arguments, const char* help, Function function) = 0;
    /// Adds a class of atomic model with fixed ports. Port names are separated by spaces.
    virtual void addAtomic(const char* name, const char* inputs, const char* outputs, Atomic* (*create)()) = 0;

    // Since version 2.

    /// Adds a class whose components declare their own ports. `create` gets `data` back. A class from addAtomic or
    /// addClass takes the place of a built-in one of the same name.
    virtual void addClass(const char* name, Atomic* (*create)(Setup& setup, void* data), void* data, Origin origin) = 0;

protected:
    ~Registry() = default;
};

}  // namespace tessera::plugin

/// Starts the one function of a plugin: `TESSERA_PLUGIN(registry) { registry.addFunction(...); }`
// NOLINTBEGIN(bugprone-macro-parentheses)
#define TESSERA_PLUGIN(registry)                                                   \
    extern "C" __attribute__((visibility("default"))) int tesseraPluginVersion() { \
        return tessera::plugin::interfaceVersion;                                  \
    }                                                                              \
    extern "C" __attribute__((visibility("default"))) void tesseraPluginRegister(tessera::plugin::Registry& registry)
// NOLINTEND(bugprone-macro-parentheses)
