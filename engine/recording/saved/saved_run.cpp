#include "engine/recording/saved/saved_run.h"

#include <ranges>

#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/base/system/output_file.h"
#include "engine/base/system/temporary_folder.h"
#include "engine/base/text.h"

namespace tessera::recording {
namespace {

constexpr int applicationId = 0x54535352;  // "TSSR"

void setProperty(Database& database, std::string_view name, const std::string& value) {
    database.run("INSERT OR REPLACE INTO properties VALUES (?, ?)", {name, value});
}

void writeFlags(Database& database, const simulation::RunFlags& flags) {
    database.run("DELETE FROM flags");
    for (const auto& [flag, value] : flags.given()) {
        // The semantics is stored as a property, so that a file of format 1 stays readable by the release that made it.
        if (flag->name != simulation::setting::semantics.flag) {
            database.run("INSERT INTO flags VALUES (?, ?)", {flag->name, value});
        }
    }
}

void writeHeader(CheckpointStore& store, const RunSource& source) {
    Database& database = store.database();
    database.run(fmt::format("PRAGMA application_id = {}", applicationId));
    database.run(fmt::format("PRAGMA user_version = {}", SavedRun::formatVersion));
    database.run("CREATE TABLE properties (name BLOB PRIMARY KEY, value BLOB NOT NULL)");
    database.run("CREATE TABLE flags (name BLOB NOT NULL, value BLOB NOT NULL)");
    database.run("CREATE TABLE files (request BLOB PRIMARY KEY, path BLOB NOT NULL, text BLOB NOT NULL)");
    database.run("CREATE TABLE parts (request BLOB NOT NULL, text BLOB NOT NULL)");
    store.createTables();
    setProperty(database, "model", source.model.string());
    setProperty(database, "end", formatTime(Time()));
    setProperty(database, "states", std::to_string(SavedRun::stateVersion));
    setProperty(database, "semantics", std::to_string(source.flags.spec().load.semantics.number));
    std::string plugins;
    for (std::size_t i = 0; source.extensions && i < source.extensions->libraries().size(); ++i) {
        plugins += std::filesystem::absolute(source.extensions->libraries()[i]).lexically_normal().string() + '\n';
    }
    setProperty(database, "plugins", plugins);
    writeFlags(database, source.flags);
    for (const auto& [request, file] : *source.files) {
        // SQLite takes no value over 10⁹ bytes, and copies one whole.
        constexpr std::size_t partSize = std::size_t{16} << 20;
        database.run("INSERT INTO files VALUES (?, ?, ?)", {request, file->path(), file->text().substr(0, partSize)});
        for (std::size_t start = partSize; start < file->text().size(); start += partSize) {
            database.run("INSERT INTO parts VALUES (?, ?)", {request, file->text().substr(start, partSize)});
        }
    }
}

}  // namespace

std::unique_ptr<SavedRun> SavedRun::stage(const std::filesystem::path& path, const RunSource& source,
                                          std::size_t memoryCap) {
    if (std::error_code ignored; path == "-" || (exists(path, ignored) && !is_regular_file(path, ignored))) {
        throw FileError(path.string() + ": a recording must be an ordinary file");
    }
    auto lock = std::make_unique<FileLock>(path);
    auto file = std::make_unique<OutputFile>(path);
    file->close();
    {
        CheckpointStore store(file->partialPath().string(), path.string(), memoryCap);
        store.database().atomically([&] { writeHeader(store, source); });
    }
    std::unique_ptr<SavedRun> saved(new SavedRun(file->partialPath(), path, memoryCap));
    saved->lock_ = std::move(lock);
    saved->staged_ = std::move(file);
    return saved;
}

std::unique_ptr<SavedRun> SavedRun::create(const std::filesystem::path& path, const RunSource& source,
                                           std::size_t memoryCap) {
    auto saved = stage(path, source, memoryCap);
    if (std::error_code ignored; !exists(path, ignored)) {
        saved->publish();
    }
    return saved;
}

std::unique_ptr<SavedRun> SavedRun::resume(const std::filesystem::path& path, std::size_t memoryCap) {
    auto lock = std::make_unique<FileLock>(path);
    auto saved = std::make_unique<SavedRun>(path, memoryCap);
    saved->lock_ = std::move(lock);
    return saved;
}

void SavedRun::publish() {
    if (staged_) {
        store_.database().moveTo(*staged_, path_.string());
        staged_.reset();
    }
}

std::pair<std::filesystem::path, std::vector<std::filesystem::path>> SavedRun::inputsOf(
    const std::filesystem::path& path) {
    Database database(path.string(), path.string(), leastMemoryCap);
    std::filesystem::path model;
    std::vector<std::filesystem::path> inputs;
    if (database.integer("PRAGMA application_id") == applicationId) {
        database.run("SELECT value FROM properties WHERE name = ?", {"model"},
                     [&](Database::Row row) { model = row.bytes(0); });
        database.run("SELECT path FROM files", {}, [&](Database::Row row) { inputs.emplace_back(row.bytes(0)); });
    }
    return {model, inputs};
}

SavedRun::SavedRun(const std::filesystem::path& file, const std::filesystem::path& name, std::size_t memoryCap)
    : path_(name), store_(file.string(), name.string(), memoryCap) {
    Database& database = store_.database();
    if (database.integer("PRAGMA application_id") != applicationId) {
        database.fail("this is not a Tessera recording");
    }
    const auto version = database.integer("PRAGMA user_version");
    hasDigests_ = version > 1;
    if (version > formatVersion) {
        database.fail(fmt::format("this recording has format {}, and needs a newer Tessera; this one reads up to {}",
                                  version, formatVersion));
    }
    const auto pages = database.integer("PRAGMA page_count") * database.integer("PRAGMA page_size");
    if (std::error_code ignored; std::filesystem::file_size(file, ignored) < static_cast<std::uintmax_t>(pages)) {
        database.fail("the recording is damaged or cut off");
    }
    try {
        readHeader();
    } catch (const SettingError& error) {
        database.fail(std::string("the recording's settings cannot be read: ") + error.what());
    }
    for (std::filesystem::path& plugin : plugins_) {
        std::error_code ignored;
        const std::filesystem::path beside = name.parent_path() / plugin.filename();
        plugin = !exists(plugin, ignored) && exists(beside, ignored) ? beside : plugin;
    }
}

void SavedRun::useExtensions(std::shared_ptr<const model::Extensions> extensions) {
    if (!extensions && !plugins_.empty()) {
        std::string flags;
        for (const std::filesystem::path& plugin : plugins_) {
            flags += " --plugin " + plugin.string();
        }
        store_.database().fail("this run was made with native code, which is loaded only if you ask: give" + flags);
    }
    source_.extensions = std::move(extensions);
}

void SavedRun::readHeader() {
    Database& database = store_.database();
    std::map<std::string, std::string, std::less<>> properties;
    database.run("SELECT name, value FROM properties", {},
                 [&](Database::Row row) { properties.emplace(row.bytes(0), row.bytes(1)); });
    database.run("SELECT name, value FROM flags ORDER BY rowid", {},
                 [&](Database::Row row) { source_.flags.set(row.bytes(0), std::string(row.bytes(1))); });
    readFiles(hasDigests_);
    source_.model = properties["model"];
    end_ = timeValue(properties["end"]);
    std::ranges::copy_if(split(properties["plugins"], '\n'), std::back_inserter(plugins_),
                         [](std::string_view line) { return !line.empty(); });
    readSemantics(hasDigests_ ? properties["semantics"] : std::to_string(model::Semantics::first));
    if (const auto states = parseInteger(properties["states"]);
        states >= StateArchive::earliestVersion && states <= stateVersion) {
        states_ = static_cast<int>(*states);
        store_.readIndex();
    }
    if (hasDigests_) {
        store_.readDigests();
    }
}

void SavedRun::readFiles(bool inParts) {
    Database& database = store_.database();
    auto files = std::make_shared<language::FileBundle>();
    std::optional<TemporaryFolder> folder;
    database.run("SELECT request, path, text FROM files", {}, [&](Database::Row row) {
        const auto readParts = [&](const auto& take) {
            take(row.bytes(2));
            if (inParts) {
                database.run("SELECT text FROM parts WHERE request = ? ORDER BY rowid", {row.bytes(0)},
                             [&](Database::Row part) { take(part.bytes(0)); });
            }
        };
        const std::string path(row.bytes(1));
        if (language::isMapped(row.bytes(0))) {
            // The mapping keeps the copy when the folder has gone.
            const auto copy = (folder ? *folder : folder.emplace()).path() / std::to_string(files->size());
            OutputFile output(copy);
            readParts([&](std::string_view part) { output.write(part); });
            output.commit();
            files->emplace(row.bytes(0), language::SourceFile::mapped(path, copy));
            return;
        }
        std::string text;
        readParts([&](std::string_view part) { text += part; });
        files->emplace(row.bytes(0),
                       std::make_shared<language::SourceFile>(path, text, language::contentOf(row.bytes(0))));
    });
    source_.files = std::move(files);
}

/// As a flag, the semantics goes wherever the run's flags go: into comparisons, exports and other processes.
void SavedRun::readSemantics(const std::string& number) {
    if (parseInteger(number) > model::Semantics::latest) {
        store_.database().fail(
            fmt::format("this recording has semantics {}, and needs a newer Tessera; this one knows up to {}", number,
                        model::Semantics::latest));
    }
    if (parseInteger(number) != model::Semantics::latest) {
        source_.flags.set(simulation::setting::semantics.flag, number);
    }
}

void SavedRun::setStop(Time stop) {
    source_.flags.set(simulation::setting::stop, stop);
    store_.database().atomically([this] { writeFlags(store_.database(), source_.flags); });
}

void SavedRun::setEnd(Time end) {
    end_ = end;
    store_.database().atomically([this] { setProperty(store_.database(), "end", formatTime(end_)); });
    publish();
}

void SavedRun::copyCheckpoints(CheckpointStore& from, Time last) {
    store_.database().atomically([&] { store_.copyFrom(from, last); });
}

void SavedRun::addIntervention(const simulation::Intervention& intervention) {
    source_.flags.set(simulation::setting::intervention, intervention);
    store_.database().atomically([&] {
        store_.database().run("INSERT INTO flags VALUES (?, ?)",
                              {simulation::setting::intervention.flag, intervention.text()});
        for (const Time time : digestTimes()) {
            if (time >= intervention.time) {
                store_.dropDigest(time);
            }
        }
    });
}

std::vector<Time> SavedRun::digestTimes() const {
    const auto times = std::views::keys(store_.digests());
    return {times.begin(), times.end()};
}

void SavedRun::addDigest(Time time, std::uint64_t digest) {
    if (hasDigests_) {
        store_.database().atomically([&] { store_.addDigest(time, digest); });
    }
}

void SavedRun::restore(simulation::Simulation& simulation, Time time) {
    if (const auto checkpoint = store_.latestBy(time); checkpoint && !simulation.error() && simulation.canTransfer()) {
        store_.load(*checkpoint, [&](StateArchive& archive) { simulation.transfer(archive, *states_); });
    }
    check_.begin(simulation);
}

void SavedRun::follow(simulation::Simulation& simulation) {
    check_.follow(simulation);
    if (!check_.straying().empty()) {
        store_.database().fail("the run cannot go on: " + check_.straying());
    }
    if (!simulation.betweenInstants()) {
        return;
    }
    if (const auto start = Clock::now(); start >= nextCheckpoint_) {
        constexpr std::chrono::milliseconds leastPause{100};
        constexpr int pauseToSaveRatio = 10;
        store_.database().atomicallyIfFree([&] { save(simulation, simulation.now()); });
        nextCheckpoint_ =
            Clock::now() + std::max<Clock::duration>(leastPause, pauseToSaveRatio * (Clock::now() - start));
    }
}

void SavedRun::finish(simulation::Simulation& simulation, Time stop) {
    if (simulation.betweenInstants()) {
        store_.database().atomically([&] { save(simulation, endOf(simulation, stop)); });
    } else if (simulation.now() > end_) {
        // The instant that was under way is lost, and all before it can be replayed.
        finishEarlier(simulation, simulation.now() - Time::fromTicks(1));
    } else if (std::error_code ignored; simulation.statistics().rounds > 0 && exists(path_, ignored)) {
        return;
    }
    publish();
}

void SavedRun::finishEarlier(const simulation::Simulation& simulation, Time end) {
    setEnd(end);
    if (!hasDigests_ || !simulation.canTransfer()) {
        return;
    }
    simulation::Simulation past(simulation.sharedModel(), source_.flags.spec().settings);
    restore(past, end);
    past.runUntil(end);
    if (past.betweenInstants()) {
        addDigest(end, past.digest(end));
    }
}

void SavedRun::save(simulation::Simulation& simulation, Time end) {
    Database& database = store_.database();
    end_ = std::max(end_, end);
    if (!states_) {
        states_ = stateVersion;
        database.run("DELETE FROM checkpoints");
        database.run("DELETE FROM blocks");
        setProperty(database, "states", std::to_string(stateVersion));
    }
    if (simulation.canTransfer()) {
        store_.save(simulation.now(), [&](StateArchive& archive) { simulation.transfer(archive, *states_); });
    }
    for (const Time time : {simulation.now(), end}) {
        if (hasDigests_ && simulation.settings().peers == nullptr && !store_.digests().contains(time)) {
            store_.addDigest(time, simulation.digest(time));
        }
    }
    setProperty(database, "end", formatTime(end_));
}

}  // namespace tessera::recording
