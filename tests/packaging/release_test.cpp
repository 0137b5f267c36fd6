// What was written or stored with the first release keeps working. tests/fixtures/release-1 is as that release left it.
#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/recording/saved/database.h"
#include "engine/recording/saved/saved_run.h"
#include "tests/support/catch.h"
#include "tests/support/installation.h"

namespace tessera::test {

namespace {

std::string released(const std::string& name) {
    return "'" + projectFile("tests/fixtures/release-1/" + name).string() + "'";
}

}  // namespace

TEST_CASE("a saved run of the release shows the values that it showed, with its checkpoints or without") {
    const std::string name =
        GENERATE("classic", "chaos", "rasters", "hexagons", "random", "look-ahead", "qss2", "graph");
    const bool checkpoints = GENERATE(true, false);
    INFO(name << (checkpoints ? "" : ", from time 0"));
    if ((name == "chaos" || name == "random" || name == "qss2") && __builtin_cpu_supports("fma") == 0) {
        WARN("without FMA, the system's maths differs from that which made this run");
        return;
    }
    Scratch scratch;
    scratch.output(fmt::format("cp {}* .", released("runs/" + name + ".")));
    if (!checkpoints) {
        recording::Database(scratch / (name + ".tsr"), name, 1 << 20).run("DELETE FROM checkpoints");
    }
    const std::string tables = scratch.output("ls *.csv");
    for (const std::string_view table : splitWords(tables)) {
        const auto parts = split(table, '.');
        const Time time = parseTime(parts[2]).value();
        CHECK(recording::SavedRun(scratch / (name + ".tsr")).checkpointBy(time) < time);
        const ProgramResult shown =
            scratch.shell(fmt::format("tessera extract {}.tsr --port {} --at {}", name, parts[1], parts[2]));
        CHECK(shown.out == scratch.read(std::string(table)));
        CHECK(shown.err.empty());
    }
}

TEST_CASE("a run of the release resumes under its semantics, and --semantics 1 makes the same run anew") {
    const std::string engine = GENERATE("interpreter", "native");
    Scratch scratch;
    scratch.output(fmt::format("cp {}* .", released("runs/classic.")));
    scratch.output(
        fmt::format("tessera resume classic.tsr -t1s --engine {0} && "
                    "tessera run classic.ma -t1s --semantics 1 --engine {0} --record new.tsr",
                    TESSERA_HAS_LLVM ? engine : "interpreter"));
    CHECK(scratch.output("tessera extract new.tsr --at 700ms") == scratch.read("classic.out.700ms.csv"));
    CHECK(scratch.output("tessera extract new.tsr --at 1s") == scratch.output("tessera extract classic.tsr --at 1s"));
    CHECK(recording::Database(scratch / "classic.tsr", "old", 1 << 20).integer("PRAGMA user_version") == 1);
}

// As in the release, gdal_library.h needs the path of GDAL's own headers.
TEST_CASE("each header of the release compiles alone against an installation, and no other is offered", "[install]") {
    Installation installed;
    CHECK(installed.output("cd 'a prefix/include/tessera' && find engine -type f | LC_ALL=C sort") ==
          installed.output("cat " + released("headers.txt")));
    installed.write("compile", fmt::format("name=$(echo $1 | tr / _) && echo \"#include <$1>\" > $name.cpp && "
                                           "$(command -v ccache) {} -std=c++20 '-Ia prefix/include/tessera' "
                                           "$(gdal-config --cflags) -c $name.cpp -o $name.o",
                                           TESSERA_COMPILER));
    installed.output("xargs -n1 -P$(nproc) sh compile < " + released("headers.txt"));
    CHECK(installed.output("ls *.o | wc -l") == "174\n");
}

TEST_CASE("the headers of the release and their adapters are there for a project that fetches the engine",
          "[install]") {
    Scratch scratch;
    scratch.output("sed 's/.*/#include <&>/' " + released("headers.txt") + " > all.cpp");
    scratch.output(
        fmt::format("ls '{}'/*.cpp | sed 's/.*/#include \"&\"/' >> all.cpp", projectFile("tests/adapters").string()));
    // Such a project can also reach the headers that were never public, and those include the public ones.
    scratch.output("echo '#include <engine/live/live_run.h>' >> all.cpp");
    scratch.write("CMakeLists.txt",
                  "cmake_minimum_required(VERSION 3.22)\nproject(User CXX)\ninclude(FetchContent)\n"
                  "FetchContent_Declare(Tessera SOURCE_DIR \"" TESSERA_SOURCE_DIR
                  "\")\n"
                  "FetchContent_MakeAvailable(Tessera)\nadd_library(user OBJECT all.cpp)\n"
                  "target_link_libraries(user PRIVATE tessera::engine)\n");
    CHECK_NOTHROW(scratch.output(
        "cmake -S . -B made -G Ninja -DCMAKE_CXX_FLAGS=$(gdal-config --cflags) -DCMAKE_CXX_COMPILER=" TESSERA_COMPILER
        " && ninja -C made CMakeFiles/user.dir/all.cpp.o >&2"));
}

TEST_CASE("the sample and the plugin of the release build unchanged, and its built plugin still loads", "[install]") {
    Installation installed;
    const std::string life = " 'a prefix/share/tessera/models/life/life.ma' 1s";
    installed.build(released("sample"), "old");
    installed.build("'a prefix/share/tessera/packaging/sample'", "new");
    CHECK(installed.output("old/count-cells" + life) == installed.output("new/count-cells" + life));

    installed.build(released("plugin"), "rebuilt");
    installed.output(fmt::format("mkdir kept && {} -shared -fPIC -I{} {} -o kept/libthermostat.so", TESSERA_COMPILER,
                                 released("plugin/include"), released("plugin/thermostat.cpp")));
    for (const std::string folder : {"rebuilt", "kept"}) {
        CHECK(installed.output(fmt::format("tessera run {} --plugin {}/libthermostat.so -t5min -o",
                                           released("plugin/room.ma"), folder)) ==
              installed.output("cat " + released("plugin/room.out")));
    }
}

}  // namespace tessera::test
