

#include "tests/support/studies.h"

#include "engine/base/random_stream.h"
#include "engine/base/text.h"
#include "tests/support/catch.h"
#include "tests/support/launcher.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// The numbers in a column of a CSV file. The fields before that column must not contain commas.
std::vector<double> columnOf(const Scratch& scratch, const std::string& file, const std::string& name) {
    const std::string text = scratch.read(file);
    const auto lines = split(trim(text), '\n');
    const auto names = split(lines[0], ',');
    const auto place = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
    std::vector<double> numbers;
    for (const std::string_view line : std::span(lines).subspan(1)) {
        numbers.push_back(parseNumber(split(line, ',').at(place)).value_or(-99));
    }
    return numbers;
}

std::string cellsOf(Scratch& scratch, const std::string& map) {
    return scratch.output("gdal_translate -q -of XYZ " + map + " /vsistdout/ | awk '{ printf \"%.4g \", $3 }'");
}

double fitted(const ProgramResult& result, const std::string& name) {
    const std::size_t place = result.out.find(name + '=');
    REQUIRE(place != std::string::npos);
    return std::stod(result.out.substr(place + name.size() + 1));
}

/// Writes observations of the total of a decay from 30 at the rate 0.2, in cm, with errors of `error` metres.
void writeDecay(Scratch& scratch, double error) {
    std::string text = "time (s),total (cm)\n";
    RandomStream stream({});
    for (int second = 0; second < 15; ++second) {
        text += fmt::format("{},{}\n", second, 100 * (180 * std::pow(0.8, second) + error * stream.normal(0, 1)));
    }
    scratch.write("seen.csv", text);
    scratch.write("m.ma", decayModel);
}

}  // namespace

TEST_CASE("a sweep has each measure's last value, and the indices of a design") {
    Scratch scratch;
    scratch.write("m.ma", decayModel);
    scratch.output("tessera sweep m.ma -t2s --vary rate=0.5,0.75 --measure 'twice { 2 * total }' -o t.csv");
    CHECK(columnOf(scratch, "t.csv", "total") == std::vector{15.0, 3.75});
    CHECK(columnOf(scratch, "t.csv", "twice") == std::vector{30.0, 7.5});

    // After a second, the total is linear in the two rates, whose variances are as 4 to 1.
    scratch.output(
        "tessera sweep m.ma -t1s --vary rate=0..0.4 --vary extra=0..0.2 --vary unused=0..1 --design sobol:256 "
        "--indices i.csv -o t.csv");
    CHECK(scratch.read("i.csv").starts_with("measure,parameter,first,total,"));
    for (const char* kind : {"first", "total"}) {
        const std::vector<double> indices = columnOf(scratch, "i.csv", kind);
        CHECK((indices.at(0) == Approx(0.8).margin(0.02) && indices.at(1) == Approx(0.2).margin(0.02) &&
               indices.at(2) == 0));
    }
    scratch.write("rows.csv", "rate;start;\n0,5;2;\n0,25;4;\n");
    scratch.output("tessera sweep m.ma -t1s --design table:rows.csv -o t.csv");
    CHECK(columnOf(scratch, "t.csv", "total") == std::vector{6.0, 18.0});
}

TEST_CASE("scenarios share their values and seeds, and give bands, differences and maps") {
    Scratch scratch;
    scratch.write("m.ma", decayModel);
    scratch.write("m.study",
                  "until : 1s % One step\nevery : 1s\nflags : --set noise=1\nvary : start = 10..20\ndesign : lhs:200\n"
                  "scenario : slow = --set rate=0\nscenario : = \n");
    CHECK_THAT(scratch.shell("tessera study m.study").err,
               has("m.study:7:12: error: each scenario starts with a name"));
    scratch.output(
        "sed -i '$d' m.study; printf 'scenario : all gone = --set rate=0.5 --set extra=0.5\\nmap : out from 16 "
        "quantiles\\n' >>m.study");
    CHECK_THAT(scratch.output("tessera study m.study"), has("all gone"));
    // The noise is the same in both, so the difference is just 6 times the start.
    const auto starts = columnOf(scratch, "m.results/runs.csv", "start");
    const auto totals = columnOf(scratch, "m.results/runs.csv", "total");
    CHECK((totals.size() == 400 && totals[398] - totals[399] == Approx(6 * starts[398]) && totals[1] != totals[3]));
    CHECK(columnOf(scratch, "m.results/summary.csv", "difference").at(1) == Approx(-90).margin(0.01));
    CHECK(columnOf(scratch, "m.results/series.csv", "p5").at(0) == Approx(63).margin(0.4));
    CHECK(columnOf(scratch, "m.results/series.csv", "p75").at(0) == Approx(105).margin(0.4));
    CHECK_THAT(cellsOf(scratch, "m.results/probability-all_gone-difference.tif"),
               Catch::Matchers::Matches(R"((0 -0.4[2-7]\d* -1 ){2})"));
    CHECK_THAT(cellsOf(scratch, "m.results/median-slow.tif"), has(" 15.") && has(" 30."));
}

