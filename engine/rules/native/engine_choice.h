#pragma once

#include <cstdint>

// The choice between interpreting rules and compiling them to machine code.
namespace tessera::rules {

/// All engines give the same results. Automatic starts in the interpreter, and turns to native code once a run has gone
/// on long enough to pay for compiling. Native compiles at once, and waits for the code.
enum class Engine : std::uint8_t { Automatic, Interpreter, Native };

}  // namespace tessera::rules
