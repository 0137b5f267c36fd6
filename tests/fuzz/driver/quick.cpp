#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>
#include <unistd.h>

#include "tests/fuzz/driver/choice.h"
#include "tests/fuzz/driver/mutator.h"

// The quick pass: a target's seeds and a fixed number of their mutations, in the ordinary build.
namespace tessera::test {
namespace {

namespace fs = std::filesystem;

std::string contentOf(const fs::path& path) {
    std::ifstream file(path, std::ios::binary);
    if (!file) {
        throw std::runtime_error("cannot read " + path.string());
    }
    std::ostringstream bytes;
    bytes << file.rdbuf();
    return bytes.str();
}

/// The alarm's signal ends a process that hangs.
void startTimeLimit() {
    constexpr unsigned mostSeconds = 60;
    alarm(mostSeconds);
}

std::vector<std::string> seedsOf(const FuzzTarget& target, const fs::path& folder) {
    startTimeLimit();
    std::vector<std::string> seeds = target.madeSeeds();
    if (exists(folder)) {
        for (const fs::path& file : std::set<fs::path>(fs::directory_iterator(folder), fs::directory_iterator())) {
            seeds.push_back(contentOf(file));
        }
    }
    if (seeds.empty()) {
        throw std::runtime_error("there are no seeds in " + folder.string());
    }
    return seeds;
}

/// The dictionary is libFuzzer's, with a word in quotes on each line.
std::vector<std::string> wordsOf(const fs::path& dictionary) {
    std::vector<std::string> words;
    std::istringstream lines(contentOf(dictionary));
    for (std::string line; std::getline(lines, line);) {
        words.push_back(line.substr(1, line.size() - 2));
    }
    if (words.empty()) {
        throw std::runtime_error("there are no words in " + dictionary.string());
    }
    return words;
}

void quickPass(const FuzzTarget& target, const fs::path& seedFolder, const fs::path& findings) {
    const std::vector<std::string> seeds = seedsOf(target, seedFolder / target.name);
    Mutator mutator(seeds, wordsOf(seedFolder / "words.dict"));
    create_directories(findings);
    const fs::path kept = findings / target.name;
    std::cout << "If this fails, its input is left in " << kept.string() << '\n' << std::flush;
    for (std::size_t number = 0; number < seeds.size() + target.quickInputs; ++number) {
        const std::string input = number < seeds.size() ? seeds[number] : mutator.next();
        // The input is written first, so it outlasts the process however that ends. A file system may flush a file
        // that is overwritten, so each input gets a new one.
        if (!(std::ofstream(kept, std::ios::binary) << input << std::flush)) {
            throw std::runtime_error("cannot write " + kept.string());
        }
        startTimeLimit();
        target.run(input);
        fs::remove(kept);
    }
    std::cout << target.name << ": " << seeds.size() << " seeds and " << target.quickInputs << " mutations passed\n";
}

}  // namespace
}  // namespace tessera::test

int main(int argc, char** argv) try {
    using namespace tessera::test;
    if (argc == 2 && std::string_view(argv[1]) == "--list") {
        listTargets();
        return 0;
    }
    const FuzzTarget* target = argc == 3 || argc == 4 ? chooseTarget(argv[1]) : nullptr;
    if (target == nullptr) {
        std::cerr << "usage: " << argv[0] << " --list | TARGET SEED_FOLDER FINDINGS_FOLDER | TARGET INPUT\n";
        return 2;
    }
    argc == 3 ? target->run(contentOf(argv[2])) : quickPass(*target, argv[2], argv[3]);
    return 0;
} catch (const std::exception& error) {
    std::cerr << "failed: " << error.what() << '\n';
    return 1;
}
