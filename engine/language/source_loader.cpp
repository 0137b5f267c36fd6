#include "engine/language/source_loader.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "engine/base/system/memory.h"
#include "engine/base/text.h"
#include "engine/language/shipped_files.h"

namespace tessera::language {
namespace fs = std::filesystem;
namespace {

bool exists(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored);
}

fs::path absolutePath(const fs::path& path) {
    std::error_code ignored;
    return fs::absolute(path, ignored).lexically_normal();
}

/// The name in lower case, including the accented letters of Latin-1.
std::string folded(const fs::path& name) {
    std::string text = toLower(name.string());
    for (std::size_t i = 1; i < text.size(); ++i) {
        if (const auto byte = static_cast<unsigned char>(text[i]);
            text[i - 1] == '\xC3' && byte < 0x9F && byte != 0x97) {
            text[i] = static_cast<char>(byte + 0x20);
        }
    }
    return text;
}

/// The entry of `folder` that is called `name` in any letter case; the exact spelling wins.
fs::path entryIgnoringCase(const fs::path& folder, const fs::path& name) {
    if (language::exists(folder / name)) {
        return folder / name;
    }
    fs::path best;
    std::error_code error;
    for (fs::directory_iterator entry(folder.empty() ? "." : folder, error);
         !error && entry != fs::directory_iterator(); entry.increment(error)) {
        const fs::path found = entry->path().filename();
        if (folded(found) == folded(name) && (best.empty() || folder / found > best)) {
            best = folder / found;
        }
    }
    return best;
}

}  // namespace

std::string readBytes(const fs::path& path, std::string& failure) {
    std::ifstream file(path, std::ios::binary);
    std::string bytes;
    constexpr std::size_t blockSize = 1 << 16;
    std::array<char, blockSize> block;
    std::error_code unknown;
    const std::uintmax_t announced = fs::file_size(path, unknown);
    while (file) {
        bytes.append(block.data(), file.read(block.data(), block.size()).gcount());
        const std::uintmax_t size = std::max<std::uintmax_t>(bytes.size(), unknown ? 0 : announced);
        // The raw bytes, the decoded text and the text with its lines are all in memory at once.
        constexpr int memoryPerByte = 4;
        if (const std::string lack = whyNoRoom(memoryPerByte * static_cast<double>(size));
            size > SourceLoader::largestFile || !lack.empty()) {
            failure = size > SourceLoader::largestFile ? "it is larger than 2 GiB" : "it " + lack;
            return {};
        }
    }
    if (!file.is_open() || file.bad()) {
        failure = std::generic_category().message(errno);
    }
    return bytes;
}

DecodedText readText(const fs::path& path, std::string& failure) {
    return decodeText(readBytes(path, failure));
}

SourceLoader::SourceLoader(const fs::path& modelPath, UnsavedTexts unsaved)
    : modelFolder_(modelPath.parent_path()), unsaved_(std::move(unsaved)) {}

template <typename Search>
OpenedFile SourceLoader::request(const std::string& key, Search search) const {
    OpenedFile opened{nullptr, "it is not among the recorded files"};
    if (sealed_ == nullptr) {
        opened = search();
    } else if (const auto kept = sealed_->find(key); kept != sealed_->end()) {
        opened = {kept->second, {}};
    }
    if (collected_ != nullptr && opened.file) {
        collected_->emplace(key, opened.file);
    }
    return opened;
}

OpenedFile SourceLoader::open(const fs::path& path) const {
    return request("path:" + path.string(), [&] {
        const fs::path found = find({}, path.string());
        return read(found.empty() ? path : found, SourceFile::Content::Text);
    });
}

std::shared_ptr<const SourceFile> SourceLoader::openOrReport(const fs::path& path, Diagnostics& diagnostics) const {
    const OpenedFile opened = open(path);
    if (!opened.file) {
        Diagnostic unreadable;
        unreadable.location.file = path.string();
        unreadable.message = "cannot read this file: " + opened.failure;
        diagnostics.add(unreadable);
    }
    return opened.file;
}

SourceFile::Content contentOf(std::string_view request) {
    return request.starts_with("bytes:") || request.starts_with("derived:") ? SourceFile::Content::Bytes
                                                                            : SourceFile::Content::Text;
}

