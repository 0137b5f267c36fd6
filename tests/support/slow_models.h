#pragma once

#include <string>

// Models with one very long step, for tests that a run can be stopped. None of them is meant to be run to its end.
namespace tessera::test {

/// LLVM takes about a minute over these rules, which have a draw for each of 624 neighbours. With few cells, the
/// interpreter takes no time; with `dim : (2000,2000)`, it takes over a minute for one round.
inline std::string slowToCompile(const std::string& dimensions, const std::string& firstRule = "") {
    return "[top] components : c [c] type : cell arithmetic : standard dim : " + dimensions +
           " neighbors : moore(12) initialRange : (1,1) 1 localTransition : r\n"
           "[r] " +
           firstRule + " rule : { if(self = 1 or any(n = 1 and random < 0.2 / distance(n) for n), 1, 0) } 100 { t }";
}

}  // namespace tessera::test
