#include "engine/base/system/file_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fmt/format.h>

#include "engine/base/system/output_file.h"

namespace tessera {

FileLock::FileLock(const std::filesystem::path& path) {
    std::error_code ignored;
    lockPath_ = weakly_canonical(absolute(path, ignored), ignored).string() + ".lock";
    constexpr mode_t forEveryone = 0666;
    // A writer that ends removes the lock file, and may do so between our opening it and our locking it.
    for (struct stat status{}; status.st_nlink == 0;) {
        if (descriptor_ >= 0) {
            close(descriptor_);
        }
        descriptor_ = open(lockPath_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, forEveryone);
        if (descriptor_ < 0) {
            throw FileError(fmt::format("cannot write {}: {}", path.string(), std::generic_category().message(errno)));
        }
        // Any other failure means that the file system has no locks, which should not keep a run from being saved.
        if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            close(descriptor_);
            throw FileError(fmt::format("another run is writing {}; wait until it has ended, or choose another name",
                                        path.string()));
        }
        if (fstat(descriptor_, &status) != 0) {
            break;
        }
    }
}

FileLock::~FileLock() {
    // A file that holds something is the user's own, and only happens to have this name.
    if (struct stat status{}; fstat(descriptor_, &status) == 0 && status.st_size == 0) {
        unlink(lockPath_.c_str());
    }
    close(descriptor_);
}

}  // namespace tessera
