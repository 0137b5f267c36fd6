#pragma once

#include <functional>
#include <stdexcept>

// Keeps a mistake in a user's native code from ending the program, and the window's unsaved work with it.
namespace tessera {

/// Thrown when guarded code causes a processor fault. Whatever that code was working on must not be used again, or
/// destroyed.
class Crash : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Calls `work`, and throws Crash if that follows a bad pointer, overflows its stack or divides an integer by zero.
void guardAgainstCrash(const std::function<void()>& work);

}  // namespace tessera
