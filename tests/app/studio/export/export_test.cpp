#include <QImage>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

constexpr QRgb cold = qRgb(255, 0, 0);
constexpr QRgb hot = qRgb(0, 0, 255);

/// The left half of the cells stays red, and the right half turns blue at 500 ms.
void writeHalves(Scratch& scratch) {
    scratch.write("a.pal", "[0;5] 255 0 0 % Cold & <dry>\n[5;99] 0 0 255 % Hot");
    scratch.write("a.ma", cellModel("dim : (2,2) zone : still { (0,0) }",
                                    "rule : { (0,0) + cellPos(1) } 100 { t } [still] rule : { } 1 { t }"));
}

void runHalves(StudioDriver& studio) {
    writeHalves(studio.scratch);
    studio.open(studio.scratch / "a.ma");
    studio.setStopTime("1s");
    studio.runToEnd();
}

/// The colour (red, blue or neither) at a place in the left half of an image, and at one in the right.
std::string halvesOf(const Scratch& scratch, const std::string& file) {
    const QImage image(QString::fromStdString(scratch / file));
    std::string colours;
    for (const int percent : {25, 60}) {
        const QRgb pixel = image.pixel(image.width() * percent / 100, image.height() * 60 / 100);
        const auto near = [&](QRgb other) {
            return std::abs(qRed(pixel) - qRed(other)) + qGreen(pixel) + std::abs(qBlue(pixel) - qBlue(other)) < 30;
        };
        colours += near(cold) ? 'R' : "?B"[near(hot) ? 1 : 0];
    }
    return colours;
}

}  // namespace

TEST_CASE("a view behind another tab is exported whole, 4000 pixels wide, from a small window") {
    StudioDriver studio;
    runHalves(studio);
    studio.press("show-grafcell");
    studio.window.resize(700, 500);
    REQUIRE(studio.exportTo("a.png", "view", {4000, 3000}).isEmpty());
    CHECK(QImage(QString::fromStdString(studio.scratch / "a.png")).size() == QSize(4000, 3000));
    CHECK(halvesOf(studio.scratch, "a.png") == "RB");

    studio.choose("form", "Prisms");
    REQUIRE(studio.exportTo("solid.png", "view", {2000, 1500}).isEmpty());
    const QImage solid(QString::fromStdString(studio.scratch / "solid.png"));
    CHECK((qRed(solid.pixel(640, 900)) > 100 && qBlue(solid.pixel(640, 900)) == 0));
    CHECK((qBlue(solid.pixel(1150, 700)) > 100 && qRed(solid.pixel(1150, 700)) == 0));
}

TEST_CASE("vector figures have real text, and the cells' colours") {
    StudioDriver studio;
    runHalves(studio);
    REQUIRE(studio.exportTo("plain.svg").isEmpty());
    studio.press("zones");
    REQUIRE(studio.exportTo("a.svg").isEmpty());
    CHECK_THAT(studio.scratch.read("a.svg"),
               has(">Cold &amp; &lt;dry&gt;</text>") && has(">10</text>") && has("fill=\"#0000ff\"") && !has("<image"));
    CHECK(studio.scratch.read("a.svg").size() > studio.scratch.read("plain.svg").size());
    REQUIRE(studio.exportTo("a.pdf").isEmpty());
    CHECK_THAT(studio.scratch.output("pdftoppm -png -singlefile a.pdf page && pdftotext a.pdf -"),
               has("Cold & <dry>") && has("c at 1 s"));
    CHECK(halvesOf(studio.scratch, "page.png") == "RB");

    studio.clickCell(0, 1);
    REQUIRE(studio.exportTo("chart.svg", "chart").isEmpty());
    CHECK_THAT(studio.scratch.read("chart.svg"),
               has("c(0,1) = 10</text>") && has("Time (ms)</text>") && has(">800</text>"));
    REQUIRE(studio.exportTo("chart.csv", "chart").isEmpty());
    CHECK_THAT(studio.scratch.read("chart.csv"),
               has("series,Time (ms),value\n\"c(0,1)\",0,0\n") && has("\"c(0,1)\",300,3\n"));
}

TEST_CASE("an animation goes from the start to the time on screen") {
    const std::string file = GENERATE("-a b.mp4", "a.gif");
    StudioDriver studio;
    runHalves(studio);
    REQUIRE(studio.exportTo(QString::fromStdString(file), "view", {401, 301}).isEmpty());
    studio.scratch.output("ffmpeg -v error -i './" + file + "' -fps_mode passthrough f%d.png");
    std::string frames;
    for (int frame = 1; std::filesystem::exists(studio.scratch / fmt::format("f{}.png", frame)); ++frame) {
        frames += halvesOf(studio.scratch, fmt::format("f{}.png", frame)) + ' ';
    }
    CHECK(frames == "RR RR RB RB RB ");
    studio.settle();
    CHECK(studio.snapshot.time == Time::fromSeconds(1));
}