OpenedFile SourceLoader::openSideFile(std::string_view name, SourceFile::Content content) const {
    // A bundle keeps a shipped file too, since a later release may ship another text.
    const OpenedFile shipped = request(std::string("shipped:").append(name), [&] {
        const EmbeddedFile* file = findShippedFile(name);
        return file != nullptr && find(modelFolder_, name).empty()
                   ? OpenedFile{std::make_shared<SourceFile>(std::string(file->name), file->text), {}}
                   : OpenedFile();
    });
    return shipped.file
               ? shipped
               : request(std::string(content == SourceFile::Content::Text ? "side:" : "bytes:").append(name), [&] {
                     const fs::path found = findSideFile(name);
                     return found.empty() ? OpenedFile{nullptr, noSuchSideFile} : read(found, content);
                 });
}

OpenedFile SourceLoader::mapSideFile(std::string_view name) const {
    return request(std::string("bytes:mapped:").append(name), [&] {
        const fs::path found = findSideFile(name);
        try {
            return found.empty() ? OpenedFile{nullptr, noSuchSideFile}
                                 : OpenedFile{SourceFile::mapped(found.string(), found), {}};
        } catch (const FileError& error) {
            return OpenedFile{nullptr, error.what()};
        }
    });
}

std::shared_ptr<const SourceFile> SourceLoader::derive(const std::string& key, const std::string& origin,
                                                       const std::function<std::string()>& make) const {
    const auto compute = [&] { return std::make_shared<SourceFile>(origin, make(), SourceFile::Content::Bytes); };
    const auto kept = request("derived:" + key, [&] { return OpenedFile{compute(), {}}; }).file;
    return kept ? kept : compute();
}

std::shared_ptr<const SourceFile> SourceLoader::recall(const std::string& key) const {
    return request("derived:side:" + key, [] { return OpenedFile(); }).file;
}

void SourceLoader::keep(const std::string& key, const std::string& origin, std::function<std::string()> make) const {
    request("derived:side:" + key, [&] { return OpenedFile{SourceFile::deferred(origin, std::move(make)), {}}; });
}

fs::path SourceLoader::findSideFile(std::string_view name) const {
    // A model that was moved often still names the folder its files were in, so the bare name is the last resort.
    const std::string_view bareName = name.substr(name.find_last_of("/\\") + 1);
    for (const fs::path& found : {find(modelFolder_, name), find({}, name), find(modelFolder_, bareName)}) {
        if (!found.empty()) {
            return found;
        }
    }
    return {};
}

fs::path SourceLoader::find(const fs::path& folder, std::string_view name) const {
    if (name.empty()) {
        return {};
    }
    if (language::exists(folder / name) || unsaved_.contains(absolutePath(folder / name))) {
        return folder / name;
    }
    std::string slashed(name);
    std::ranges::replace(slashed, '\\', '/');
    fs::path found = folder;
    for (const fs::path& part : fs::path(slashed)) {
        found = entryIgnoringCase(found, part);
        if (found.empty()) {
            break;
        }
    }
    return found;
}

const std::string* SourceLoader::unsavedTextOf(const fs::path& path) const {
    const auto unsaved = unsaved_.find(absolutePath(path));
    return unsaved != unsaved_.end() ? &unsaved->second : nullptr;
}

OpenedFile SourceLoader::read(const fs::path& path, SourceFile::Content content) const {
    if (const std::string* unsaved = unsavedTextOf(path)) {
        return {std::make_shared<SourceFile>(path.string(), *unsaved), {}};
    }
    std::string failure;
    if (content == SourceFile::Content::Bytes) {
        const std::string bytes = readBytes(path, failure);
        return {failure.empty() ? std::make_shared<SourceFile>(path.string(), bytes, content) : nullptr, failure};
    }
    const DecodedText decoded = readText(path, failure);
    if (failure.empty() && decoded.text.find('\0') < decoded.text.find_last_not_of('\0')) {
        failure = "it is not a text file";
    }
    if (!failure.empty()) {
        return {nullptr, failure};
    }
    return {std::make_shared<SourceFile>(path.string(), decoded.text.c_str()), {}};
}

}  // namespace tessera::language
