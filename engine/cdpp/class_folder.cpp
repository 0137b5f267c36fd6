#include "engine/cdpp/class_folder.h"

#include <algorithm>
#include <regex>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/system/output_file.h"
#include "engine/base/text.h"
#include "engine/base/text_encoding.h"
#include "engine/language/source_loader.h"

namespace tessera::cdpp {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> entriesOf(const fs::path& folder) {
    std::error_code ignored;
    std::vector<fs::path> entries(fs::directory_iterator(folder, ignored), {});
    std::erase_if(entries, [](const fs::path& path) { return path.filename().string().starts_with('.'); });
    std::ranges::sort(entries);
    return entries;
}

bool endsIn(const fs::path& file, std::initializer_list<std::string_view> endings) {
    std::error_code ignored;
    return std::ranges::count(endings, toLower(file.extension().string())) > 0 && fs::is_regular_file(file, ignored);
}

ClassFolder sourcesIn(const fs::path& folder) {
    static const std::regex mainProgram(R"(\b(int|void)\s{1,9}main\s{0,9}\()");
    ClassFolder found{folder};
    for (const fs::path& file : entriesOf(folder)) {
        const bool header = endsIn(file, {".h", ".hpp", ".hh"});
        if ((!header && !endsIn(file, {".cpp", ".cc", ".cxx"})) || isPartOfCdpp(file)) {
            continue;
        }
        const std::string code = withoutComments(readSource(file));
        std::ranges::move(atomicClassesIn(code), std::back_inserter(found.names));
        if (header) {
            found.headers.push_back(file);
        } else if (code.find("registerNewAtomics") != std::string::npos ||
                   code.find("register_atomics_on") != std::string::npos) {
            // If there are several register files, such as register.cpp and register_old.cpp, the shortest name wins.
            const bool plainer = found.registry.empty() || file.string().size() < found.registry.string().size();
            found.registry = plainer ? file : found.registry;
        } else if (!std::regex_search(code, mainProgram)) {
            found.sources.push_back(file);
        }
    }
    return found;
}

void addFoldersBelow(const fs::path& folder, int levels, std::vector<ClassFolder>& all) {
    for (const fs::path& entry : levels > 0 ? entriesOf(folder) : std::vector<fs::path>()) {
        if (std::error_code ignored; fs::is_directory(entry, ignored)) {
            all.push_back(sourcesIn(entry));
            addFoldersBelow(entry, levels - 1, all);
        }
    }
}

/// One set of classes from a folder and those below it, if they have one register file that names classes in others.
std::optional<ClassFolder> gathered(const ClassFolder& top, int levels) {
    std::vector<ClassFolder> all{top};
    addFoldersBelow(top.folder, levels, all);
    const auto others =
        std::ranges::stable_partition(all, [](const ClassFolder& each) { return !each.registry.empty(); });
    if (others.begin() != all.begin() + 1) {
        return std::nullopt;
    }
    ClassFolder whole = all[0];
    whole.folder = top.folder;
    const std::string registry = withoutComments(readSource(whole.registry));
    const auto words = splitWords(registry, "<>()");
    bool isNeeded = false;
    for (const ClassFolder& other : others) {
        // A folder that repeats a class is likely an older copy.
        if (std::ranges::find_first_of(other.names, whole.names) == other.names.end()) {
            isNeeded = isNeeded || std::ranges::find_first_of(other.names, words) != other.names.end();
            std::ranges::copy(other.names, std::back_inserter(whole.names));
            std::ranges::copy(other.sources, std::back_inserter(whole.sources));
            std::ranges::copy(other.headers, std::back_inserter(whole.headers));
        }
    }
    return isNeeded ? std::optional(whole) : std::nullopt;
}

std::optional<ClassFolder> classesIn(const fs::path& folder) {
    const ClassFolder found = sourcesIn(folder);
    return !found.names.empty() || !found.registry.empty() ? std::optional(found) : std::nullopt;
}

std::vector<ClassFolder> classesBelow(const fs::path& folder, int levels) {
    std::vector<ClassFolder> found;
    for (const fs::path& entry : levels > 0 ? entriesOf(folder) : std::vector<fs::path>()) {
        if (std::error_code ignored; !fs::is_directory(entry, ignored)) {
            continue;
        }
        if (auto classes = classesIn(entry)) {
            found.push_back(std::move(*classes));
        } else {
            std::ranges::move(classesBelow(entry, levels - 1), std::back_inserter(found));
        }
    }
    return found;
}

}  // namespace

