#include "engine/cdpp/staging.h"

#include <algorithm>
#include <regex>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/source_loader.h"

namespace tessera::cdpp {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view builtInClasses = "Queue Generator ConstGenerator CPU Transducer Trafico QSS1 QSS2 QSS3 Ggad";

bool isAmong(std::string_view word, std::string_view words) {
    return std::ranges::count(splitWords(words), word) > 0;
}

bool mentions(const std::string& code, std::string_view word) {
    return code.find(word) != std::string::npos;
}

/// The name in a line `#include "name"` or `#include <name>`.
std::optional<std::string_view> includedBy(std::string_view line) {
    line = trim(line);
    const auto open = line.find_first_of("\"<");
    const auto close = line.find_first_of("\">", open + 1);
    const bool includes = line.starts_with('#') && close != std::string_view::npos && open < close &&
                          trim(line.substr(1, open - 1)) == "include";
    return includes ? std::optional(trim(line.substr(open + 1, close - open - 1))) : std::nullopt;
}

std::string lineDirective(const fs::path& file) {
    std::string name;
    for (const char letter : file.string()) {
        name += letter == '\n' ? "\\n" : std::string(letter == '"' || letter == '\\' ? "\\" : "") + letter;
    }
    return "#line 1 \"" + name + "\"\n";
}

}  // namespace

void writeSource(const fs::path& file, std::string_view text) {
    std::error_code ignored;
    fs::create_directories(file.parent_path(), ignored);
    OutputFile out(file);
    out.write(text);
    out.commit();
}

Staging::Staging(const ClassFolder& classes, fs::path folder, std::vector<language::Diagnostic>& warnings)
    : classes_(classes), folder_(std::move(folder)) {
    stageRegistry(warnings);
    std::vector<fs::path> others = classes.sources;
    std::ranges::stable_partition(others, [this](const fs::path& source) {
        return std::ranges::any_of(copies_, [&](const auto& copy) {
            return toLower(copy.first.stem().string()) == toLower(source.stem().string());
        });
    });
    for (const fs::path& source : others) {
        // A source that another file includes is compiled as part of that file.
        if (!copies_.contains(fs::weakly_canonical(source))) {
            sources_.push_back(stage(source));
        }
    }
    // Some projects of version 3 have kept the classic register file.
    version_ = version_ == 2 && namesCollectMessage_ ? 3 : version_;
}

std::vector<std::string> Staging::macros() const {
    std::vector<std::string> macros{fmt::format("CDPP_VERSION={}", version_)};
    macros.insert(macros.end(), namesMessageBag_ && version_ > 2 ? 1 : 0, "CDPP_BAGS=1");
    static const std::regex phases(R"(\benum\s{1,99}(class\s{1,99})?(Atomic)?State\s{0,99}\{([\w\s,]{1,999})\})");
    const fs::path own = language::SourceLoader(classes_.folder / "model.ma").findSideFile("./atomic.h");
    std::error_code ignored;
    const std::string code = fs::is_regular_file(own, ignored) ? withoutComments(readSource(own)) : "";
    if (std::smatch found; std::regex_search(code, found, phases)) {
        const std::string list = found[3];
        macros.emplace_back("CDPP_MORE_PHASES=");
        for (const std::string_view phase : splitWords(list, ",")) {
            macros.back() += phase == "active" || phase == "passive" ? "" : fmt::format(",{}", phase);
        }
    }
    return macros;
}

void Staging::returnCopyAt(const language::Location& place) const {
    static const std::regex statement(R"(\breturn\b(?! cdpp::lasting)([^;]{1,200});)");
    changeLine(place, [](const std::string& line) {
        return std::regex_replace(line, statement, "return cdpp::lasting($1);");
    });
}

void Staging::compareWithNullAt(const language::Location& place) const {
    static const std::regex comparison(R"(^([<>]=?)\s{0,99}(0|NULL)\b)");
    changeLine(place, [&](const std::string& line) {
        const std::size_t at = std::min(line.find_first_of("<>", place.column - 1), line.size());
        return line.substr(0, at) + std::regex_replace(line.substr(at), comparison, "$1 (void*)0");
    });
}

void Staging::changeLine(const language::Location& place,
                         const std::function<std::string(const std::string&)>& change) const {
    const auto copy = copies_.find(fs::weakly_canonical(place.file));
    if (copy == copies_.end()) {
        return;
    }
    std::string text = readSource(copy->second);
    // The copy has one line before the original's first.
    if (const auto lines = split(text, '\n'); place.line < std::ssize(lines)) {
        const std::string line(lines[place.line]);
        text.replace(lines[place.line].data() - text.data(), line.size(), change(line));
    }
    writeSource(copy->second, text);
}

fs::path Staging::stage(const fs::path& file) {
    const fs::path copy = folder_ / fmt::format("{}.cpp", copies_.size());
    const auto [entry, added] = copies_.try_emplace(fs::weakly_canonical(file), copy);
    if (added) {
        writeSource(copy, rewrite(file, readSource(file), false));
    }
    return entry->second;
}

std::string Staging::rewrite(const fs::path& file, const std::string& text, bool registry) {
    const std::string code = withoutComments(text);
    // A leftover file may be for another version of CD++, so only the files that the register file includes count.
    namesCollectMessage_ = namesCollectMessage_ || (sources_.empty() && mentions(code, "CollectMessage"));
    namesMessageBag_ = namesMessageBag_ || mentions(code, "MessageBag");
    const auto words = splitWords(code, ":{");
    for (std::size_t i = 0; i + 1 < words.size(); ++i) {
        if (words[i] == "class" || words[i] == "struct") {
            declared_.emplace(words[i + 1]);
        }
    }
    // The compiler gets no comments, since one may begin or end on the line of an include.
    std::string copy = lineDirective(file);
    for (const std::string_view line : split(code, '\n')) {
        const auto name = includedBy(line);
        copy += name ? includeFor(file, std::string(*name), registry) : std::string(line);
        copy += '\n';
    }
    return copy;
}