TEST_CASE("a study varies whole files, leaves one out, and draws places from a map of density") {
    Scratch scratch;
    scratch.write("m.ma", R"([parameters] x : 0 y : 0
[top] components : c [c] use : spot initialRaster : map.asc give : gain gain.csv give : x give : y
overlay : gain wall.csv points with 0)");
    scratch.write("spot.module", R"([module] input : gain any input : x space input : y space arithmetic : standard
rule : { if(mapX = x and mapY = y, gain, 0) } 1 { t } measure : got { sum(c for c in cells) })");
    const std::string grid = "ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 10\n";
    scratch.write("map.asc", grid + "0 0 0\n");
    scratch.write("density.asc", grid + "1 0 3\n");
    scratch.write("wall.csv", "x,y\n25,5\n");
    scratch.write("gain.csv", "time,gain\n0,1\n");
    scratch.write("all gains/a b.csv", "time,gain\n0,2\n");
    scratch.write("all gains/c.csv", "time,gain\n0,4\n");
    scratch.write("m.study",
                  "until : 1s\nvary : x,y = density.asc\nvary : gain.csv = all gains\ndesign : lhs:40\nmap : out\n"
                  "scenario : open = --swap wall.csv=none\nscenario : walled\n");
    scratch.output("tessera study m.study");
    CHECK(cellsOf(scratch, "m.results/probability-open.tif") == "0.25 0 0.75 ");
    CHECK(cellsOf(scratch, "m.results/probability-walled.tif") == "0.25 0 0 ");
    CHECK(columnOf(scratch, "m.results/summary.csv", "mean").at(0) == 3);

    // A saved run keeps the file that was swapped in.
    scratch.output(
        "tessera run m.ma -t1s --set x=5 --set y=5 --swap 'gain.csv=all gains/a b.csv' --record r.tsr; rm -r 'all "
        "gains'");
    CHECK_THAT(scratch.output("tessera extract r.tsr --measures"), Catch::Matchers::EndsWith(",2\n"));
    CHECK_THAT(scratch.shell("tessera run m.ma --swap gian.csv=none").err, has("the model names no file 'gian.csv'"));
}

TEST_CASE("a run that fails is a row with its cause, and the statistics say that they leave it out") {
    Scratch scratch;
    scratch.write("m.ma", decayModel);
    scratch.write("m.study", "until : 1s\nvary : rate = 0.8..1\ndesign : lhs:10\n");
    const ProgramResult result = scratch.shell("tessera study m.study");
    CHECK(result.status == 1);
    CHECK_THAT(result.err, has("5 of 10 runs failed, and are left out") && has("the delay is -1"));
    CHECK(std::ranges::count(columnOf(scratch, "m.results/runs.csv", "total"), -99) == 5);
    CHECK(columnOf(scratch, "m.results/summary.csv", "runs") == std::vector{5.0});
    CHECK(columnOf(scratch, "m.results/series.csv", "mean").back() == Approx(9).margin(0.5));
}

TEST_CASE("a study has the same results on one thread, on ranks, and after a kill, and notices a changed model",
          "[mpi]") {
    Scratch scratch;
    scratch.write("m.ma", decayModel);
    scratch.write(
        "m.study",
        "until : 1000s\nflags : --set noise=1\nvary : rate = 0..0.5\ndesign : lhs:1500\nmap : out quantiles\n");
    scratch.output("tessera study m.study --threads 1 -o one");
    scratch.output("timeout 120 " + localLauncher("\"$PWD\"") + " -n 2 tessera study m.study -o ranks");
    scratch.output("tessera study m.study & until [ -s m.results/progress ]; do sleep 0.01; done; kill -9 $!; wait");
    CHECK_FALSE(std::filesystem::exists(scratch / "m.results/runs.csv"));
    CHECK_THAT(scratch.shell("tessera study m.study").err, has("picking up after"));
    CHECK(scratch.shell("diff -r one ranks && diff -r -x '*.partial' -x '.*' one m.results").status == 0);

    scratch.output(
        "sed -i s/1500/4/ m.study; tessera study m.study; sed -i 's/start : 10/start : 20/' m.ma; sed -i '$d' m.study");
    CHECK_THAT(scratch.shell("tessera study m.study").err, has("are not of this model and study"));
    CHECK(columnOf(scratch, "m.results/series.csv", "mean").at(0) == 120);
    CHECK_FALSE(std::filesystem::exists(scratch / "m.results/mean.tif"));
    scratch.output("printf x | dd of=m.results/progress bs=1 seek=70 conv=notrunc");
    CHECK_THAT(scratch.shell("tessera study m.study").err, has("made anew"));
}