bool ClassFolder::isNewerThan(const fs::path& plugin) const {
    std::error_code missing;
    const auto built = fs::last_write_time(plugin, missing);
    const auto newer = [&](const fs::path& file) {
        std::error_code ignored;
        return fs::last_write_time(file, ignored) > built;
    };
    return missing || newer(registry) || std::ranges::any_of(sources, newer) || std::ranges::any_of(headers, newer);
}

ClassFolder findClasses(const fs::path& folder) {
    constexpr int deepestFolder = 3;
    if (std::error_code ignored; !fs::is_directory(folder, ignored)) {
        throw FileError(folder.string() + ": this is not a folder");
    }
    if (auto classes = gathered(sourcesIn(folder), deepestFolder)) {
        return *classes;
    }
    if (auto classes = classesIn(folder)) {
        return *classes;
    }
    const std::vector<ClassFolder> below = classesBelow(folder, deepestFolder);
    if (below.size() == 1) {
        return below.front();
    }
    std::vector<std::string> names;
    std::ranges::transform(below, std::back_inserter(names),
                           [](const ClassFolder& each) { return each.folder.string(); });
    throw FileError(below.empty()
                        ? folder.string() + ": there is no register.cpp here, and no class derived from Atomic"
                        : fmt::format("{}: several folders have classes, so name one of them: {}", folder.string(),
                                      fmt::join(names, ", ")));
}

std::optional<ClassFolder> findClassesBeside(const fs::path& model) try {
    const fs::path folder = fs::absolute(model).parent_path();
    if (auto classes = gathered(sourcesIn(folder), 2)) {
        return classes;
    }
    if (auto classes = classesIn(folder)) {
        return classes;
    }
    const std::vector<ClassFolder> below = classesBelow(folder, 1);
    return below.size() == 1 ? below.front() : classesIn(folder.parent_path());
} catch (const FileError&) {
    return std::nullopt;
}

bool isPartOfCdpp(const fs::path& file) {
    static const auto names = splitWords(
        "atomic atomicstate distri except ini mainsimu mathincl message model modeladm modelid modelstate msgbag "
        "netload parsimu "
        "pmodeladm port portlist process procadm randlib real realfunc realprec root stdaload strutil tbool time "
        "tuple_value value vtime");
    const std::string name = toLower(file.filename().string());
    return name == "register.h" || name.starts_with("ggad") ||
           std::ranges::count(names, toLower(file.stem().string())) > 0;
}

std::string readSource(const fs::path& file) {
    std::string failure;
    const DecodedText decoded = language::readText(file, failure);
    if (!failure.empty()) {
        throw FileError(fmt::format("cannot read {}: {}", file.string(), failure));
    }
    return plainText(decoded.text);
}

std::string withoutComments(std::string text) {
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::string_view rest = std::string_view(text).substr(at);
        if (rest.starts_with("//") || rest.starts_with("/*")) {
            const std::size_t end = rest[1] == '/' ? rest.find('\n') : rest.find("*/", 2);
            const std::size_t length = end == std::string_view::npos ? rest.size() : end + (rest[1] == '/' ? 0 : 2);
            std::ranges::replace_if(std::span(text).subspan(at, length), [](char c) { return c != '\n'; }, ' ');
        } else if (const char mark = rest[0]; mark == '"' || mark == '\'') {
            for (++at; at < text.size() && text[at] != mark && text[at] != '\n'; ++at) {
                at += text[at] == '\\' ? 1 : 0;
            }
        }
    }
    return text;
}

std::vector<std::string> atomicClassesIn(const std::string& code) {
    const auto words = splitWords(code, ":{");
    std::vector<std::string> classes;
    for (std::size_t i = 0; i + 3 < words.size(); ++i) {
        if (words[i] == "class" && words[i + 2] == "public" && words[i + 3] == "Atomic") {
            classes.emplace_back(words[i + 1]);
        }
    }
    return classes;
}

}  // namespace tessera::cdpp
