#include "tests/bench/measure.h"

#include <algorithm>
#include <chrono>
#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::bench {
namespace {

double peakOfChild(const std::function<void()>& work) {
    const pid_t child = fork();
    if (child == 0) {
        work();
        _exit(0);
    }
    int status = 0;
    rusage usage{};
    if (wait4(child, &status, 0, &usage) != child || status != 0) {
        throw std::runtime_error("the measured process failed");
    }
    return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

}  // namespace

double secondsOf(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double bestOf(int runs, const std::function<double()>& measure) {
    double best = measure();
    for (int run = 1; run < runs; ++run) {
        best = std::min(best, measure());
    }
    return best;
}

double peakBytesOf(const std::function<void()>& work) {
    return peakOfChild(work) - peakOfChild([] {});
}

std::shared_ptr<const model::Model> loadText(const std::string& text, const language::UnsavedTexts& files) {
    const std::filesystem::path folder = "/in-memory";
    model::LoadOptions options;
    options.unsaved.emplace(folder / "bench.ma", text);
    for (const auto& [name, content] : files) {
        options.unsaved.emplace(folder / name, content);
    }
    const model::LoadResult result = model::loadModel(folder / "bench.ma", options);
    if (!result.model) {
        throw std::runtime_error(language::formatDiagnostic(result.diagnostics.front()));
    }
    return result.model;
}

CommandCost costOf(const std::string& program, const std::string& arguments, bool oneCore) {
    std::vector<std::string> words{program};
    for (const std::string_view word : splitWords(arguments)) {
        words.emplace_back(word);
    }
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
    CommandCost cost;
    cost.seconds = secondsOf([&] {
        cost.peakBytes = peakOfChild([&] {
            cpu_set_t core{};
            CPU_SET(sched_getcpu(), &core);
            if ((!oneCore || sched_setaffinity(0, sizeof core, &core) == 0) &&
                dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO) >= 0) {
                execvp(pointers[0], pointers.data());
            }
            _exit(127);
        });
    });
    return cost;
}

double secondsToRun(const std::string& arguments, unsigned threads) {
    return bestOf(2, [&] {
        return costOf(TESSERA_PROGRAM, fmt::format("run {} --threads {}", arguments, threads), threads == 1).seconds;
    });
}

}  // namespace tessera::bench
