#include "engine/base/system/temporary_folder.h"

#include <sys/stat.h>
#include <unistd.h>

#include <fmt/format.h>

#include "engine/base/system/output_file.h"

namespace tessera {

namespace fs = std::filesystem;

TemporaryFolder::TemporaryFolder() {
    std::error_code error;
    std::string name = fs::temp_directory_path(error) / "tessera-XXXXXX";
    if (error || mkdtemp(name.data()) == nullptr) {
        throw FileError(fmt::format("cannot make the temporary folder {}: {}", name,
                                    error ? error.message() : std::generic_category().message(errno)));
    }
    path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

StagedFiles::StagedFiles(const fs::path& target) : target_(target) {
    std::error_code ignored;
    folder_ = fmt::format("{}.{}.partial", fs::absolute(target, ignored).string(), getpid());
    if (mkdir(folder_.c_str(), S_IRWXU) != 0 && errno != EEXIST) {
        fail();
    }
}

StagedFiles::~StagedFiles() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
}

void StagedFiles::commit(const std::vector<fs::path>& outdated) const {
    std::error_code ignored;
    for (const fs::path& file : outdated) {
        if (!fs::exists(folder_ / file.filename(), ignored) && unlink(file.c_str()) != 0 && errno != ENOENT) {
            fail();
        }
    }
    for (const fs::path& written : std::vector<fs::path>(fs::directory_iterator(folder_, ignored), {})) {
        if (!replaceFile(written, folder_.parent_path() / written.filename())) {
            fail();
        }
    }
}

void StagedFiles::fail() const {
    throw FileError(fmt::format("cannot write {}: {}", target_.string(), std::generic_category().message(errno)));
}

}  // namespace tessera
