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

#include <array>
#include <chrono>
#include <compare>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace tessera {

/// A mistake or a warning.
struct Problem {
    /// Where the problem lies. The file is empty, and the numbers are 0, if the cause lies in no file or on no line.
    std::string file{};
    int line = 0;
    int column = 0;
    std::string cause{};
    /// The whole message, as the command line would print it.
    std::string text{};
};

/// The exception that this library throws. what() has every error that was found, and problem() the first.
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
    /// Reads a time such as "00:01:30:000", "90s", "2h" or "inf".
    Moment(const std::string& text);
    Moment(const char* text) : Moment(std::string(text)) {}
    template <typename Count, typename Period>
    Moment(std::chrono::duration<Count, Period> duration)
        : Moment(ofMilliseconds(std::chrono::duration<double, std::milli>(duration).count())) {}

    [[nodiscard]] double seconds() const;
    /// The time as a log writes it, such as "00:01:30:000".
    [[nodiscard]] std::string text() const;
    friend auto operator<=>(const Moment&, const Moment&) = default;

private:
    friend struct MomentAccess;
    static Moment ofMilliseconds(double milliseconds);

    std::int64_t milliseconds_ = 0;
    std::int64_t picoseconds_ = 0;
};

/// The label and unit that the model gives a port or an attribute for display. Either may be empty.
struct Quantity {
    std::string label{};
    std::string unit{};
};

/// Where cells lie on a map.
struct MapFrame {
    /// GDAL's geotransform: the corner's x, a pixel's width, rotation, the corner's y, rotation, a pixel's height. A
    /// graph has none.
    std::optional<std::array<double, 6>> transform{};
    /// The coordinate system as WKT; empty if unknown.
    std::string projection{};
};

/// A value to which the model's key `states` gives a name.
struct NamedState {
    std::string name{};
    double value = 0;
    std::string label{};
};

/// A cell space of a model.
struct Space {
    std::string name;
    /// The kind of lattice: "square", "hexagonal", "triangular" or "graph".
    std::string lattice;
    /// The number of rows, of columns, and of cells along any further axes.
    std::vector<int> sizes;
    /// The names of the ports: "out", then the neighbour ports.
    std::vector<std::string> ports;
    /// The names of the attributes. To read one, name it in a Field as you would a port.
    std::vector<std::string> attributes{};
    /// The names of the cells of a graph, which are the columns of one row.
    std::vector<std::string> cells{};
    /// The port that a Field means if it names none.
    std::string mainPort{};
    /// The label and unit of each port or attribute that has them, by its name.
    std::map<std::string, Quantity> quantities{};
    MapFrame map{};
    /// The named states, by the name of a port, an attribute or an array.
    std::map<std::string, std::vector<NamedState>> states{};
    /// The shapes of the arrays, whose elements are listed above as `s!0` or `h!1!2`. A Field that names an array reads
    /// the sum of its elements.
    std::map<std::string, std::vector<int>> arrays{};
    /// The ports, attributes and arrays that the model declares as inner, which lists should leave out.
    std::vector<std::string> inner{};
    /// The state variables, as "$name", by which Run::values reads them. A log has none.
    std::vector<std::string> variables{};
};

/// Where the cells of a space lie, and how the cells of a graph are joined.
struct Geometry {
    /// The centre of each cell of a plane, row by row: on the map or, without one, in cell widths from the upper left
    /// corner. Empty for a network without places.
    std::vector<double> x{};
    std::vector<double> y{};
    /// For each edge, the cell that is read (`from`) and the cell that reads it (`to`).
    std::vector<std::uint32_t> from{};
    std::vector<std::uint32_t> to{};
    /// The numbers on the edges, by name: "weight", and any further columns.
    std::map<std::string, std::vector<double>> columns{};
};

/// One port of the cells of one space. Empty names mean the first space, and its port "out" or, in a graph, the first
/// port that its rules set.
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
    /// The values, row by row.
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

/// A number of the whole run that the model declares, such as a total over the cells.
struct Measure {
    std::string name;
    Quantity quantity{};
    /// The measure's present value.
    double value = 0;
};

/// Some measures over time.
struct MeasureTable {
    /// The measures, each with its last value.
    std::vector<Measure> measures{};
    std::vector<Moment> times{};
    /// A row for each time, with a value for each measure.
    std::vector<double> values{};
};

/// A number of the model's section [parameters], with the range that a run may set it within.
struct Parameter {
    double value = 0;
    double least = 0;
    double greatest = 0;
};

