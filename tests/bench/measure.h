#pragma once

#include <functional>
#include <string>

#include "engine/model/loading/load_model.h"

namespace tessera::bench {

double secondsOf(const std::function<void()>& work);
/// From now on, nothing is measured twice. That is enough for the checks, but not for the figures.
void measureOnlyOnce();
[[nodiscard]] bool measuresOnce();
/// The least of several measurements, which is the one least disturbed.
double bestOf(int runs, const std::function<double()>& measure);
/// How much more memory a process holds at its peak when it does `work` than when it does nothing.
double peakBytesOf(const std::function<void()>& work);

/// Loads a model from text. `files` are its side files, by name. Throws if it has errors.
std::shared_ptr<const model::Model> loadText(const std::string& text, const language::UnsavedTexts& files = {});

struct CommandCost {
    double seconds = 0;
    double peakBytes = 0;
    /// The command's standard output and standard error.
    std::string printed;
};

/// Runs a program from start to exit. Throws if it fails. With `oneCore`, it has
/// one core for all its threads, the compiler's too.
CommandCost costOf(const std::string& program, const std::string& arguments, bool oneCore = true);

/// The cost of the quickest of several runs.
CommandCost leastCostOf(int runs, const std::function<CommandCost()>& measure);

/// Throws unless a run with the flag -s has printed that its last round was at this time.
void expectLastRound(const CommandCost& run, Time lastRound);
/// The cost of `tessera run`, whose last round must be at `lastRound`. Asking it for more, such as its counts, would
/// slow it.
CommandCost costOfRun(const std::string& arguments, Time lastRound, bool oneCore = true);
/// The shorter of two timings of a run as costOfRun() makes it.
double secondsToRun(const std::string& arguments, Time lastRound, unsigned threads = 1);

}  // namespace tessera::bench
