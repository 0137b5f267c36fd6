#pragma once

// The whole of Tessera's plugin interface. A plugin includes this file and links nothing.
//
// Only numbers, C strings and the abstract classes below cross between Tessera and a plugin, so the two need not share
// a standard library. The classes never change within a version. Times are in milliseconds, and `?` is NaN.

#include <cstddef>

namespace tessera::plugin {

inline constexpr int interfaceVersion = 1;

/// What an atomic model can ask of the simulation.
class Simulator {
public:
    [[nodiscard]] virtual double now() const = 0;
    /// The time until the next internal transition; infinity if passive.
    [[nodiscard]] virtual double timeLeft() const = 0;
    virtual void holdIn(double milliseconds) = 0;
    virtual void passivate() = 0;
    virtual void sendOutput(const char* port, double value) = 0;
    /// A key of the component's section, which holds a number or a time.
    [[nodiscard]] virtual double parameter(const char* key, double fallback) const = 0;
    /// Uniform between 0 and 1, and fixed by the run's seed.
    virtual double random() = 0;

protected:
    ~Simulator() = default;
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

    /// At time 0.
    virtual void init(Simulator& /*simulator*/) {}
    /// For each input. The timer goes on unless this sets it.
    virtual void external(Simulator& /*simulator*/, const char* /*port*/, double /*value*/) {}
    /// When the timer fires: first output, then internal. The model is passive unless they set the timer again.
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
    /// The same arguments always give the same result, on any thread.
    using Function = double (*)(const double* arguments, std::size_t count);

    virtual void addFunction(const char* name, int arguments, const char* help, Function function) = 0;
    /// Port names are separated by spaces.
    virtual void addAtomic(const char* name, const char* inputs, const char* outputs, Atomic* (*create)()) = 0;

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
