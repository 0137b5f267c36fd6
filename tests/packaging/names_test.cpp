// The names that the releases declared in their headers are still there, in the engine or in an adapter.
#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/installation.h"

namespace tessera::test {

namespace {

/// Checks the names of some paths, or of all.
ProgramResult checkNames(Installation& installed, const std::string& paths = "") {
    return installed.shell(fmt::format("python3 -B '{}' {} 'a prefix/include' {}",
                                       projectFile("tests/packaging/check_names.py").string(), TESSERA_COMPILER,
                                       paths));
}

}  // namespace

TEST_CASE("every public name of the releases is there, through the path that offered it", "[install][names]") {
    Installation installed;
    const ProgramResult checked = checkNames(installed);
    INFO(checked.err);
    CHECK(checked.err.empty());
    CHECK_THAT(checked.out, has(" through 176 paths, 0 findings"));
}

TEST_CASE("the check of names finds one that has gone, and one that only another path still offers",
          "[install][names]") {
    Installation installed;
    const std::string paths = "engine/base/bits.h engine/base/text.h engine/base/time.h";
    const std::string base = "cd 'a prefix/include/tessera/internal/engine/base' && ";
    SECTION("a member") {
        installed.output(base + "sed -i 's/addRange(/addSome(/' bits.h");
        CHECK_THAT(checkNames(installed, paths).err, has("addRange"));
    }
    SECTION("a function that has moved") {
        installed.output(base +
                         "sed -i 's/ toLower(/ lower(/' text.h && for other in bits.h time.h; do "
                         "echo 'namespace tessera { std::string toLower(std::string_view); }' >> $other; "
                         "sed -i '1a #include <string>' $other; done");
        CHECK_THAT(checkNames(installed, paths).err, has("toLower"));
    }
}

#if TESSERA_HAS_LLVM
TEST_CASE("a program on the adapters prints what it printed with the first release", "[install][names]") {
    Installation installed;
    const std::string folder = "'" + projectFile("tests/adapters").string() + "'";
    installed.build(folder, "made");
    CHECK(installed.output("made/use-adapters") == installed.output("cat " + folder + "/expected.txt"));
}
#endif

}  // namespace tessera::test
