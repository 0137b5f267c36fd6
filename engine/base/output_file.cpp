#include "engine/base/output_file.h"

#include <cerrno>
#include <system_error>
#include <unistd.h>
#include <utility>

#include <fmt/format.h>

namespace tessera {
namespace fs = std::filesystem;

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
        target_ = fs::canonical(path, ignored);  // A symbolic link stays one.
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
    if (std::fflush(file_) != 0 || (!partial_.empty() && std::rename(partial_.c_str(), target_.c_str()) != 0)) {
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
    if (!partial_.empty() && std::rename(partial_.c_str(), target_.c_str()) != 0) {
        fail();
    }
    partial_.clear();
}

void OutputFile::fail() const {
    throw FileError(fmt::format("cannot write {}: {}", name_, std::generic_category().message(errno)));
}

}  // namespace tessera
