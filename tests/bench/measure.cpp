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
#include "tests/bench/checks.h"

namespace tessera::bench {
namespace {

bool onlyOnce = false;

/// The peak memory, in bytes, of a child process that does `work`. Returns nothing if the child fails.
std::optional<double> peakOfChild(const std::function<void()>& work) {
    const pid_t child = fork();
    if (child == 0) {
        work();
        _exit(0);
    }
    int status = 0;
    rusage usage{};
    if (wait4(child, &status, 0, &usage) != child || status != 0) {
        return std::nullopt;
    }
    return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

}  // namespace

double secondsOf(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void measureOnlyOnce() {
    onlyOnce = true;
}

bool measuresOnce() {
    return onlyOnce;
}

double bestOf(int runs, const std::function<double()>& measure) {
    double best = measure();
    for (int run = 1; run < runs && !onlyOnce; ++run) {
        best = std::min(best, measure());
    }
    return best;
}

double peakBytesOf(const std::function<void()>& work) {
    const auto peak = peakOfChild(work);
    expect(peak.has_value(), "the measured process failed");
    return *peak - peakOfChild([] {}).value();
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
    std::filesystem::remove("printed");
    std::optional<double> peak;
    const double seconds = secondsOf([&] {
        peak = peakOfChild([&] {
            cpu_set_t core{};
            CPU_SET(sched_getcpu(), &core);
            if ((!oneCore || sched_setaffinity(0, sizeof core, &core) == 0) &&
                dup2(open("printed", O_WRONLY | O_CREAT, 0600), STDOUT_FILENO) >= 0 &&
                dup2(STDOUT_FILENO, STDERR_FILENO) >= 0) {
                execvp(pointers[0], pointers.data());
            }
            _exit(127);
        });
    });
    std::string printed = contentOf("printed");
    expect(peak.has_value(), fmt::format("{} {} failed:\n{}", program, arguments, printed));
    return {seconds, *peak, std::move(printed)};
}

CommandCost leastCostOf(int runs, const std::function<CommandCost()>& measure) {
    CommandCost last;
    const double seconds = bestOf(runs, [&] {
        last = measure();
        return last.seconds;
    });
    last.seconds = seconds;
    return last;
}

void expectLastRound(const CommandCost& run, Time lastRound) {
    expect(('\n' + run.printed).find('\n' + formatTime(lastRound) + '\n') != std::string::npos,
           fmt::format("a run should have had its last round at {}, but printed:\n{}", formatTime(lastRound),
                       run.printed));
}

CommandCost costOfRun(const std::string& arguments, Time lastRound, bool oneCore) {
    CommandCost cost = costOf(TESSERA_PROGRAM, "run -s " + arguments, oneCore);
    expectLastRound(cost, lastRound);
    return cost;
}

double secondsToRun(const std::string& arguments, Time lastRound, unsigned threads) {
    return bestOf(2, [&] {
        return costOfRun(fmt::format("{} --threads {}", arguments, threads), lastRound, threads == 1).seconds;
    });
}

}  // namespace tessera::bench