/// True for a copy of the header of one of CD++'s own models, whose functions no file here defines.
bool Staging::lacksItsSource(const fs::path& header) const {
    const std::vector<std::string> names = atomicClassesIn(withoutComments(readSource(header)));
    if (names.size() != 1 || !isAmong(names[0], builtInClasses)) {
        return false;
    }
    const std::regex definition("(" + names[0] +
                                R"(\s{0,9}::\s{0,9}initFunction|\binitFunction\s{0,9}\([^)]{0,9}\)[\s\w]{0,20}\{))");
    const auto defines = [&](const fs::path& file) {
        return std::regex_search(withoutComments(readSource(file)), definition);
    };
    const std::string qualified = names[0] + "::";
    return !defines(header) && std::ranges::none_of(classes_.sources, [&](const fs::path& source) {
        return mentions(readSource(source), qualified) && defines(source);
    });
}

std::string Staging::includeFor(const fs::path& file, std::string name, bool registry) {
    std::ranges::replace(name, '\\', '/');
    const fs::path bare = toLower(fs::path(name).filename().string());
    if (bare.has_extension() && isPartOfCdpp(bare)) {
        return bare.stem() == "realfunc" ? "#include <cdpp_functions.h>" : "";
    }
    for (const fs::path& beside : {file, classes_.folder / "model.ma"}) {
        const fs::path found = language::SourceLoader(beside).findSideFile(name);
        if (std::error_code ignored; bare.has_extension() && fs::is_regular_file(found, ignored)) {
            return registry && lacksItsSource(found) ? ""
                                                     : fmt::format("#include \"{}\"", stage(found).filename().string());
        }
    }
    // A project in several folders had them all on its compiler's include path.
    if (const auto header = std::ranges::find(classes_.headers, bare.string(),
                                              [](const fs::path& each) { return toLower(each.filename().string()); });
        header != classes_.headers.end()) {
        return fmt::format("#include \"{}\"", stage(*header).filename().string());
    }
    const std::string stem = bare.stem().string();
    if (registry && bare.extension() == ".h") {
        // The register file's other includes are for CD++'s own models, or for classes that the user has removed.
        return {};
    }
    // These names of CD++'s other headers are common enough that a project may have its own file of one.
    if (bare.has_extension() &&
        isAmong(stem,
                "conio windows queue generat constgenerat cpu transduc trafico basicstate cellpos coupled evaldeb "
                "event impresion loader log msgadm ntupla pprocadm pprocess prnutil")) {
        return {};
    }
    if (isAmong(stem,
                "iostream fstream sstream strstream iomanip list vector map set deque stack algorithm iterator new")) {
        return "#include <" + stem + '>';
    }
    return "#include <" + (name.find(':') != std::string::npos ? bare.string() : toLower(name)) + '>';
}

std::string Staging::inventRegistry() const {
    std::string includes;
    std::string calls;
    bool parallel = false;
    bool tuples = false;
    bool states = false;
    for (const auto* files : {&classes_.headers, &classes_.sources}) {
        for (const fs::path& file : *files) {
            const std::string code = withoutComments(readSource(file));
            parallel = parallel || mentions(code, "CollectMessage");
            tuples = tuples || mentions(code, "AtomicState::") || mentions(code, "from_value");
            states = states || mentions(code, "allocateState");
            const std::vector<std::string> names = atomicClassesIn(code);
            includes += names.empty() ? "" : fmt::format("#include \"{}\"\n", file.filename().string());
            for (const std::string& name : names) {
                calls +=
                    fmt::format("ModelAdmin::Instance().registerAtomic(NewAtomicFunction<{0}>(), \"{0}\");\n", name);
            }
        }
    }
    return fmt::format("{}void {} {{\n{}}}\n", includes,
                       tuples && !states ? "register_atomics_on(ParallelModelAdmin&)"
                       : parallel        ? "ParallelMainSimulator::registerNewAtomics()"
                                         : "MainSimulator::registerNewAtomics()",
                       calls);
}

void Staging::stageRegistry(std::vector<language::Diagnostic>& warnings) {
    const fs::path file = classes_.registry.empty() ? classes_.folder / "register.cpp" : classes_.registry;
    const std::string text = classes_.registry.empty() ? inventRegistry() : readSource(file);
    const language::SourceFile code(file.string(), withoutComments(text));
    version_ = mentions(std::string(code.text()), "register_atomics_on")     ? 4
               : mentions(std::string(code.text()), "ParallelMainSimulator") ? 3
                                                                             : 2;
    const std::string copy = rewrite(file, text, true);
    std::set<std::string> absent;
    const auto words = splitWords(code.text(), "<>()");
    for (std::size_t i = 0; i + 1 < words.size(); ++i) {
        const std::string name(words[i + 1]);
        if (words[i] != "NewAtomicFunction") {
            continue;
        }
        if (declared_.contains(name) || name.find_first_of(":{") != std::string::npos) {
            registered_.push_back(name);
        } else if (absent.insert(name).second && !isAmong(name, builtInClasses)) {
            warnings.push_back(code.warning(words[i + 1], "no header here declares " + name + ", so it is left out"));
        }
    }
    std::string standIns;
    for (const std::string& name : absent) {
        standIns += "struct " + name + " : cdpp::Absent {};\n";
    }
    writeSource(sources_.emplace_back(folder_ / "register.cpp"), standIns + copy);
}

}  // namespace tessera::cdpp
