// What was written or stored with the second release keeps working. tests/fixtures/release-2 is as that release left
// it, and its script `record` describes the files of values.
#include <tessera/tessera.h>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/recording/saved/database.h"
#include "engine/recording/saved/saved_run.h"
#include "tests/support/catch.h"
#include "tests/support/installation.h"

namespace tessera::test {

namespace {

std::string ofSecondRelease(const std::string& name) {
    return "'" + projectFile("tests/fixtures/release-2/" + name).string() + "'";
}

/// A file of what the release showed: perhaps the options of a run, then what `tessera extract` gave.
struct Shown {
    struct Table {
        std::string port;
        std::string time;
        std::string text;
    };

    explicit Shown(const std::string& file) {
        const std::vector<std::string_view> parts = split(file, '$');
        options = trim(parts.at(0));
        for (const std::string_view part : std::span(parts).subspan(1)) {
            const std::vector<std::string_view> words = splitWords(part.substr(0, part.find('\n')));
            tables.push_back(
                {std::string(words.at(1)), std::string(words.at(3)), std::string(trim(part.substr(part.find('\n'))))});
        }
    }

    std::string options;
    std::vector<Table> tables;
};

/// The cells of a table's only row, in their shortest exact form.
std::string cellsOf(const Shown::Table& table) {
    const std::vector<std::string_view> fields = split(std::string_view(table.text).substr(table.text.find('\n')), ',');
    std::string cells;
    for (const std::string_view field : std::span(fields).subspan(2)) {
        cells += field.empty() ? "? " : fmt::format("{} ", std::strtod(std::string(field).c_str(), nullptr));
    }
    return cells;
}

/// The command line gives the first table. The rest are read in one replay, which is far quicker.
void checkShows(Scratch& scratch, const std::string& file, const Shown& shown) {
    const Shown::Table& first = shown.tables.at(0);
    const ProgramResult extracted =
        scratch.shell(fmt::format("tessera extract {} --port {} --at {}", file, first.port, first.time));
    CHECK(extracted.out == first.text + '\n');
    CHECK(extracted.err.empty());
    tessera::Run run = tessera::Run::open(scratch / file);
    for (const Shown::Table& table : shown.tables) {
        INFO(table.port << " at " << table.time);
        run.runUntil(table.time);
        std::string cells;
        for (const double value : run.values({.port = table.port})) {
            cells += std::isnan(value) ? "? " : fmt::format("{} ", value);
        }
        CHECK(cells == cellsOf(table));
    }
}

/// Runs a model as it is, and under the release's semantics in the interpreter.
void checkResults(const std::string& folder, const std::string& name) {
    const std::string flags = GENERATE("", "--semantics 2 --engine interpreter");
    INFO(name << ' ' << flags);
    Scratch scratch;
    scratch.output(fmt::format("cp {}/* .", ofSecondRelease(folder)));
    const Shown shown(scratch.read(name + ".results"));
    scratch.output(fmt::format("tessera run {}.ma {} {} --record new.tsr", name, shown.options, flags));
    checkShows(scratch, "new.tsr", shown);
}

}  // namespace

TEST_CASE("a saved run of the second release shows the values that it showed, with its checkpoints or without",
          "[release-2]") {
    const std::string name = GENERATE("wildfire", "flood", "plume", "graph", "liqss2");
    const bool checkpoints = GENERATE(true, false);
    INFO(name << (checkpoints ? "" : ", from time 0"));
    Scratch scratch;
    scratch.output(fmt::format("cp {0}.tsr {0}.values .", ofSecondRelease("runs/" + name)));
    if (!checkpoints) {
        recording::Database(scratch / (name + ".tsr"), name, 1 << 20).run("DELETE FROM checkpoints");
    }
    const Shown shown(scratch.read(name + ".values"));
    const Time time = parseTime(shown.tables.at(0).time).value();
    const auto checkpoint = recording::SavedRun(scratch / (name + ".tsr")).checkpointBy(time);
    CHECK(checkpoint < time);
    CHECK((checkpoint > Time()) == checkpoints);
    checkShows(scratch, name + ".tsr", shown);
}

TEST_CASE("a saved run of the second release resumes as it did", "[release-2]") {
    const std::string name = GENERATE("wildfire", "flood", "plume", "graph", "liqss2");
    const std::string engine = GENERATE("interpreter", "native");
    INFO(name << ' ' << engine);
    Scratch scratch;
    scratch.output(fmt::format("cp {0}.tsr {0}.resumed .", ofSecondRelease("runs/" + name)));
    const Shown shown(scratch.read(name + ".resumed"));
    scratch.output(fmt::format("tessera resume {}.tsr {} --engine {}", name, shown.options,
                               TESSERA_HAS_LLVM ? engine : "interpreter"));
    checkShows(scratch, name + ".tsr", shown);
}

TEST_CASE("a model folder that the second release wrote keeps its results", "[release-2]") {
    const std::string kind = GENERATE("wildfire", "flood", "plume");
    checkResults("new/" + kind, kind);
}

TEST_CASE("a model that includes a file of the second release keeps its results", "[release-2]") {
    checkResults("includes", GENERATE("fire", "flood", "flow", "front", "maths", "own-functions", "places", "plume",
                                      "plume-derivatives", "rothermel", "slope", "steps", "wildfire"));
}

TEST_CASE("a program on the second release's tessera.h builds unchanged, and prints what it printed",
          "[install][release-2]") {
    Installation installed;
    installed.build(ofSecondRelease("program"), "made");
    CHECK(installed.output("made/use-engine " + ofSecondRelease("")) ==
          installed.output("cat " + ofSecondRelease("program/output.txt")));
}

TEST_CASE("the version is above those of the releases, and a project that asks for one of them finds it", "[install]") {
    Installation installed;
    installed.write("user/CMakeLists.txt",
                    "cmake_minimum_required(VERSION 3.22)\nproject(User CXX)\n"
                    "foreach(wanted 0.1 0.1.0 0.2 0.3)\nfind_package(Tessera ${wanted} REQUIRED)\nendforeach()\n"
                    "file(WRITE ${CMAKE_BINARY_DIR}/found \"tessera ${Tessera_VERSION}\\n\")\n");
    installed.build("user", "made");
    CHECK(installed.read("made/found") == installed.output("tessera --version"));
}

}  // namespace tessera::test
