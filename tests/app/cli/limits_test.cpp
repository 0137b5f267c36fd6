#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/sanitizers.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

std::string repeated(const std::string& pattern, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) {
        text += fmt::format(fmt::runtime(pattern), i, i + 1);
    }
    return text;
}

/// The limit on processor time only ends a run that would never stop. The address sanitizer cannot work under a limit
/// on memory.
std::string capped() {
    return hasSanitizer("address") ? "ulimit -t 600; export TESSERA_MEMORY_MB=2048; "
                                   : "ulimit -t 120; ulimit -v 2000000; ";
}

}  // namespace

TEST_CASE("past each limit, a model is refused at its line, within 2 GB", "[limits]") {
    const std::string still = "rule : 1 1 { t }";
    const std::vector<std::pair<std::string, std::string>> cases{
        {cellModel("initialMapValue : huge", still), "cannot read 'huge': it is larger than 2 GiB"},
        {cellModel("initialMapValue : large", still), "cannot read 'large': it needs about 4.29 GB"},
        {cellModel("initialMapValue : /dev/zero", still), "cannot read '/dev/zero': it needs about"},
        {cellModel("", "rule : { " + std::string(100'000, '(') + "1" + std::string(100'000, ')') + " } 1 { t }"),
         "may nest at most"},
        {cellModel("", "rule : { " + repeated("- ", 100'000) + "1 } 1 { t }"), "may nest at most"},
        {repeated("#BeginMacro(m{0})\n#macro(m{1}) #macro(m{1})\n#EndMacro\n", 60) +
             "#BeginMacro(m60)\n1\n#EndMacro\n" + cellModel("", "#macro(m0)"),
         "macros expand too far"},
        {"[top] components : c0\n" + repeated("[c{0}] components : c{1}\n", 1000), "may nest at most"},
        {cellModel("dim : (" + repeated("2,", 16) + "2)", still), "from 2 to 16 sizes"},
        {cellModel("dim : (100000,100000)", still), "the limit is 2 billion"},
        {cellModel("dim : (20000,20000)", still), "[c] needs about 9.6 GB of memory, and 2.05 GB are available"},
        {cellModel("dim : (7000,7000) [top] components : d [d] type : cell dim : (7000,7000) localTransition : r",
                   still),
         "[d], with the spaces before it, needs about"},
        {cellModel("dim : (40000,40000) initialRange : (0,0)..(39999,39999) 1", still),
         "with this, the model needs about"},
        {cellModel("neighbors : moore(200)", still), "at most 100000 neighbours"},
        {cellModel("neighbors : " + repeated("(0,{0}) ", 1'000'002), still), "at most a million cells"},
        {cellModel("dim : (2,2) lattice : hexagonal neighbors : moore(100000)", still), "at most 100000 neighbours"},
        {cellModel("dim : (40,40) neighbors : moore(40) zone : z { (0,0) }",
                   "rule : { time } 1e9 { t } [z] rule : { time + 1 } 1 { t }"),
         "values pending"},
        {cellModel("dim : (40,40) neighbors : moore(40) zone : z { (0,0) }",
                   "rule : { time } { 1e9 * (1 + random) } { t } [z] rule : { time + 1 } 1 { t }"),
         "values pending"},
        {cellModel("", "rule : { 1 - (0,0) } 0 { t }"), "time is not advancing"}};
    Scratch scratch;
    scratch.output("truncate -s 3G huge && truncate -s 1G large");
    for (const auto& [model, words] : cases) {
        INFO(model.substr(0, 200));
        scratch.write("a.ma", model);
        const ProgramResult result = scratch.shell(capped() + "tessera run a.ma --threads 1 --engine interpreter");
        CHECK(result.status == 1);
        CHECK_THAT(result.err, has("a.ma:") && has(": error: ") && has(words));
    }
}

TEST_CASE("a queue that is never emptied, and a log of too large a space, are refused", "[limits]") {
    Scratch scratch;
    scratch.write(
        "a.ma",
        "[top] components : g@ConstGenerator q@Queue link : out@g in@q\n[g] frecuency : 1ms\n[q] preparation : 1ms");
    CHECK_THAT(scratch.shell("TESSERA_MEMORY_MB=1 tessera run a.ma").err, has("this queue holds 31250 values"));
    scratch.write("a.log", "Mensaje Y / 00:00:00:000 / c(20000,20000)(03) / out / 1 para c(02)\n");
    CHECK_THAT(scratch.shell(capped() + "tessera extract a.log").err,
               has("a space of (20001,20001), which needs about 6.4 GB"));
}

}  // namespace tessera::test