/// A number for each cell of a space, with the last axis varying fastest. A graph has one axis. For an array of
/// ports, attributes or variables, the array's axes follow those of the cells.
struct CellArray {
    /// The name of an attribute, or of what takes these numbers as initial values: "~port" or "$variable".
    std::string target;
    std::vector<int> sizes;
    std::vector<double> values;
    /// The name of the space; empty for the first space.
    std::string space{};
    /// An array that gives an input of a module is converted from this unit, if it has one.
    std::string unit{};
};

/// Arrays whose values override the model's, and are saved with its runs. An attribute need not be declared. A space
/// that has no size takes that of the arrays, and a space without rasters takes `map`, if that has a transform.
struct CellArrays {
    std::vector<CellArray> arrays{};
    MapFrame map{};
};

/// What a model needs besides the files that it names.
struct Attachments {
    /// A file of external events (.ev).
    std::filesystem::path events{};
    /// The plugins to load. Loading one runs its native code.
    std::vector<std::filesystem::path> plugins{};
    CellArrays arrays{};
};

/// What, besides the model, decides a run.
struct Settings {
    std::map<std::string, double> parameters{};
    std::uint64_t seed = 0;
    /// The size of the quantum; 0 for no quantization.
    double quantum = 0;
    /// Any other flags that `tessera run` stores in a saved run, such as "--look-ahead" or "--integrator qss2".
    std::string flags{};
    /// The number of threads; 0 for one on each core. The results do not depend on it.
    unsigned threads = 0;
    /// "interpreter" or "native" to use only that engine; empty to let Tessera choose. The results do not depend on it.
    std::string engine{};
};

/// The work that a simulation has done, as `tessera run --stats` counts it.
struct Effort {
    std::uint64_t outputs = 0;
    std::uint64_t evaluations = 0;
    std::uint64_t rounds = 0;
    /// The wall time, not counting the loading of the model.
    double seconds = 0;
    /// True if the rules of every cell space now run as native code.
    bool native = false;
};

/// How far a run is from a reference, as `tessera error` measures it.
struct Deviation {
    std::uint64_t samples = 0;
    double accumulatedAbsolute = 0;
    double accumulatedRelative = 0;
    double meanAbsolute = 0;
    double largest = 0;
};

/// A run, which is at one time and can move to any other: that of a model, or a saved run or a log that was opened.
class Run {
public:
    /// Opens a saved run, a log of CD++ or Cadmium, or drawlog's output, at its end. `cells` is the model of a log, or
    /// a scenario or polygons that place the cells of a Cadmium log.
    static Run open(const std::filesystem::path& path, const std::vector<std::filesystem::path>& plugins = {},
                    const std::filesystem::path& cells = {});
    Run(Run&& other) noexcept;
    Run& operator=(Run&& other) noexcept;
    ~Run();

    [[nodiscard]] std::vector<Space> spaces() const;
    [[nodiscard]] Geometry geometry(const std::string& space = {}) const;
    [[nodiscard]] Moment now() const;
    /// The next instant at which something happens. Nothing if none is left, or if an opened run ends before it.
    [[nodiscard]] std::optional<Moment> next() const;

    /// Goes to the state after all that happens up to `time`, forwards or back; with "inf", to the last instant. If the
    /// model fails on the way, this throws, and the run is then just before that instant. A step of
    /// `every` that is under way ends at a new `time`, as it does at the stop time of `tessera run`.
    void runUntil(Moment time);
    /// Goes to next(). Returns false if there is no next instant.
    bool step();
    /// Has `progress` called with the time reached, about twenty times a second, while the run moves or is replayed.
    /// The callback must not use the run. It may throw to stop the work, and a run that was moving then stays at a
    /// whole instant.
    void onProgress(std::function<void(Moment)> progress);
    /// A new copy of this run, with its interventions, at its start.
    [[nodiscard]] Run again() const;

    /// The cells as they are now. `beyond` has the coordinates after the row and the column, which are 0 by default.
    [[nodiscard]] Plane plane(const Field& field = {}, const Cell& beyond = {}) const;
    /// All cells of all planes, with the last axis varying fastest. The field may name a state variable, as "$name".
    [[nodiscard]] std::vector<double> values(const Field& field = {}) const;
    /// A cell's value at the start, and at each later instant up to now at which it emitted. This replays the run.
    [[nodiscard]] std::vector<Sample> series(const Cell& cell, const Field& field = {}) const;
    /// What has left [top] through a port up to now. This replays the run.
    [[nodiscard]] std::vector<Sample> outputs(const std::string& port) const;

