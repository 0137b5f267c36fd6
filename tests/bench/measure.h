#pragma once

#include <functional>
#include <string>

#include "engine/model/loading/load_model.h"

namespace tessera::bench {

double secondsOf(const std::function<void()>& work);
/// The least of several measurements, which is the one least disturbed.
double bestOf(int runs, const std::function<double()>& measure);
/// How much more memory a process holds at its peak when it does `work` than when it does nothing.
double peakBytesOf(const std::function<void()>& work);

/// Loads a model from text. `files` are its side files, by name. Throws if it has errors.
std::shared_ptr<const model::Model> loadText(const std::string& text, const language::UnsavedTexts& files = {});

struct CommandCost {
    double seconds = 0;
    double peakBytes = 0;
};

/// Runs a program from start to exit, with its standard output discarded. Throws if it fails. With `oneCore`, it has
/// one core for all its threads, the compiler's too.
CommandCost costOf(const std::string& program, const std::string& arguments, bool oneCore = true);

/// The least of two times of `tessera run`.
double secondsToRun(const std::string& arguments, unsigned threads = 1);

}  // namespace tessera::bench
