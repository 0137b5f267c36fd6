#pragma once

#include "tests/support/models.h"

namespace tessera::test {

/// The measures of a model by name, after it has run up to a time, on which its steps end. The run may not fail.
std::map<std::string, double> measuresAt(const Files& files, double seconds, const std::string& flags = "");

/// Checks that both engines, with a checkpoint between them, and two and three ranks give the same run and measures.
void checkEverywhere(const Files& files, double seconds, const std::string& flags = "");

}  // namespace tessera::test
