#include <QApplication>

#include "tests/support/catch.h"
#include "tests/support/scratch.h"

int main(int argc, char** argv) {
    // The tests must neither see nor change the user's own settings.
    const tessera::test::Scratch home;
    qputenv("XDG_CONFIG_HOME", (home / "config").c_str());
    qputenv("XDG_DATA_HOME", qEnvironmentVariable("TESSERA_TEST_DATA", (home / "data").c_str()).toLocal8Bit());
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("tessera");
    return tessera::test::runCatch(argc, argv);
}
