#pragma once

// Tessera's engine for other programs: load a Cell-DEVS model, run it, read its cells, and save or open runs.
//
//     tessera::Run run = tessera::Model::load("fire.ma").start({.parameters = {{"wind", 12}}, .seed = 1});
//     run.runUntil("90min");
//     const double corner = run.plane().at(0, 0);
//     run.save("fire.tsr");
//
// Link the CMake target tessera::engine. Whatever cannot be done throws tessera::Error. `?` is NaN, and a tuple gives
// its first element. Any number of threads may share a Model, and each Run is for one thread at a time.

#include <chrono>
#include <compare>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace tessera {

/// A mistake or a warning.
struct Problem {
    /// Empty, and 0, where the cause lies in no file or on no line.
    std::string file{};
    int line = 0;
    int column = 0;
    std::string cause{};
    /// All of it, as the command line would print it.
    std::string text{};
};

/// What is thrown. what() has every error that was found, and problem() the first.
class Error : public std::runtime_error {
public:
    Error(const Problem& problem, const std::string& text)
        : std::runtime_error(text), problem_(std::make_shared<Problem>(problem)) {}
    [[nodiscard]] const Problem& problem() const { return *problem_; }

private:
    std::shared_ptr<const Problem> problem_;
};

/// An exact simulated time, from the start of a run.
class Moment {
public:
    Moment() = default;
    /// Such as "00:01:30:000", "90s", "2h" or "inf".
    Moment(const std::string& text);
    Moment(const char* text) : Moment(std::string(text)) {}
    template <typename Count, typename Period>
    Moment(std::chrono::duration<Count, Period> duration)
        : Moment(ofMilliseconds(std::chrono::duration<double, std::milli>(duration).count())) {}

    [[nodiscard]] double seconds() const;
    /// As in a log: "00:01:30:000".
    [[nodiscard]] std::string text() const;
    friend auto operator<=>(const Moment&, const Moment&) = default;

private:
    friend struct MomentAccess;
    static Moment ofMilliseconds(double milliseconds);

    std::int64_t milliseconds_ = 0;
    std::int64_t picoseconds_ = 0;
};

/// A cell space of a model.
struct Space {
    std::string name;
    /// "square", "hexagonal", "triangular" or "graph".
    std::string lattice;
    /// Rows, columns, and any further axes.
    std::vector<int> sizes;
    /// "out", then the neighbour ports.
    std::vector<std::string> ports;
    /// A Field can name these as it names a port, to read them.
    std::vector<std::string> attributes{};
    /// The names of the cells of a graph, which are the columns of one row.
    std::vector<std::string> cells{};
};

/// One port of the cells of one space. Empty names mean the first space, and its port "out" or, in a graph, the first
/// that its rules set.
struct Field {
    std::string space{};
    std::string port{};
};

/// A cell's row, column, and any further coordinates.
using Cell = std::vector<int>;

/// The values of rows and columns of cells at one time.
struct Plane {
    int rows = 0;
    int columns = 0;
    /// Row by row.
    std::vector<double> values{};

    [[nodiscard]] double at(int row, int column) const {
        return values.at(static_cast<std::size_t>(row) * columns + column);
    }
};

/// A value, and when it was emitted.
struct Sample {
    Moment time;
    double value = 0;
};

/// A number of the model's section [parameters], with the range that a run may set it within.
struct Parameter {
    double value = 0;
    double least = 0;
    double greatest = 0;
};

/// The files that a model needs besides those that it names.
struct Attachments {
    /// An .ev file.
    std::filesystem::path events{};
    /// Loading one runs its native code.
    std::vector<std::filesystem::path> plugins{};
};

/// What, besides the model, decides a run.
struct Settings {
    std::map<std::string, double> parameters{};
    std::uint64_t seed = 0;
    /// 0 for none.
    double quantum = 0;
    /// Any other flags that `tessera run` stores in a saved run, such as "--look-ahead" or "--integrator qss2".
    std::string flags{};
    /// 0 for one on each core. The results do not depend on it.
    unsigned threads = 0;
};

/// A run, which is at one time and can move to any other: that of a model, or a saved run or a log that was opened.
class Run {
public:
    /// Opens a saved run, a log of CD++ or Cadmium, or drawlog's output, at its end.
    static Run open(const std::filesystem::path& path, const std::vector<std::filesystem::path>& plugins = {});
    Run(Run&& other) noexcept;
    Run& operator=(Run&& other) noexcept;
    ~Run();

    [[nodiscard]] std::vector<Space> spaces() const;
    [[nodiscard]] Moment now() const;
    /// The next instant at which something happens. Nothing if none is left, or if an opened run ends before it.
    [[nodiscard]] std::optional<Moment> next() const;

    /// Goes to the state after all that happens up to `time`, forwards or back; with "inf", to the last instant. If the
    /// model fails on the way, this throws, and the run is then just before that instant.
    void runUntil(Moment time);
    /// Goes to next(). False if there is none.
    bool step();

    /// The cells as they are now. `beyond` has the coordinates after the row and the column, which are 0 by default.
    [[nodiscard]] Plane plane(const Field& field = {}, const Cell& beyond = {}) const;
    /// A cell's value at the start, and at each later instant up to now at which it emitted. This replays the run.
    [[nodiscard]] std::vector<Sample> series(const Cell& cell, const Field& field = {}) const;
    /// What has left [top] through a port up to now. This replays the run.
    [[nodiscard]] std::vector<Sample> outputs(const std::string& port) const;

    // These two intervene in the run of a model, at a time after any that it has reached. They are saved with it.

    /// Has the cells from `first` to `last` emit a value in place of what they have pending.
    void set(Moment time, const Cell& first, const Cell& last, double value, const Field& field = {});
    /// Sends a value to an input port of [top].
    void send(Moment time, const std::string& port, double value);

    /// Writes the run up to now as a saved run, which the window and the tools open.
    void save(const std::filesystem::path& path) const;
    /// Those of the run so far. Of an opened run, also whether its replay strays from what was saved.
    [[nodiscard]] std::vector<Problem> warnings() const;

private:
    friend class Model;
    class State;
    explicit Run(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};

/// A checked model, with all the files that it names. Later changes to those files do not reach it.
class Model {
public:
    static Model load(const std::filesystem::path& path, const Attachments& attachments = {});
    /// Takes `text` as if it were the file `path`, which need not exist.
    static Model parse(const std::string& text, const std::filesystem::path& path = "model.ma",
                       const Attachments& attachments = {});

    [[nodiscard]] std::vector<Space> spaces() const;
    /// By name, in lower case.
    [[nodiscard]] std::map<std::string, Parameter> parameters() const;
    [[nodiscard]] std::vector<Problem> warnings() const;

    /// A run at time 0, with its initial values, before anything has happened.
    [[nodiscard]] Run start(const Settings& settings = {}) const;

private:
    struct State;
    explicit Model(std::shared_ptr<const State> state) : state_(std::move(state)) {}

    std::shared_ptr<const State> state_;
};

}  // namespace tessera
