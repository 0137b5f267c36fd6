#include "engine/base/system/mapped_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <system_error>
#include <unistd.h>

#include "engine/base/system/output_file.h"

namespace tessera {

MappedFile::MappedFile(const std::filesystem::path& path) : path_(absolute(path)) {
    const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    const bool isOpen = file >= 0 && fstat(file, &status_) == 0;
    if (isOpen && S_ISREG(status_.st_mode) && status_.st_size > 0) {
        start_ = mmap(nullptr, static_cast<std::size_t>(status_.st_size), PROT_READ, MAP_SHARED, file, 0);
    }
    const int cause = errno;
    if (file >= 0) {
        close(file);
    }
    if (!isOpen || start_ == MAP_FAILED) {
        throw FileError(std::generic_category().message(cause));
    }
    if (!S_ISREG(status_.st_mode)) {
        throw FileError("it is not a file");
    }
}

MappedFile::~MappedFile() {
    if (start_ != nullptr) {
        munmap(start_, static_cast<std::size_t>(status_.st_size));
    }
}

std::string_view MappedFile::bytes() const {
    // A file that has been removed or replaced lives on in the mapping.
    if (struct stat now{}; stat(path_.c_str(), &now) == 0 && now.st_ino == status_.st_ino &&
                           now.st_dev == status_.st_dev &&
                           (now.st_size != status_.st_size || now.st_mtim.tv_sec != status_.st_mtim.tv_sec ||
                            now.st_mtim.tv_nsec != status_.st_mtim.tv_nsec)) {
        throw FileError(path_.filename().string() + " has changed since the model was loaded; load the model again");
    }
    const auto size = static_cast<std::size_t>(status_.st_size);
    if (start_ != nullptr) {
        madvise(start_, size, MADV_DONTNEED);
    }
    return {static_cast<const char*>(start_), size};
}

}  // namespace tessera
