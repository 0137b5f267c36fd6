#include "engine/analysis/landscapes/model_folder.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/base/text.h"
#include "engine/formats/maps/raster_reader.h"
#include "engine/language/modules/module_reader.h"
#include "engine/model/supplies/raster_steps.h"

namespace tessera::analysis {

namespace fs = std::filesystem;

namespace {

/// The file of that name in any letter case, or nothing.
fs::path fileLike(const fs::path& path) {
    const fs::path found = language::SourceLoader(path).findSideFile(path.filename().string());
    std::error_code ignored;
    return fs::is_regular_file(found, ignored) &&
                   isSameFile(fs::absolute(found).parent_path(), fs::absolute(path).parent_path())
               ? found
               : fs::path();
}

/// True for a relative path that does not leave its folder.
bool staysInFolder(const fs::path& name) {
    return name.is_relative() && std::ranges::count(name, fs::path("..")) == 0;
}

/// A list of new files and folders. Its destructor removes them, the last first, unless the list has been cleared.
struct MadeFiles : std::vector<fs::path> {
    MadeFiles() = default;
    MadeFiles(const MadeFiles&) = delete;
    MadeFiles& operator=(const MadeFiles&) = delete;
    ~MadeFiles() {
        for (std::error_code ignored; !empty(); pop_back()) {
            fs::remove(back(), ignored);
        }
    }

    void makeFolder(const fs::path& folder) {
        fs::path above;
        for (const fs::path& step : folder) {
            above /= step;
            if (std::error_code error; fs::create_directory(above, error)) {
                push_back(above);
            } else if (std::error_code ignored; !fs::is_directory(above, ignored)) {
                throw FileError(fmt::format("cannot make {}: {}", folder.string(), error.message()));
            }
        }
    }
};

}  // namespace

bool ModelFolder::link(const fs::path& file, const fs::path& name) {
    const fs::path found = fileLike(file);
    if (!found.empty() && origins_.emplace(name.string(), file.string()).second) {
        fs::create_directories((path() / name).parent_path());
        fs::create_symlink(fs::absolute(found), path() / name);
    }
    return !found.empty();
}

void ModelFolder::takeWithCompanions(const fs::path& file, const fs::path& name) {
    if (!link(file, name)) {
        throw FileError(fmt::format("cannot read {}: there is no such file", file.string()));
    }
    const std::string ending = toLower(file.extension().string());
    const std::vector<std::string> suffixes = ending == ".shp"
                                                  ? std::vector<std::string>{".shx", ".dbf", ".prj", ".cpg"}
                                                  : formats::companionSuffixes(ending);
    for (const std::string& suffix : suffixes) {
        link(fs::path(file).replace_extension() += suffix, fs::path(name).replace_extension() += suffix);
    }
}

std::string ModelFolder::take(const language::DataSource& source, const std::string& wanted) {
    const fs::path file = source.file;
    for (const auto& [name, origin] : origins_) {
        if (isSameFile(origin, file)) {
            return name;
        }
    }
    // An option that is repeated has several files.
    std::string stem = wanted;
    for (int count = 2; !takenStems_.insert(stem).second; ++count) {
        stem = fmt::format("{}{}", wanted, count);
    }
    const std::string ending = toLower(file.extension().string());
    const std::string name = source.isList ? fmt::format("{0}/{0}{1}", stem, ending)
                             : ending == ".lcp" && !origins_.contains("landscape.lcp")
                                 ? "landscape.lcp"
                                 : stem + (ending.empty() ? ".csv" : ending);
    takeWithCompanions(file, name);
    if (source.isList) {
        language::Diagnostics unread;
        const formats::CsvTable table(language::SourceLoader({}).open(file).file, unread);
        const formats::CsvTable::Column* rasters = model::columnOfRasters(table);
        for (const std::string_view field :
             rasters != nullptr ? std::span(rasters->fields) : std::span<const std::string_view>()) {
            if (!staysInFolder(field)) {
                table.refuse(field, "to be copied with their list, rasters have to lie in its folder or below that");
            }
            takeWithCompanions(file.parent_path() / field, fs::path(stem) / field);
        }
    }
    return name;
}

void ModelFolder::takeModule(const fs::path& module) {
    std::vector<fs::path> waiting{module.filename()};
    link(module, module.filename());
    for (std::size_t next = 0; next < waiting.size(); ++next) {
        std::string failure;
        const std::string text = language::readText(module.parent_path() / waiting[next], failure).text;
        for (const std::string_view word : splitWords(text, " \t\r\n:()")) {
            for (const std::string& name : {std::string(word), language::fileOfModule(word)}) {
                if (staysInFolder(name) && !origins_.contains(name) && !fileLike(module.parent_path() / name).empty()) {
                    takeWithCompanions(module.parent_path() / name, name);
                    waiting.insert(waiting.end(), name.ends_with(language::moduleEnding) ? 1 : 0, name);
                }
            }
        }
    }
}

void ModelFolder::write(const std::string& name, std::string_view text) {
    // A module's own file of that name stays as it is.
    if (!origins_.contains(name)) {
        OutputFile file(path() / name);
        file.write(text);
        file.commit();
    }
}

std::string ModelFolder::inUsersNames(std::string_view text) const {
    const std::string folder = path().string() + '/';
    std::string result;
    while (!text.empty()) {
        text.remove_prefix(text.starts_with(folder) ? folder.size() : 0);
        const bool startsWord =
            result.empty() || std::string_view(" '\"(").find(result.back()) != std::string_view::npos;
        // If two names both match, the longer one comes later in the map, so search backwards.
        const auto named = std::find_if(origins_.rbegin(), origins_.rend(), [&](const auto& origin) {
            return startsWord && text.starts_with(origin.first);
        });
        result += named != origins_.rend() ? named->second : text.substr(0, 1);
        text.remove_prefix(named != origins_.rend() ? named->first.size() : std::min<std::size_t>(1, text.size()));
    }
    return result;
}

void ModelFolder::copyTo(const fs::path& folder) const {
    MadeFiles made;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path())) {
        const fs::path target = folder / entry.path().lexically_relative(path());
        std::error_code error;
        if (entry.is_directory() || isSameFile(entry, target)) {
            continue;
        }
        if (fs::exists(target, error)) {
            if (std::string failure; language::readBytes(target, failure) != language::readBytes(entry, failure)) {
                throw FileError(target.string() + " exists already, and is another file; name another folder");
            }
            continue;
        }
        made.makeFolder(target.parent_path());
        made.push_back(target);
        if (!fs::copy_file(entry, target, error)) {
            throw FileError(fmt::format("cannot write {}: {}", target.string(), error.message()));
        }
        fs::permissions(target, fs::perms::owner_write, fs::perm_options::add, error);
    }
    made.clear();
}

}  // namespace tessera::analysis
