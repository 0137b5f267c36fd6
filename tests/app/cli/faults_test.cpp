#include <unistd.h>

#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// A command for each kind of file that the command line writes, and that file.
const std::vector<std::pair<std::string, std::string>> writers{{"run a.ma -t1s -l", "log"},
                                                               {"run a.ma -t1s --record ", "tsr"},
                                                               {"extract a.tsr -o ", "csv"},
                                                               {"draw a.tsr -o ", "drw"},
                                                               {"export a.tsr -o ", "tif"},
                                                               {"export a.tsr -o ", "asc"},
                                                               {"export a.tsr -o ", "nc"},
                                                               {"export a.tsr -o ", "pvd"},
                                                               {"translate a.ma -o ", "ma"},
                                                               {"ensemble a.ma -t20ms --seeds 1:2 --mean ", "tif"},
                                                               {"fit a.tsr 0,0 --tolerance 1e-6 -o ", "ma"},
                                                               {"sweep a.ma -t20ms -c10ms --quanta 1:99 -o ", "csv"}};

void prepare(Scratch& scratch) {
    scratch.write("a.ma", cellModel("dim : (30,30) initialRange : (0,0)..(29,29) 0.123", "rule : { random } 10 { t }"));
    scratch.output("tessera run a.ma -t1s --record a.tsr && mkdir out");
}

}  // namespace

TEST_CASE("without room or permission, each writer names the file and the cause, and leaves the earlier one",
          "[faults]") {
    Scratch scratch;
    prepare(scratch);
    // Root may write anywhere, so as root the command drops that capability.
    const std::string unprivileged =
        geteuid() == 0 ? "setpriv --bounding-set=-dac_override --inh-caps=-dac_override " : "";
    for (const auto& [command, ending] : writers) {
        const std::string file = "out/kept." + ending;
        for (const auto& [obstacle, cause] : {std::pair<std::string, std::string>{"ulimit -f 2; ", "File too large"},
                                              {"chmod 555 out; " + unprivileged, "Permission denied"}}) {
            INFO(obstacle << command << file);
            scratch.write(file, "earlier");
            const ProgramResult result = scratch.shell(fmt::format("{}tessera {}{}", obstacle, command, file));
            CHECK(result.status == 1);
            CHECK_THAT(result.err, has("out/kept") && has(cause));
            CHECK(scratch.read(file) == "earlier");
            CHECK(scratch.output("chmod 755 out; find out -name '*.partial*'; rm -r out/*").empty());
        }
    }
    CHECK_THAT(scratch.shell("tessera run a.ma -t1s -l/dev/full").err, has("/dev/full: No space left on device"));
    CHECK(scratch.shell("tessera extract a.tsr >/dev/full").status == 1);
}

TEST_CASE("a recording that runs out of room while it resumes still opens, and resumes once there is room",
          "[faults]") {
    Scratch scratch;
    prepare(scratch);
    const std::string before = scratch.output("tessera extract a.tsr --at 1s");
    const ProgramResult result = scratch.shell("ulimit -f $(($(wc -c <a.tsr) / 512)); tessera resume a.tsr -t2s");
    CHECK(result.status == 1);
    CHECK_THAT(result.err, has("a.tsr") && has("File too large"));
    CHECK(scratch.output("tessera extract a.tsr --at 1s") == before);
    CHECK(scratch.output("tessera resume a.tsr -t2s && tessera extract a.tsr --at 2s") ==
          scratch.output("tessera run a.ma -t2s --record b.tsr && tessera extract b.tsr --at 2s"));
}

TEST_CASE("Ctrl-C or a kill while writing leaves the earlier file", "[faults]") {
    Scratch scratch;
    prepare(scratch);
    const auto strike = [&](const std::string& signal, const std::string& command) {
        scratch.write("out/kept", "earlier");
        // A shell's background jobs would ignore Ctrl-C.
        scratch.shell(
            "env --default-signal=INT tessera " + command +
            " & until [ -n \"$(find out -name '*.partial' -size +8)\" ] || ! kill -0 $!; do sleep 0.01; done; kill -" +
            signal + " $!; wait");
        return scratch.read("out/kept");
    };
    CHECK(strike("INT", "extract a.tsr --every 0.001ms -o out/kept") == "earlier");
    CHECK(scratch.output("head -c 8 out/kept.*.partial; rm out/*") == "time,ms,");
    CHECK(strike("KILL", "run a.ma -t100d -lout/kept") == "earlier");
    // The partial log lies beside the earlier file, and can be read once its last line is dropped.
    CHECK_THAT(scratch.output("sed '$d' out/kept.*.partial | tessera count -"), has("Y"));
}

TEST_CASE("names stay text in CSV, SQL and XML", "[faults]") {
    Scratch scratch;
    const std::string name = "=1+1&<x>'\"";
    const std::string folder = "'; DROP TABLE files; --";
    scratch.write(folder + "/a.ma", fmt::format("[top] components : {0}\n[{0}] type : cell dim : (1,1) neighborPorts : "
                                                "-a&\"< localTransition : r [r] rule : 1 10 {{ t }}",
                                                name));
    scratch.output("tessera run */a.ma --record 'file:a?mode=memory.tsr' && mv file* a.tsr");
    CHECK_THAT(scratch.output("tessera extract a.tsr"), has(",\"'=1+1&<x>'\"\"(0,0)\""));
    CHECK_THAT(scratch.output("tessera activity a.tsr --each-cell"), has("\n\"'=1+1") && !has("\n=") && !has("\n\"="));
    scratch.output("tessera export a.tsr --at 0 -o 'a&<\".pvd'");
    CHECK_THAT(scratch.output("cat a*.pvd a*/*.vti"),
               has("file=\"a&#38;&#60;&#34;/") && has("Name=\"-a&#38;&#34;&#60;\""));
}

}  // namespace tessera::test
