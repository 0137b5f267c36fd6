#include "engine/language/source_loader.h"
#include "tests/fuzz/targets.h"
#include "tests/support/catch.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("what the fuzzers have found stays fixed", "[fuzz]") {
    int replayed = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(projectFile("tests/fuzz/findings"))) {
        if (entry.is_regular_file()) {
            INFO(entry.path());
            const auto* target =
                std::ranges::find(fuzzTargets, entry.path().parent_path().filename().string(), &FuzzTarget::name);
            REQUIRE(target != fuzzTargets.end());
            std::string failure;
            CHECK_NOTHROW(target->run(language::readBytes(entry.path(), failure)));
            ++replayed;
        }
    }
    CHECK(replayed > 0);
}

}  // namespace tessera::test
