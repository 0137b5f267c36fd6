#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/installation.h"

namespace tessera::test {

TEST_CASE("an installation under any prefix runs its examples, and another project finds the engine there",
          "[install]") {
    Installation scratch;
    const std::string life = "'a prefix/share/tessera/models/life/life.ma'";
    scratch.output("'a prefix/bin/tessera' run " + life + " -t1s --record a.tsr");
    const std::string living =
        scratch.output("tessera extract a.tsr --at 1s | tail -1 | cut -d, -f3- | tr -cd 1 | wc -c | tr -d '\\n'");
    scratch.build("'a prefix/share/tessera/packaging/sample'", "made");
    CHECK(living != "0");
    CHECK(scratch.output("made/count-cells " + life + " 1s") == living + " cells are above 0\n");
    CHECK(scratch.shell("grep -rl '" TESSERA_SOURCE_DIR "' 'a prefix'/lib*/cmake").out.empty());
}

TEST_CASE("the installed manual page and completion know the commands and their flags", "[install]") {
    Installation scratch;
    const ProgramResult page =
        scratch.shell("LC_ALL=C.UTF-8 MANWIDTH=200 man --warnings -M \"$PWD/a prefix/share/man\" tessera");
    CHECK_THAT(page.out, has("-t, --until TIME") && has("--quanta LIST"));
    CHECK(page.err.empty());
    const auto offers = [&](const std::string& before, const std::string& previous, const std::string& word) {
        scratch.write(
            "try",
            fmt::format(". 'a prefix/share/bash-completion/completions/tessera'; COMP_WORDS=({0} '{2}'); "
                        "COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _tessera tessera '{2}' {1}; echo ${{COMPREPLY[@]}}",
                        before, previous, word));
        return scratch.output("bash try");
    };
    CHECK(offers("tessera", "tessera", "ex") == "explain extract export\n");
    CHECK(offers("tessera run", "run", "--th") == "--threads\n");
    CHECK(offers("tessera run --engine", "--engine", "") == "interpreter native\n");
    CHECK(offers("tessera run", "run", "") == "\n");
}

#if TESSERA_HAS_STUDIO
TEST_CASE("the packages keep Qt from the command line, and give the desktop what it needs", "[install]") {
    Scratch scratch;
    scratch.output(fmt::format("cpack --config '{}/CPackConfig.cmake' -B . && dpkg-deb -x tessera-studio_*.deb root",
                               TESSERA_BUILD_DIR));
    CHECK_THAT(scratch.output("dpkg-deb -f tessera_*.deb Depends Recommends"),
               has("libsqlite3") && has("libgdal") && !has("qt") && !has("vtk"));
    CHECK_THAT(scratch.output("dpkg-deb -f tessera-studio_*.deb Depends"),
               has("tessera (=") && has("libqt6charts") && has("libvtk9"));
    if (std::filesystem::exists(TESSERA_BUILD_DIR "/python")) {
        CHECK_THAT(scratch.output("dpkg-deb -f python3-tessera_*.deb Depends"),
                   has("python3-numpy") && !has("qt") && !has("vtk"));
        CHECK(scratch.output("dpkg-deb -x python3-tessera_*.deb py && PYTHONPATH=py/usr/lib/python3/dist-packages "
                             "/usr/bin/python3 -c 'import tessera; print(tessera.Time(2))'") == "2.0\n");
    }
    CHECK_THAT(scratch.output("dpkg-deb -c libtessera-dev_*.deb"),
               has("TesseraConfig.cmake") && has("tessera/plugin.h"));
    CHECK(scratch.output("desktop-file-validate root/usr/share/applications/tessera-studio.desktop").empty());
    CHECK_THAT(scratch.output("update-mime-database root/usr/share/mime && cat root/usr/share/mime/globs"),
               has("text/x-cell-devs:*.ma"));
    CHECK(exists(scratch / "root/usr/share/icons/hicolor/scalable/apps/tessera.svg"));
    // The window's page and completion are written by hand.
    scratch.output(
        "for flag in $(env -u DISPLAY root/usr/bin/tessera-studio --help | grep -o -e '--[a-z-]*' | grep -v help-all); "
        "do "
        "man -l root/usr/share/man/man1/tessera-studio.1.gz | grep -qe $flag && grep -qe $flag "
        "root/usr/share/bash-completion/completions/tessera-studio || exit 1; done; test -n \"$flag\"");
}

TEST_CASE("the bundle runs from any folder, on its own libraries and data, and has their licences", "[install]") {
    Scratch scratch;
    scratch.output("/usr/bin/python3 '" TESSERA_SOURCE_DIR "/packaging/bundle/make_bundle.py' '" TESSERA_BUILD_DIR
                   "' . && mkdir 'à moi' && tar xf tessera-*.tar.gz -C 'à moi' --strip-components 1");
    const std::string run = " run 'à moi/models/wildfire/wildfire.ma' -t1h --engine native --record ";
    CHECK(scratch.output("'à moi/bin/tessera'" + run + "bundle.tsr") == scratch.output("tessera" + run + "plain.tsr"));

    scratch.output(
        "export PROJ_DATA=/nowhere LD_DEBUG=files LD_DEBUG_OUTPUT=loaded LSAN_OPTIONS=detect_leaks=0; "
        "'à moi/bin/tessera-studio' bundle.tsr "
        "--export fire.png && "
        "'à moi/bin/tessera' export bundle.tsr -o fire.geojson");
    const std::string loaded = scratch.output("grep -h 'calling init' loaded.* | grep -E 'Qt6|qt|vtk|gdal|libproj'");
    CHECK_THAT(loaded, has("libgdal") && has("libQt6Core") && !has("init: /usr/") && !has("init: /lib/"));
    CHECK_THAT(scratch.read("à moi/licences/README.txt"), has("\tgdal\t") && has("\tqt6-base\t"));
    CHECK_THAT(scratch.output("cat 'à moi'/licences/libgdal*.txt"), has("Permission is hereby granted"));
}
#endif

}  // namespace tessera::test
