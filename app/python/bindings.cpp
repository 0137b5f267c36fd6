// The module tessera._core, a direct wrapper of tessera.h for the package to build on. Arrays of numbers are passed as
// bytes, so that the module works with any version of NumPy.

#include <cstring>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "tessera/tessera.h"

namespace py = pybind11;

namespace tessera::python {
namespace {

using Names = std::vector<std::string>;
using Transform = std::optional<std::array<double, 6>>;
/// An array as it is passed to Python: its space, target, sizes, the bytes of its doubles, and its unit.
using RawArray = std::tuple<std::string, std::string, std::vector<int>, std::string, std::string>;

/// Decodes UTF-8 and replaces invalid bytes, since file names, and messages that quote them, may be in any encoding.
py::str textOf(const std::string& bytes) {
    return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

template <typename Number>
py::bytearray bytesOf(const std::vector<Number>& numbers) {
    return {numbers.empty() ? "" : reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

/// The samples as bytes: a pair of doubles for each, the time in seconds and the value.
py::bytearray bytesOf(const std::vector<Sample>& samples) {
    std::vector<double> numbers;
    for (const Sample& sample : samples) {
        numbers.insert(numbers.end(), {sample.time.seconds(), sample.value});
    }
    return bytesOf(numbers);
}

py::tuple tupleOf(const Problem& problem) {
    return py::make_tuple(textOf(problem.text), textOf(problem.file), problem.line, problem.column,
                          textOf(problem.cause));
}

py::list listOf(const std::vector<Problem>& problems) {
    py::list list;
    for (const Problem& problem : problems) {
        list.append(tupleOf(problem));
    }
    return list;
}

py::list listOf(const std::vector<Space>& spaces) {
    py::list list;
    for (const Space& space : spaces) {
        py::dict labels;
        py::dict units;
        for (const auto& [name, quantity] : space.quantities) {
            labels[textOf(name)] = textOf(quantity.label);
            units[textOf(name)] = textOf(quantity.unit);
        }
        py::list cells;
        for (const std::string& name : space.cells) {
            cells.append(textOf(name));
        }
        py::dict states;
        for (const auto& [port, named] : space.states) {
            py::list rows;
            for (const NamedState& state : named) {
                rows.append(py::make_tuple(textOf(state.name), state.value, textOf(state.label)));
            }
            states[textOf(port)] = rows;
        }
        list.append(py::make_tuple(space.name, space.lattice, space.sizes, space.ports, space.attributes, cells,
                                   space.mainPort, labels, units, space.map.transform, textOf(space.map.projection),
                                   states, space.arrays, space.inner, space.variables));
    }
    return list;
}

py::list listOf(const std::vector<Measure>& measures) {
    py::list list;
    for (const auto& [name, quantity, value] : measures) {
        list.append(py::make_tuple(textOf(name), textOf(quantity.label), textOf(quantity.unit), value));
    }
    return list;
}

CellArrays arraysOf(const std::vector<RawArray>& arrays, const Transform& transform, const std::string& projection) {
    CellArrays all{.map = {transform, projection}};
    for (const auto& [space, target, sizes, bytes, unit] : arrays) {
        std::vector<double> values(bytes.size() / sizeof(double));
        bytes.copy(reinterpret_cast<char*>(values.data()), values.size() * sizeof(double));
        all.arrays.push_back({target, sizes, std::move(values), space, unit});
    }
    return all;
}

/// Calls `work` with the GIL released, so that other Python threads can run.
template <typename Work>
auto unlocked(Work work) {
    const py::gil_scoped_release release;
    return work();
}

/// A Run that refuses a second thread, and lets Python's signals and a callback stop its work.
class GuardedRun {
public:
    explicit GuardedRun(Run run) : run_(std::move(run)) {
        run_.onProgress([this](Moment time) {
            const py::gil_scoped_acquire lock;
            if (PyErr_CheckSignals() != 0) {
                throw py::error_already_set();
            }
            if (!progress_.is_none()) {
                progress_(time.seconds());
            }
        });
    }
    GuardedRun(const GuardedRun&) = delete;
    GuardedRun& operator=(const GuardedRun&) = delete;
    ~GuardedRun() = default;

    /// Calls `work` with the run. If `other` is given, its run is claimed for the same time.
    template <typename Work>
    auto use(Work work, py::object progress = py::none(), GuardedRun* other = nullptr) {
        const Claim own(*this);
        std::optional<Claim> second;
        if (other != nullptr && other != this) {
            second.emplace(*other);
        }
        progress_ = std::move(progress);
        return unlocked([&] { return work(run_); });
    }

    /// The unguarded run, only for use within work that use() is running.
    [[nodiscard]] const Run& run() const { return run_; }

private:
    /// Marks a run as in use. A Claim is constructed and destroyed while the GIL is held.
    class Claim {
    public:
        explicit Claim(GuardedRun& run) : run_(run) {
            if (std::exchange(run_.busy_, true)) {
                throw std::runtime_error("the run is in use by another thread, or by the call that reports progress");
            }
        }
        Claim(const Claim&) = delete;
        Claim& operator=(const Claim&) = delete;
        ~Claim() {
            run_.progress_ = py::none();
            run_.busy_ = false;
        }

    private:
        GuardedRun& run_;
    };

    Run run_;
    py::object progress_ = py::none();
    bool busy_ = false;
};

std::pair<double, std::string> pairOf(Moment time) {
    return {time.seconds(), time.text()};
}

void defineMoving(py::class_<GuardedRun>& type) {
    type.def("now", [](GuardedRun& self) { return pairOf(self.use([](Run& run) { return run.now(); })); });
    type.def("next", [](GuardedRun& self) {
        const auto time = self.use([](Run& run) { return run.next(); });
        return time ? std::optional(pairOf(*time)) : std::nullopt;
    });
    type.def("run_until", [](GuardedRun& self, const std::string& time, const py::object& progress) {
        self.use([&](Run& run) { run.runUntil(time); }, progress);
    });
    type.def("again", [](GuardedRun& self) {
        return std::make_unique<GuardedRun>(self.use([](Run& run) { return run.again(); }));
    });
    type.def("set", [](GuardedRun& self, const std::string& time, const Cell& first, const Cell& last, double value,
                       const std::string& space, const std::string& port) {
        self.use([&](Run& run) { run.set(time, first, last, value, {space, port}); });
    });
    type.def("send", [](GuardedRun& self, const std::string& time, const std::string& port, double value) {
        self.use([&](Run& run) { run.send(time, port, value); });
    });
}

void defineReading(py::class_<GuardedRun>& type) {
    type.def("spaces", [](GuardedRun& self) { return listOf(self.use([](Run& run) { return run.spaces(); })); });
    type.def("warnings", [](GuardedRun& self) { return listOf(self.use([](Run& run) { return run.warnings(); })); });
    type.def("values", [](GuardedRun& self, const std::string& space, const std::string& port) {
        return bytesOf(self.use([&](Run& run) { return run.values({space, port}); }));
    });
    type.def("series", [](GuardedRun& self, const Cell& cell, const std::string& space, const std::string& port) {
        return bytesOf(self.use([&](Run& run) { return run.series(cell, {space, port}); }));
    });
    type.def("outputs", [](GuardedRun& self, const std::string& port) {
        return bytesOf(self.use([&](Run& run) { return run.outputs(port); }));
    });
    type.def("geometry", [](GuardedRun& self, const std::string& space) {
        const Geometry geometry = self.use([&](Run& run) { return run.geometry(space); });
        py::dict columns;
        for (const auto& [name, values] : geometry.columns) {
            columns[textOf(name)] = bytesOf(values);
        }
        return py::make_tuple(bytesOf(geometry.x), bytesOf(geometry.y), bytesOf(geometry.from), bytesOf(geometry.to),
                              columns);
    });
    type.def("effort", [](GuardedRun& self) {
        const Effort effort = self.use([](Run& run) { return run.effort(); });
        return py::make_tuple(effort.outputs, effort.evaluations, effort.rounds, effort.seconds, effort.native);
    });
    type.def("deviation", [](GuardedRun& self, GuardedRun& reference, const std::string& space, const std::string& port,
                             const std::optional<std::string>& every) {
        const Deviation found = self.use(
            [&](Run& run) {
                return run.deviationFrom(reference.run(), {space, port},
                                         every ? std::optional<Moment>(*every) : std::nullopt);
            },
            py::none(), &reference);
        return py::make_tuple(found.samples, found.accumulatedAbsolute, found.accumulatedRelative, found.meanAbsolute,
                              found.largest);
    });
    type.def("save", [](GuardedRun& self, const std::string& path) {
        return listOf(self.use([&](Run& run) {
            run.save(path);
            return run.exportWarnings();
        }));
    });
    type.def("export",
             [](GuardedRun& self, const std::string& path, const std::string& space, const std::string& port) {
                 return listOf(self.use([&](Run& run) {
                     run.exportTo(path, {space, port});
                     return run.exportWarnings();
                 }));
             });
}

void defineMeasuring(py::class_<GuardedRun>& type) {
    type.def("measures", [](GuardedRun& self) { return listOf(self.use([](Run& run) { return run.measures(); })); });
    type.def("stopped_by", [](GuardedRun& self) { return textOf(self.use([](Run& run) { return run.stoppedBy(); })); });
    type.def("measure_table", [](GuardedRun& self, const Names& names, const std::optional<std::string>& every) {
        const MeasureTable table = self.use(
            [&](Run& run) { return run.measureTable(names, every ? std::optional<Moment>(*every) : std::nullopt); });
        std::vector<double> seconds;
        std::ranges::transform(table.times, std::back_inserter(seconds), &Moment::seconds);
        return py::make_tuple(listOf(table.measures), bytesOf(seconds), bytesOf(table.values));
    });
    type.def("summary", [](GuardedRun& self, const std::string& kind, const std::string& space, const std::string& port,
                           const Cell& beyond) {
        return bytesOf(self.use([&](Run& run) { return run.summary(kind, {space, port}, beyond).values; }));
    });
}

/// Gives `work` the settings of a study that Python's signals and `progress` can stop, and returns its findings.
template <typename Work>
py::tuple studied(const std::string& results, unsigned threads, const py::object& progress, Work work) {
    const auto report = [&](std::size_t done, std::size_t planned) {
        const py::gil_scoped_acquire lock;
        if (PyErr_CheckSignals() != 0) {
            throw py::error_already_set();
        }
        progress(done, planned);
    };
    const StudyFindings found = unlocked([&] { return work(StudySettings{results, threads, report}); });
    py::dict tables;
    for (const auto& [name, columns] : found.tables) {
        py::dict table;
        for (const Column& column : columns) {
            py::list texts;
            std::ranges::for_each(column.texts, [&](const std::string& text) { texts.append(textOf(text)); });
            table[textOf(column.name)] = column.texts.empty() ? py::object(bytesOf(column.numbers)) : texts;
        }
        tables[textOf(name)] = table;
    }
    py::dict maps;
    for (const auto& [name, plane] : found.maps) {
        maps[textOf(name)] = py::make_tuple(plane.rows, bytesOf(plane.values));
    }
    return py::make_tuple(tables, maps, found.score, listOf(found.warnings));
}

void defineModel(py::module_& module) {
    py::class_<Model> type(module, "Model");
    type.def("spaces", [](const Model& self) { return listOf(self.spaces()); });
    type.def("warnings", [](const Model& self) { return listOf(self.warnings()); });
    type.def("parameters", [](const Model& self) {
        py::dict all;
        for (const auto& [name, parameter] : self.parameters()) {
            all[textOf(name)] = py::make_tuple(parameter.value, parameter.least, parameter.greatest);
        }
        return all;
    });
    type.def("with_arrays", [](const Model& self, const std::vector<RawArray>& arrays) {
        return unlocked([&] { return self.with(arraysOf(arrays, {}, {})); });
    });
    type.def("start", [](const Model& self, const std::map<std::string, double>& parameters, std::uint64_t seed,
                         double quantum, const std::string& flags, unsigned threads, const std::string& engine) {
        return std::make_unique<GuardedRun>(
            unlocked([&] { return self.start({parameters, seed, quantum, flags, threads, engine}); }));
    });
    type.def("study", [](const Model& self, const std::string& text, const std::string& results, unsigned threads,
                         const py::object& progress) {
        return studied(results, threads, progress,
                       [&](const StudySettings& settings) { return self.study(text, settings); });
    });
    module.def("study", [](const std::string& path, const Names& plugins, const std::string& results, unsigned threads,
                           const py::object& progress) {
        return studied(results, threads, progress, [&](const StudySettings& settings) {
            return runStudy(path, settings, {plugins.begin(), plugins.end()});
        });
    });
    module.def("load", [](const std::string& path, const std::optional<std::string>& text, const std::string& events,
                          const Names& plugins, const std::vector<RawArray>& arrays, const Transform& transform,
                          const std::string& projection) {
        return unlocked([&] {
            const Attachments attachments{
                events, {plugins.begin(), plugins.end()}, arraysOf(arrays, transform, projection)};
            return text ? Model::parse(*text, path, attachments) : Model::load(path, attachments);
        });
    });
}

void raiseInPython(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const Error& error) {
        Problem problem = error.problem();
        problem.text = error.what();
        PyErr_SetObject(py::module_::import("tessera.problems").attr("Error").ptr(), tupleOf(problem).ptr());
    }
}

void define(py::module_& module) {
    py::register_local_exception_translator(raiseInPython);
    module.attr("version") = TESSERA_VERSION;
    py::class_<GuardedRun> run(module, "Run");
    defineMoving(run);
    defineReading(run);
    defineMeasuring(run);
    defineModel(module);
    module.def("parse_time", [](const std::string& text) { return pairOf(text); });
    module.def("open", [](const std::string& path, const Names& plugins, const std::string& cells) {
        return std::make_unique<GuardedRun>(
            unlocked([&] { return Run::open(path, {plugins.begin(), plugins.end()}, cells); }));
    });
}

}  // namespace
}  // namespace tessera::python

// NOLINTNEXTLINE: the macro's own names and casts
PYBIND11_MODULE(_core, module) {
    tessera::python::define(module);
}
