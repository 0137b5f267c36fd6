#pragma once

#include <future>
#include <memory>
#include <string>

#include "engine/rules/native/kernel_call.h"

// Turns the code that IrWriter writes into machine code while the program runs, with LLVM.
namespace tessera::rules {

/// The reason why this process cannot have native code, or an empty string if it can. The first call loads LLVM.
const std::string& whyNoNativeCode();

/// Compiles the function `kernel` of a module for this processor; any thread may call this. The code lives as long as
/// the pointer. Returns null if LLVM is not there. Throws std::logic_error if the text is wrong.
std::shared_ptr<const Kernel> compileKernel(const std::string& module);

/// A call of compileKernel that waits for its turn, or is under way, on the background thread.
struct Compilation {
    std::future<std::shared_ptr<const Kernel>> kernel;
    /// Releasing this pointer cancels the compilation if it has not begun. Nothing waits for one that has.
    std::shared_ptr<const void> interest;
};

Compilation compileInBackground(std::string module);

/// A kernel that was compiled earlier or, without one, how often its text has been asked for.
struct KeptKernel {
    std::shared_ptr<const Kernel> kernel;
    std::size_t timesAsked = 1;
};

/// Looks for a module among the kernels compiled earlier. It neither compiles nor waits for a compilation.
KeptKernel askForKernel(const std::string& module);

}  // namespace tessera::rules