    /// The model's measures as they are now. A log has none.
    [[nodiscard]] std::vector<Measure> measures() const;
    /// The measures up to now, sampled at the interval `every` or else whenever one of them changes. An empty list of
    /// names means all measures. In place of a name, "NAME { expression }" adds a measure. This replays the run.
    [[nodiscard]] MeasureTable measureTable(const std::vector<std::string>& names = {},
                                            std::optional<Moment> every = {}) const;
    /// The text of the model's condition to stop, if that has ended the run. Otherwise it is empty.
    [[nodiscard]] std::string stoppedBy() const;
    /// Sums up each cell's past. `kind` is "max", "time-of-max", "first-above=X" or "time-above=X", and times are in
    /// seconds. This replays the run.
    [[nodiscard]] Plane summary(const std::string& kind, const Field& field = {}, const Cell& beyond = {}) const;
    /// The work done so far. All counts are 0 for a log.
    [[nodiscard]] Effort effort() const;
    /// Replays both runs up to the reference's present time, and samples at each of its instants or at the interval
    /// `every`. A Field without names means all ports of all spaces.
    [[nodiscard]] Deviation deviationFrom(const Run& reference, const Field& field = {},
                                          std::optional<Moment> every = {}) const;

    // set() and send() intervene in the run of a model, at a time after any that it has reached. The interventions are
    // saved with the run.

    /// Has the cells from `first` to `last` emit a value in place of what they have pending.
    void set(Moment time, const Cell& first, const Cell& last, double value, const Field& field = {});
    /// Sends a value to an input port of [top].
    void send(Moment time, const std::string& port, double value);

    // Neither save() nor exportTo() writes over a file of the model, or over the recording that is open.

    /// Writes the run up to now as a saved run, which the window and the tools open.
    void save(const std::filesystem::path& path) const;
    /// Writes a web page, a log or drawlog text of the run up to now, or a map of a field as it is now. The file's
    /// extension chooses the format, as in the window's export.
    void exportTo(const std::filesystem::path& path, const Field& field = {}) const;
    /// The warnings about the file that save or exportTo has last written.
    [[nodiscard]] std::vector<Problem> exportWarnings() const;
    /// The warnings that `tessera run` would give if it stopped now, apart from those of Model::warnings. An opened run
    /// also says whether its replay strays from what was saved.
    [[nodiscard]] std::vector<Problem> warnings() const;

private:
    friend class Model;
    class State;
    explicit Run(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};

/// One column of a table: numbers, or texts.
struct Column {
    std::string name;
    std::vector<double> numbers{};
    std::vector<std::string> texts{};
};

/// How a study is carried out. None of it changes the findings.
struct StudySettings {
    /// A folder for the study's tables and maps, from which it also resumes. If it is empty, nothing is written.
    std::filesystem::path results{};
    /// The number of runs to make at once; 0 for one on each core.
    unsigned threads = 0;
    /// A callback that gets the numbers of finished and planned runs, on the calling thread, about twenty times a
    /// second. It may throw to stop the study.
    std::function<void(std::size_t, std::size_t)> progress{};
};

/// What a study has found. The tables and maps have the names of the files that `tessera study` writes.
struct StudyFindings {
    std::map<std::string, std::vector<Column>> tables{};
    std::map<std::string, Plane> maps{};
    /// The best score of a fit; NaN for any other study.
    double score = 0;
    std::vector<Problem> warnings{};
};

/// A checked model, with all the files that it names. Later changes to those files do not reach it.
class Model {
public:
    static Model load(const std::filesystem::path& path, const Attachments& attachments = {});
    /// Takes `text` as if it were the file `path`, which need not exist.
    static Model parse(const std::string& text, const std::filesystem::path& path = "model.ma",
                       const Attachments& attachments = {});

    [[nodiscard]] std::vector<Space> spaces() const;
    /// The parameters, by their names in lower case.
    [[nodiscard]] std::map<std::string, Parameter> parameters() const;
    [[nodiscard]] std::vector<Problem> warnings() const;

    /// The same model with further arrays, which replace any earlier arrays for the same targets.
    [[nodiscard]] Model with(const CellArrays& arrays) const;

    /// A run at time 0, with its initial values, before anything has happened.
    [[nodiscard]] Run start(const Settings& settings = {}) const;

    /// Carries out a study of this model, given the text of a .study file. The files that it names are relative to the
    /// model's folder.
    [[nodiscard]] StudyFindings study(const std::string& text, const StudySettings& settings = {}) const;

private:
    struct State;
    explicit Model(std::shared_ptr<const State> state) : state_(std::move(state)) {}

    std::shared_ptr<const State> state_;
};

/// Carries out the study of a .study file, on the model that it names.
StudyFindings runStudy(const std::filesystem::path& path, const StudySettings& settings = {},
                       const std::vector<std::filesystem::path>& plugins = {});

}  // namespace tessera
