#include "engine/base/system/output_file.h"

#include "tests/support/catch.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("an earlier file stays whole until its replacement is committed") {
    Scratch scratch;
    const auto path = scratch.write("a.log", "old");
    {
        OutputFile abandoned(path);
        abandoned.write("half");
    }
    CHECK(scratch.read("a.log") == "old");
    OutputFile file(path);
    file.write("new");
    file.commit();
    CHECK(scratch.read("a.log") == "new");
    CHECK(std::distance(std::filesystem::directory_iterator(path.parent_path()), {}) == 1);
}

TEST_CASE("a full disk is an error that names the file") {
    OutputFile file("/dev/full");
    file.write("text");
    CHECK_THROWS_WITH(file.commit(), has("/dev/full: No space left"));
}

}  // namespace tessera::test
