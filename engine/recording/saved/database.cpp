#include "engine/recording/saved/database.h"

#include <system_error>

#include <fmt/format.h>
#include <sqlite3.h>

#include "engine/base/system/output_file.h"

namespace tessera::recording {
namespace {

constexpr int lockWaitMilliseconds = 30'000;

/// The leading ./ keeps a name from meaning anything special to SQLite.
std::string literalPath(const std::string& path) {
    return path.empty() || path.starts_with('/') ? path : "./" + path;
}

}  // namespace

std::int64_t Database::Row::integer(int column) const {
    return sqlite3_column_int64(statement_, column);
}

std::string_view Database::Row::bytes(int column) const {
    const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
    return {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_, column))};
}

Database::Database(const std::string& path, std::string name, std::size_t cacheBytes)
    : name_(std::move(name)), connection_(nullptr, &sqlite3_close), path_(literalPath(path)), cacheBytes_(cacheBytes) {
    connect();
}

void Database::connect() {
    // Open for writing even if only to read: after a kill, SQLite must roll back what was half written. SQLite falls
    // back to reading by itself if the file is read-only.
    sqlite3* opened = nullptr;
    const int status = sqlite3_open_v2(path_.c_str(), &opened,
                                       SQLITE_OPEN_READWRITE | (path_.empty() ? SQLITE_OPEN_CREATE : 0), nullptr);
    connection_.reset(opened);
    if (status != SQLITE_OK) {
        failWithLastError();
    }
    // A recording may come from anyone, and needs neither triggers nor views.
    for (const int feature :
         {SQLITE_DBCONFIG_ENABLE_TRIGGER, SQLITE_DBCONFIG_ENABLE_VIEW, SQLITE_DBCONFIG_TRUSTED_SCHEMA}) {
        sqlite3_db_config(opened, feature, 0, nullptr);
    }
    sqlite3_busy_timeout(opened, lockWaitMilliseconds);
    run(fmt::format("PRAGMA cache_size = -{}", cacheBytes_ / 1024));
}

void Database::run(std::string_view sql, std::initializer_list<Argument> arguments,
                   const std::function<void(Row)>& eachRow) {
    sqlite3_stmt* prepared = nullptr;
    int status = sqlite3_prepare_v2(connection_.get(), sql.data(), static_cast<int>(sql.size()), &prepared, nullptr);
    const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(prepared, &sqlite3_finalize);
    for (int index = 1; const Argument& argument : arguments) {
        const auto* bytes = std::get_if<std::string_view>(&argument);
        if (status == SQLITE_OK) {
            status = bytes != nullptr ? sqlite3_bind_blob64(prepared, index++, bytes->empty() ? "" : bytes->data(),
                                                            bytes->size(), SQLITE_STATIC)
                                      : sqlite3_bind_int64(prepared, index++, std::get<std::int64_t>(argument));
        }
    }
    while (status == SQLITE_OK || status == SQLITE_ROW) {
        status = sqlite3_step(prepared);
        if (status == SQLITE_ROW && eachRow) {
            eachRow(Row(prepared));
        }
    }
    if (status != SQLITE_DONE) {
        failWithLastError();
    }
}

std::int64_t Database::integer(std::string_view sql) {
    std::int64_t result = 0;
    run(sql, {}, [&](Row row) { result = row.integer(0); });
    return result;
}

bool Database::begin(int waitMilliseconds) {
    // With the whole lock from the start, no reader can make the work fail half way.
    sqlite3_busy_timeout(connection_.get(), waitMilliseconds);
    const int status = sqlite3_exec(connection_.get(), "BEGIN EXCLUSIVE", nullptr, nullptr, nullptr);
    sqlite3_busy_timeout(connection_.get(), lockWaitMilliseconds);
    if (status != SQLITE_OK && status != SQLITE_BUSY) {
        failWithLastError();
    }
    return status == SQLITE_OK;
}

void Database::atomically(const std::function<void()>& work) {
    constexpr int patienceMilliseconds = 3'000;
    if (!begin(patienceMilliseconds)) {
        moveToCopy();
        run("BEGIN EXCLUSIVE");
    }
    conclude(work);
}

void Database::atomicallyIfFree(const std::function<void()>& work) {
    constexpr int patienceMilliseconds = 20;
    if (begin(patienceMilliseconds)) {
        conclude(work);
    }
}

void Database::moveToCopy() {
    OutputFile file(path_);
    {
        const Database copy(file.partialPath().string(), name_, cacheBytes_);
        sqlite3_backup* backup = sqlite3_backup_init(copy.connection_.get(), "main", connection_.get(), "main");
        const int status = backup != nullptr ? sqlite3_backup_step(backup, -1) : SQLITE_ERROR;
        sqlite3_backup_finish(backup);
        if (status != SQLITE_DONE) {
            fail(sqlite3_errstr(status));
        }
    }
    moveTo(file, path_);
}

void Database::moveTo(OutputFile& file, const std::string& path) {
    // A journal that a killed run has left belongs to the earlier file, and would be applied to this one.
    std::error_code ignored;
    std::filesystem::remove(std::filesystem::weakly_canonical(path, ignored).string() + "-journal", ignored);
    file.commit();
    path_ = literalPath(path);
    connect();
}

void Database::conclude(const std::function<void()>& work) {
    try {
        work();
        run("COMMIT");
    } catch (...) {
        sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
        throw;
    }
}

void Database::fail(std::string_view cause) const {
    throw FileError(fmt::format("{}: {}", name_, cause));
}

void Database::failWithLastError() const {
    const int code = sqlite3_errcode(connection_.get());
    int cause = 0;
    sqlite3_file_control(connection_.get(), nullptr, SQLITE_FCNTL_LAST_ERRNO, &cause);
    if (cause = cause != 0 ? cause : sqlite3_system_errno(connection_.get());
        cause != 0 && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN)) {
        fail(std::generic_category().message(cause));
    }
    fail(code == SQLITE_CORRUPT || code == SQLITE_NOTADB ? "the recording is damaged or cut off"
                                                         : sqlite3_errmsg(connection_.get()));
}

}  // namespace tessera::recording
