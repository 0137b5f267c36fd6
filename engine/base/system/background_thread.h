#pragma once

#include <functional>
#include <memory>

#include "engine/base/system/shared_library.h"

// One thread for long calls into a library that cannot be told to stop. Nothing has to wait for that thread, not even
// the end of the program.
namespace tessera::background {

/// Queues `work` behind the work that was posted earlier. It is skipped if `wanted` has expired by its turn. `work`
/// must not throw.
void post(std::weak_ptr<const void> wanted, std::function<void()> work);

/// A program that exits destroys the global objects of its libraries, which the thread may be using. After this call,
/// an exit first halts the thread, at a point within `library` so that it holds no lock of the C library. An exit from
/// another thread than the main one halts it only before the objects that exist by now are destroyed, so call it again
/// when work that has been under way is abandoned.
void haltAtExit(const SharedLibrary& library);

}  // namespace tessera::background
