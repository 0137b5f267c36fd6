#include "engine/base/system/output_file.h"

#include <cerrno>
#include <fcntl.h>
#include <system_error>
#include <unistd.h>
#include <utility>

#include <fmt/format.h>

namespace tessera {
namespace fs = std::filesystem;

namespace {

/// Returns false only if the disk has failed: some file systems cannot sync, and some files cannot be opened for it.
bool flushToDisk(const fs::path& path) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const int cause = descriptor < 0 || fsync(descriptor) == 0 ? 0 : errno;
    if (descriptor >= 0) {
        ::close(descriptor);
    }
    errno = cause;
    return cause == 0 || cause == EINVAL || cause == ENOTSUP;
}

}  // namespace

bool isSameFile(const fs::path& one, const fs::path& other) {
    std::error_code ignored;
    const auto resolved = [&](const fs::path& path) {
        return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
    };
    if (fs::exists(one, ignored)) {
        return one == other || fs::equivalent(one, other, ignored);
    }
    return !one.empty() && !other.empty() && resolved(one) == resolved(other);
}

bool replaceFile(const fs::path& written, const fs::path& target) {
    return flushToDisk(written) && std::rename(written.c_str(), target.c_str()) == 0 &&
           flushToDisk(target.has_parent_path() ? target.parent_path() : ".");
}

OutputFile::OutputFile(const fs::path& path) : name_(path.string()), target_(path) {
    if (path == "-" || path == "/dev/stdout") {
        name_ = "standard output";
        file_ = stdout;
        return;
    }
    std::error_code ignored;
    const fs::file_status status = fs::status(path, ignored);
    if (fs::is_regular_file(status)) {
        if (access(path.c_str(), W_OK) != 0) {
            fail();
        }
        target_ = fs::canonical(path, ignored);  // A symbolic link stays a link.
    }
    if (!fs::exists(status) || fs::is_regular_file(status)) {
        partial_ = target_.string() + fmt::format(".{}.partial", getpid());
    }
    file_ = std::fopen((partial_.empty() ? target_ : partial_).c_str(), "wb");
    if (file_ == nullptr) {
        fail();
    }
    if (fs::is_regular_file(status)) {
        fs::permissions(partial_, status.permissions(), ignored);
    }
}

OutputFile::~OutputFile() {
    if (file_ != nullptr && file_ != stdout) {
        static_cast<void>(std::fclose(file_));
    }
    if (!partial_.empty()) {
        std::error_code ignored;
        fs::remove(partial_, ignored);
    }
}

void OutputFile::write(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), file_) != text.size()) {
        fail();
    }
}

void OutputFile::publish() {
    if (std::fflush(file_) != 0 || (!partial_.empty() && !replaceFile(partial_, target_))) {
        fail();
    }
    partial_.clear();
}

void OutputFile::close() {
    if (std::FILE* file = std::exchange(file_, nullptr);
        file != nullptr && (file == stdout ? std::fflush(file) : std::fclose(file)) != 0) {
        fail();
    }
}

void OutputFile::commit() {
    close();
    if (!partial_.empty() && !replaceFile(partial_, target_)) {
        fail();
    }
    partial_.clear();
}

void OutputFile::fail() const {
    throw FileError(fmt::format("cannot write {}: {}", name_, std::generic_category().message(errno)));
}

}  // namespace tessera
