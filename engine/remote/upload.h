#pragma once

#include <filesystem>
#include <fstream>

#include "engine/remote/wire.h"

namespace tessera::remote {

/// Sends a file from the server to the window, in parts small enough for snapshots to pass between them.
class Upload {
public:
    /// The file is unlinked as soon as it is open, so nothing is left of it however the upload ends.
    Upload(std::uint64_t ticket, const std::filesystem::path& path)
        : ticket_(ticket), size_(std::filesystem::file_size(path)), file_(path, std::ios::binary) {
        std::filesystem::remove(path);
    }

    /// The next message of the upload. The last one is a FileEnd.
    Message next() {
        constexpr std::size_t partSize = 1 << 17;
        std::string part(partSize, '\0');
        part.resize(file_.read(part.data(), std::ssize(part)).gcount());
        return part.empty()
                   ? Message{Kind::FileEnd,
                             pack(ticket_, std::string(file_.eof() ? "" : "the host cannot read the recording"))}
                   : Message{Kind::FilePart, pack(ticket_, size_, part)};
    }

private:
    std::uint64_t ticket_;
    std::uint64_t size_;
    std::ifstream file_;
};

}  // namespace tessera::remote
