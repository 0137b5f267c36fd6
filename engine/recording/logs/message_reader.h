#pragma once

#include <memory>
#include <vector>

#include "engine/base/state_archive.h"
#include "engine/base/time.h"
#include "engine/recording/logs/line_reader.h"

namespace tessera::recording {

/// One line of a CD++ log. The names are without their numbers in brackets.
struct LoggedMessage {
    char kind = 0;
    Time time;
    std::string_view sender;
    std::string_view receiver;
    /// The port and the value, which only X and Y messages have.
    std::string_view port;
    std::string_view value;
};

/// Reads the messages of a CD++ log in order of time, in any layout: classic, 3.x, or 4.x with its index of files.
class MessageReader {
public:
    static constexpr std::string_view kinds = "*XYDI@$";

    /// True if a file that starts with this line is a log, or the index of one.
    static bool recognises(std::string_view firstLine);

    /// For a log with an index, `withCellFiles` says whether to read the files of what the cells received, which hold
    /// no outputs.
    MessageReader(LineReader file, bool withCellFiles, bool acceptsCutOff = false);

    /// The next message, or null at the end. It is valid until pop().
    [[nodiscard]] const LoggedMessage* peek() const { return order_.empty() ? nullptr : &order_.front()->message; }
    void pop();

    /// True for the classic layout, whose frames drawlog numbers by line.
    [[nodiscard]] bool classic() const { return classic_; }
    /// True if times have five fields.
    [[nodiscard]] bool fractions() const { return fractions_; }
    /// The line of the message that peek() gives; at the end, one beyond the last line.
    [[nodiscard]] std::uint64_t lineNumber() const;
    /// Reports a problem in the message that peek() gives.
    [[noreturn]] void fail(const std::string& problem) const {
        (order_.empty() ? *files_.front() : *order_.front()).lines.fail(problem);
    }

    void rewind();
    void transfer(StateArchive& archive);

    /// Names the line in which the log breaks off, if that was accepted and has been reached.
    [[nodiscard]] const std::string& cutOff() const { return cutOff_; }

private:
    bool acceptsCutOff_;
    std::string cutOff_;

    /// One of the files of a log, and its next message.
    struct File {
        LineReader lines;
        std::size_t rank = 0;
        /// The position of the current message, or of the file's end.
        LineReader::Position position{};
        LoggedMessage message{};
        std::string timeText{};
    };

    static bool later(const File* a, const File* b);
    void addIndexedFiles(LineReader& index, bool withCellFiles);
    void startAtPositions();
    bool read(File& file);
    void parse(File& file, std::string_view line);

    std::vector<std::unique_ptr<File>> files_;
    /// A heap of the files that have a message.
    std::vector<File*> order_;
    bool classic_ = false;
    bool fractions_ = false;
};

}  // namespace tessera::recording
