// The command line, the window and Python are given the same mistakes, and must print the same messages.
#include <QRegularExpression>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// A model with flags, the file to export its first second to, and a part of what every front end has to say.
struct Mistake {
    std::string keys;
    std::string rules;
    std::string flags;
    std::string file;
    std::string expected;
};

const std::string counting = "rule : { self + 1 } 100 { t }";
const std::string fromRaster = "attribute : height dem.asc";

const std::vector<Mistake> mistakes{
    {"", "rule : { sqrt(self - 0.3) } 100 { t }", "", "a.tif",
     "warning: 4 cells of [c] turned ? or infinite; it began"},
    {"", "rule : { self + 0.1 } 100 { t }", "-q1 -c never", "a.tif", "warning: [c] fell silent at"},
    {"", "rule : { self + 1 } 100 { self < 3 }", "", "a.tif", "error: at 00:00:00:300, no rule"},
    {"", "rule : { sqr(4) } 100 { t }", "", "a.tif", "error: unknown name 'sqr'"},
    {"bordr : wrapped", counting, "", "a.tif", "warning: the key 'bordr' means nothing here"},
    {"", "rule : 1 wait { t } [parameters] wait : 100 0 100", "--arithmetic cdpp --set wait=0.5", "a.tif", "warning: "},
    {fromRaster, counting, "", "dem.asc", "error: 'dem.asc' is an input; writing to it would destroy it"},
    {"", counting, "", "a.shp", "error: to say its format, the file's name must end in .html, .tsr,"},
    {"attribute : height ../far.asc", counting, "", "a.tsr", "warning: the saved run holds a copy of what the model"},
    {"dim : (2,2,2,2)", counting, "", "a.pvd", "error: VTK holds at most three dimensions"},
    {"", "rule : { self + 1 } 0.1 { t }", "", "a.html", "warning: "},
};

const std::string script = R"(
import sys, warnings, tessera
warnings.showwarning = lambda warning, *rest: print("warning:", warning.cause, file=sys.stderr)
try:
    tessera.load("m.ma").run("1s", flags=sys.argv[1]).export(sys.argv[2])
except tessera.Error as error:
    print("error:", error.cause, file=sys.stderr)
)";

/// The warnings and errors in what a front end has printed, each once, without their places and the folder.
std::set<std::string> messagesIn(const std::string& text, const Scratch& scratch) {
    std::set<std::string> messages;
    QString all = QString::fromStdString(text).remove(QString::fromStdString(scratch / "model/"));
    // The window's message also lists its own export formats, which are removed here.
    all.remove("; a figure's in .png, .svg or .pdf, and an animation's in .mp4 or .gif");
    for (const QRegularExpressionMatch& match : QRegularExpression("(warning|error): .*").globalMatch(all)) {
        messages.insert(match.captured().toStdString());
    }
    return messages;
}

}  // namespace

TEST_CASE("the command line, the window and Python give the same warnings and refusals") {
    const Mistake mistake = GENERATE(from_range(mistakes));
    INFO(mistake.expected);
    Scratch scratch;
    const std::string raster = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 30\n1 2\n3 4\n";
    scratch.write("far.asc", raster);
    scratch.write("model/dem.asc", raster);
    scratch.write("model/m.run", "flags : " + mistake.flags);
    const std::string size = mistake.keys.starts_with("dim ") ? "" : "dim : (2,2) ";
    scratch.write("model/m.ma", cellModel(size + "arithmetic : standard\n" + mistake.keys, mistake.rules));
    scratch.write("try.py", script);
    const auto said = [&](const std::string& command) {
        return messagesIn(scratch.shell("cd model && " + command).err, scratch);
    };

    const auto commandLine = said(fmt::format(
        "tessera run m.ma -t1s {} --record ../m.tsr && tessera export ../m.tsr -o {}", mistake.flags, mistake.file));
    CHECK(
        std::ranges::any_of(commandLine, [&](const std::string& line) { return line.starts_with(mistake.expected); }));
    CHECK(said(fmt::format("'" TESSERA_STUDIO_PROGRAM "' m.ma --until 1s --export {}", mistake.file)) == commandLine);
#ifdef TESSERA_PYTHON_PROGRAM
    CHECK(said(fmt::format("PYTHONPATH='" TESSERA_BUILD_DIR "/python' " TESSERA_PYTHON_PROGRAM " ../try.py '{}' {}",
                           mistake.flags, mistake.file)) == commandLine);
#endif
    CHECK(scratch.read("model/dem.asc") == raster);
}

TEST_CASE("the export dialog refuses to write a figure or a panel's numbers over a file of the model") {
    StudioDriver studio;
    studio.scratch.write("rain.csv", "time (s),mm\n0,1\n");
    studio.scratch.write("a.ma", cellModel("dim : (2,2) series : rain rain.csv", "rule : { rain.mm } 100 { t }"));
    studio.open(studio.scratch / "a.ma");
    CHECK_THAT(studio.exportTo("rain.csv").toStdString(), has("rain.csv' is an input"));
    CHECK(studio.scratch.read("rain.csv") == "time (s),mm\n0,1\n");
}

}  // namespace tessera::test