TEST_CASE("a film says how its colours are coded, and a player shows them as they were") {
    StudioDriver studio;
    studio.scratch.write("a.pal", "[0;9] 0 200 0");
    studio.open(studio.scratch.write("a.ma", cellModel("dim : (2,2)", "rule : 1 1 { t }")));
    studio.runToEnd();
    REQUIRE(studio.exportTo("a.mp4").isEmpty());
    CHECK(studio.scratch.output(
              "ffprobe -v error -of csv=p=0 -show_entries stream=color_space,color_transfer,color_primaries a.mp4") ==
          "bt709,bt709,bt709\n");
    studio.scratch.output("ffmpeg -v error -i a.mp4 -frames:v 1 -vf scale=in_color_matrix=bt709 a.png");
    CHECK(qGreen(QImage(QString::fromStdString(studio.scratch / "a.png")).pixel(200, 360)) == Approx(200).margin(3));
}

TEST_CASE("the window's logs, rasters and saved runs are those of the command line") {
    StudioDriver studio;
    runHalves(studio);
    studio.type("shownTime", "700ms");
    for (const char* file : {"w.log", "w.drw", "w.tsr", "w.tif", "w.asc", "w.nc", "w.pvd"}) {
        REQUIRE(studio.exportTo(file).toStdString().empty());
    }
    Scratch& scratch = studio.scratch;
    scratch.output("tessera run a.ma -t700ms -lc.log --record c.tsr");
    CHECK(scratch.read("w.log") == scratch.read("c.log"));
    CHECK(scratch.read("w.drw") == scratch.output("tessera draw c.tsr"));
    CHECK(scratch.output("tessera extract w.tsr") == scratch.output("tessera extract c.tsr"));
    for (const std::string raster : {"w.tif", "w.asc", "w.nc"}) {
        CHECK(scratch.output("gdallocationinfo -valonly " + raster + " 1 0") == "7\n");
    }
    CHECK_THAT(scratch.read("w.pvd"), has("timestep=\"0.7\""));
}

TEST_CASE("a failed export says why, and leaves an earlier file intact") {
    StudioDriver studio;
    runHalves(studio);
    CHECK_THAT(studio.exportTo("none/a.png").toStdString(), has("none/a.png") && has("No such file"));
    CHECK_THAT(studio.exportTo("a.bmp").toStdString(), has(".png"));
    studio.scratch.write("old.png", "earlier");
    studio.press("show-chart");
    CHECK_THAT(studio.exportTo("old.png", "chart").toStdString(), has("empty"));
    CHECK(studio.scratch.read("old.png") == "earlier");

    studio.scratch.write("old.mp4", "earlier");
    const QByteArray programs = qgetenv("PATH");
    qputenv("PATH", (studio.scratch / "").c_str());
    const QString missing = studio.exportTo("old.mp4");
    std::filesystem::permissions(studio.scratch.write("ffmpeg", "#!/bin/sh\necho no encoder >&2; exit 1"),
                                 std::filesystem::perms::owner_all);
    const QString broken = studio.exportTo("old.mp4");
    qputenv("PATH", programs);
    CHECK_THAT(missing.toStdString(), has("install the package ffmpeg"));
    CHECK_THAT(broken.toStdString(), has("no encoder"));
    CHECK(studio.scratch.read("old.mp4") == "earlier");
}

TEST_CASE("a script exports a figure, with or without a display") {
    Scratch scratch;
    writeHalves(scratch);
    const std::string program =
        fmt::format("{} '{}' ", GENERATE("", "env -u DISPLAY -u QT_QPA_PLATFORM"), TESSERA_STUDIO_PROGRAM);
    scratch.output(program + "a.ma --until 400ms --export early.png");
    scratch.output(program + "a.ma --until 500ms --export late.png");
    CHECK(halvesOf(scratch, "early.png") == "RR");
    CHECK(halvesOf(scratch, "late.png") == "RB");
    const ProgramResult broken =
        scratch.shell("echo '[top] components : x' > b.ma && " + program + "b.ma --until 1s --export late.png");
    CHECK(broken.status == 1);
    CHECK_THAT(broken.err, has("b.ma:1:"));
    CHECK(halvesOf(scratch, "late.png") == "RB");
    CHECK(scratch.shell(program + "a.ma --until soon --export late.png").status == 2);
}

}  // namespace tessera::test
