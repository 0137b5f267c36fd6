#include "engine/recording/saved_run.h"

#include <fmt/format.h>

#include "engine/base/output_file.h"
#include "engine/base/setting_values.h"

namespace tessera::recording {
namespace {

constexpr int applicationId = 0x54535352;  // "TSSR"

void setProperty(Database& database, std::string_view name, const std::string& value) {
    database.run("INSERT OR REPLACE INTO properties VALUES (?, ?)", {name, value});
}

void writeFlags(Database& database, const simulation::RunFlags& flags) {
    database.run("DELETE FROM flags");
    for (const auto& [flag, value] : flags.given()) {
        database.run("INSERT INTO flags VALUES (?, ?)", {flag->name, value});
    }
}

void writeHeader(CheckpointStore& store, const RunSource& source) {
    Database& database = store.database();
    database.run(fmt::format("PRAGMA application_id = {}", applicationId));
    database.run(fmt::format("PRAGMA user_version = {}", SavedRun::formatVersion));
    database.run("CREATE TABLE properties (name BLOB PRIMARY KEY, value BLOB NOT NULL)");
    database.run("CREATE TABLE flags (name BLOB NOT NULL, value BLOB NOT NULL)");
    database.run("CREATE TABLE files (request BLOB PRIMARY KEY, path BLOB NOT NULL, text BLOB NOT NULL)");
    store.createTables();
    setProperty(database, "model", source.model.string());
    setProperty(database, "end", formatTime(Time()));
    setProperty(database, "states", std::to_string(SavedRun::stateVersion));
    writeFlags(database, source.flags);
    for (const auto& [request, file] : *source.files) {
        database.run("INSERT INTO files VALUES (?, ?, ?)", {request, file->path(), file->text()});
    }
}

}  // namespace

std::unique_ptr<SavedRun> SavedRun::create(const std::filesystem::path& path, const RunSource& source,
                                           std::size_t memoryCap) {
    OutputFile file(path);
    if (file.partialPath().empty()) {
        throw FileError(path.string() + ": a recording must be an ordinary file");
    }
    {
        CheckpointStore store(file.partialPath(), path, memoryCap);
        store.database().atomically([&] { writeHeader(store, source); });
    }
    // The journal that a killed run left would be applied to the new file.
    std::error_code ignored;
    std::filesystem::remove(path.string() + "-journal", ignored);
    file.commit();
    return std::make_unique<SavedRun>(path, memoryCap);
}

SavedRun::SavedRun(const std::filesystem::path& path, std::size_t memoryCap) : store_(path, path, memoryCap) {
    Database& database = store_.database();
    if (database.integer("PRAGMA application_id") != applicationId) {
        database.fail("this is not a Tessera recording");
    }
    if (const auto version = database.integer("PRAGMA user_version"); version > formatVersion) {
        database.fail(fmt::format("this recording has format {}, and needs a newer Tessera; this one reads up to {}",
                                  version, formatVersion));
    }
    const auto pages = database.integer("PRAGMA page_count") * database.integer("PRAGMA page_size");
    if (std::error_code ignored; std::filesystem::file_size(path, ignored) < static_cast<std::uintmax_t>(pages)) {
        database.fail("the recording is damaged or cut off");
    }
    try {
        readHeader();
    } catch (const SettingError& error) {
        database.fail(std::string("the recording's settings cannot be read: ") + error.what());
    }
}

void SavedRun::readHeader() {
    Database& database = store_.database();
    std::map<std::string, std::string, std::less<>> properties;
    database.run("SELECT name, value FROM properties", {},
                 [&](Database::Row row) { properties.emplace(row.bytes(0), row.bytes(1)); });
    database.run("SELECT name, value FROM flags ORDER BY rowid", {},
                 [&](Database::Row row) { source_.flags.set(row.bytes(0), std::string(row.bytes(1))); });
    auto files = std::make_shared<language::FileBundle>();
    database.run("SELECT request, path, text FROM files", {}, [&](Database::Row row) {
        files->emplace(row.bytes(0), std::make_shared<language::SourceFile>(std::string(row.bytes(1)), row.bytes(2),
                                                                            language::contentOf(row.bytes(0))));
    });
    source_.files = std::move(files);
    source_.model = properties["model"];
    end_ = timeValue(properties["end"]);
    foreignStates_ = properties["states"] != std::to_string(stateVersion);
    if (!foreignStates_) {
        store_.readIndex();
    }
}

void SavedRun::setStop(Time stop) {
    source_.flags.set("-t", formatTime(stop));
    store_.database().atomically([this] { writeFlags(store_.database(), source_.flags); });
}

void SavedRun::setEnd(Time end) {
    end_ = end;
    setProperty(store_.database(), "end", formatTime(end_));
}

void SavedRun::copyCheckpoints(CheckpointStore& from, Time last) {
    store_.database().atomically([&] { store_.copyFrom(from, last); });
}

void SavedRun::addIntervention(const simulation::Intervention& intervention) {
    source_.flags.set("--intervene", intervention.text());
    store_.database().run("INSERT INTO flags VALUES (?, ?)", {"--intervene", intervention.text()});
}

void SavedRun::restore(simulation::Simulation& simulation, Time time) {
    if (const auto checkpoint = store_.latestBy(time); checkpoint && !simulation.error() && simulation.canTransfer()) {
        store_.load(*checkpoint, [&](StateArchive& archive) { simulation.transfer(archive); });
    }
}

void SavedRun::follow(simulation::Simulation& simulation) {
    if (!simulation.betweenInstants()) {
        return;
    }
    if (const auto start = Clock::now(); start >= nextCheckpoint_) {
        save(simulation, simulation.now());
        nextCheckpoint_ =
            Clock::now() + std::max<Clock::duration>(std::chrono::milliseconds(100), 10 * (Clock::now() - start));
    }
}

void SavedRun::finish(simulation::Simulation& simulation, Time stop) {
    if (simulation.betweenInstants()) {
        save(simulation, simulation.hasRoundBy(stop) || stop.isInfinite() ? simulation.now() : stop);
    } else if (simulation.now() > end_) {
        // The instant that was under way is lost, and all before it can be replayed.
        setEnd(simulation.now() - Time::fromTicks(1));
    }
}

void SavedRun::save(simulation::Simulation& simulation, Time end) {
    Database& database = store_.database();
    end_ = std::max(end_, end);
    database.atomically([&] {
        if (std::exchange(foreignStates_, false)) {
            database.run("DELETE FROM checkpoints");
            database.run("DELETE FROM blocks");
            setProperty(database, "states", std::to_string(stateVersion));
        }
        if (simulation.canTransfer()) {
            store_.save(simulation.now(), [&](StateArchive& archive) { simulation.transfer(archive); });
        }
        setProperty(database, "end", formatTime(end_));
    });
}

}  // namespace tessera::recording
