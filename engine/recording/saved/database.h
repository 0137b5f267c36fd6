#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <variant>

struct sqlite3;
struct sqlite3_stmt;

namespace tessera {
class OutputFile;
}

namespace tessera::recording {

/// Runs SQL on an SQLite file, in which saved runs and checkpoints are kept. Every member throws FileError, with the
/// file's name.
class Database {
public:
    /// Text and other bytes alike are bound as blobs.
    using Argument = std::variant<std::int64_t, std::string_view>;

    /// One row of a query's result.
    class Row {
    public:
        explicit Row(sqlite3_stmt* statement) : statement_(statement) {}
        [[nodiscard]] std::int64_t integer(int column) const;
        [[nodiscard]] std::string_view bytes(int column) const;

    private:
        sqlite3_stmt* statement_;
    };

    /// Opens an existing file; with an empty path, a private temporary one. `name` is what messages call it.
    Database(const std::string& path, std::string name, std::size_t cacheBytes);

    void run(std::string_view sql, std::initializer_list<Argument> arguments = {},
             const std::function<void(Row)>& eachRow = {});
    /// Runs a query, and returns the first column of its last row, or 0 if it has no rows.
    std::int64_t integer(std::string_view sql);
    /// Does all of `work` or, if that throws, none of it. If another program keeps reading the file, that program keeps
    /// the file as it was, and a copy takes the file's place.
    void atomically(const std::function<void()>& work);
    /// Like atomically(), for work that can be left out: it does nothing while another program reads the file.
    void atomicallyIfFree(const std::function<void()>& work);

    /// Commits `file`, and reopens the database under `path`. The partial file of `file` must be this database or a
    /// copy.
    void moveTo(OutputFile& file, const std::string& path);

    [[noreturn]] void fail(std::string_view cause) const;

private:
    void connect();
    /// Begins an exclusive transaction. Returns false if the file is still in use after the wait.
    bool begin(int waitMilliseconds);
    void conclude(const std::function<void()>& work);
    void moveToCopy();
    [[noreturn]] void failWithLastError() const;

    std::string name_;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
    std::string path_;
    std::size_t cacheBytes_;
};

}  // namespace tessera::recording
