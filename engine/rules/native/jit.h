#pragma once

#include <future>
#include <memory>
#include <string>

#include "engine/rules/native/kernel_call.h"

// Turns the code that IrWriter writes into machine code while the program runs, with LLVM.
namespace tessera::rules {

/// Why there can be no native code in this process, or nothing. The first call loads LLVM.
const std::string& whyNoNativeCode();

/// Compiles the function `kernel` of a module for this processor; any thread may. The code lives as long as the
/// pointer. Null if LLVM is not there. Throws logic_error if the text is wrong.
std::shared_ptr<const Kernel> compileKernel(const std::string& module);

/// A call of compileKernel that waits for its turn, or is under way, on the background thread.
struct Compilation {
    std::future<std::shared_ptr<const Kernel>> kernel;
    /// Letting go of this withdraws a compilation that has not begun. Nothing waits for one that has.
    std::shared_ptr<const void> interest;
};

Compilation compileInBackground(std::string module);

/// A kernel that was compiled earlier or, without one, how often its text has been asked for.
struct KeptKernel {
    std::shared_ptr<const Kernel> kernel;
    std::size_t timesAsked = 1;
};

/// This neither compiles nor waits for a compilation.
KeptKernel askForKernel(const std::string& module);

}  // namespace tessera::rules