TEST_CASE("a mistake in a study names its line and its cause") {
    const auto [line, cause] =
        GENERATE(table<std::string, std::string>({{"vary : rat = 1,2", "no parameter 'rat'"},
                                                  {"vary : rate = 0..1", "needs a design that samples"},
                                                  {"vary : rate = 1..0", "first end is the lower"},
                                                  {"desing : lhs:5", "did you mean 'design'"},
                                                  {"design : sobol", "sobol:N"},
                                                  {"map : heat", "heat"},
                                                  {"until : 2s", "already"},
                                                  {"observed : no.csv", "there is no file"},
                                                  {"score : nse", "needs 'observed'"},
                                                  {"seeds 1", "'key : value'"}}));
    Scratch scratch;
    scratch.write("m.ma", decayModel);
    scratch.write("m.study", "until : 1s\nseeds : 1,2\n" + line);
    const ProgramResult result = scratch.shell("tessera study m.study");
    CHECK(result.status == 1);
    CHECK_THAT(result.err, has("m.study:3:") && has(cause));
}

TEST_CASE("a fit finds the parameters of noisy data again, by each score") {
    Scratch scratch;
    writeDecay(scratch, 1);
    const std::string score = GENERATE("rmse", "nse", "kge");
    const ProgramResult result = scratch.shell(
        "tessera calibrate m.ma --vary start=1..100 --vary rate=0..1 --observed seen.csv -o fit --score " + score);
    CHECK((result.status == 0 && fitted(result, "start") == Approx(30).epsilon(0.02) &&
           fitted(result, "rate") == Approx(0.2).epsilon(0.03)));
    CHECK_THAT(result.err, !has("cannot tell") && !has("bound"));
    CHECK((columnOf(scratch, "fit/best.csv", "low").at(1) < 0.2 &&
           columnOf(scratch, "fit/best.csv", "high").at(1) > 0.2));
    CHECK(columnOf(scratch, "fit/fit.csv", "fitted").at(1) == Approx(144).epsilon(0.02));
}

TEST_CASE("a fit warns of a bound, and of values that the data cannot tell apart") {
    Scratch scratch;
    writeDecay(scratch, GENERATE(0, 1));
    const std::string fit = "tessera calibrate m.ma --set start=30 --observed seen.csv ";
    CHECK_THAT(scratch.shell(fit + "--vary rate=0..0.15").err, has("rate lies on its upper bound, 0.15"));
    CHECK_THAT(scratch.shell(fit + "--vary rate=0..0.3 --vary extra=0..0.3").err,
               has("cannot tell values of rate apart, since a change of extra makes up for it"));
    CHECK_THAT(scratch.shell(fit + "--vary rate=0..0.5 --vary unused=0..1").err,
               has("values of unused apart") && !has("values of rate apart"));
}

TEST_CASE("a fit takes marks at points, and an observed area") {
    Scratch scratch;
    scratch.write("m.ma", decayModel);
    scratch.write("marks.csv", "name,x,y,level\na,1.5,-0.5,5\nb,2.5,-1.5,10\n");
    CHECK(fitted(scratch.shell("tessera calibrate m.ma -t1s --vary rate=0..0.9 --observed marks.csv"), "rate") ==
          Approx(0.5).epsilon(1e-3));

    scratch.write(
        "disc.ma",
        "[parameters] radius : 1\n" +
            cellModel("dim : (40,40) arithmetic : standard",
                      "rule : { if((cellPos(0) - 20) ^ 2 + (cellPos(1) - 15) ^ 2 < radius ^ 2, 1, 0) } 1 { t }"));
    scratch.output("tessera run disc.ma -t1s --set radius=12.3 --record d.tsr && tessera export d.tsr -o scar.asc");
    const ProgramResult result =
        scratch.shell("tessera calibrate disc.ma -t1s --vary radius=1..30 --observed scar.asc -o fit");
    CHECK(fitted(result, "radius") == Approx(12.3).margin(0.2));
    CHECK_THAT(result.err, has("the Sørensen score is 1,"));
    CHECK(cellsOf(scratch, "fit/fitted.tif") == cellsOf(scratch, "fit/observed.tif"));
}

}  // namespace tessera::test
