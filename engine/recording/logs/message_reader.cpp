#include "engine/recording/logs/message_reader.h"

#include <algorithm>

#include "engine/base/text.h"

namespace tessera::recording {
namespace {

constexpr auto npos = std::string_view::npos;

bool isClassic(std::string_view line) {
    return (startsWithIgnoringCase(line, "mensaje") || startsWithIgnoringCase(line, "message")) && line.size() > 7 &&
           isSpace(line[7]);
}

/// Takes the text up to the next slash off `line`.
std::string_view takeField(std::string_view& line) {
    const auto slash = line.find('/');
    const std::string_view field = line.substr(0, slash);
    line.remove_prefix(slash == npos ? line.size() : slash + 1);
    return trim(field);
}

/// Turns `fire(1,2)(07)` into `fire(1,2)`. Returns an empty view if the number is missing.
std::string_view withoutNumber(std::string_view name) {
    const auto open = name.rfind('(');
    const bool numbered =
        open != npos && name.ends_with(')') && parseInteger(name.substr(open + 1, name.size() - open - 2));
    return numbered ? name.substr(0, open) : std::string_view();
}

/// Takes the receiver off the end of `line`, with the slash or the word before it.
std::string_view takeReceiver(std::string_view& line) {
    const auto space = line.find_last_of(" \t", line.find_last_not_of("0123456789, ()"));
    const std::string_view receiver = line.substr(space + 1);
    line = trim(line.substr(0, space == npos ? 0 : space));
    for (const std::string_view word : {"/", "para", "to", "for"}) {
        if (line.size() > word.size() && isSpace(line[line.size() - word.size() - 1]) &&
            startsWithIgnoringCase(line.substr(line.size() - word.size()), word)) {
            line.remove_suffix(word.size());
            return withoutNumber(receiver);
        }
    }
    return {};
}

}  // namespace

bool MessageReader::recognises(std::string_view firstLine) {
    firstLine = trim(firstLine.substr(firstLine.starts_with("<<") ? 2 : 0));
    if (isClassic(firstLine) || toLower(firstLine) == "[logfiles]") {
        return true;
    }
    return parseInteger(takeField(firstLine)) && takeField(firstLine).size() == 1;
}

MessageReader::MessageReader(LineReader file, bool withCellFiles, bool acceptsCutOff) : acceptsCutOff_(acceptsCutOff) {
    file.seek({});
    if (toLower(file.nextFilled().value_or("")) == "[logfiles]") {
        addIndexedFiles(file, withCellFiles);
    } else {
        files_.push_back(std::make_unique<File>(File{std::move(file)}));
    }
    rewind();
}

void MessageReader::addIndexedFiles(LineReader& index, bool withCellFiles) {
    namespace fs = std::filesystem;
    while (const auto line = index.next()) {
        const auto colon = line->find(':');
        if (trim(*line).empty() || (!withCellFiles && line->substr(0, colon).find('(') != npos)) {
            continue;
        }
        // The index has the names that the run was given, and the files may have been moved with it since.
        const std::string_view listed = trim(line->substr(colon + 1));
        const fs::path beside = fs::path(index.name()).parent_path() / listed.substr(listed.find_last_of("/\\") + 1);
        std::error_code ignored;
        const fs::path path = fs::is_regular_file(beside, ignored) ? beside : fs::path(listed);
        if (colon == npos || !fs::is_regular_file(path, ignored)) {
            index.fail("this part of the log is missing: " + quote(listed));
        }
        files_.push_back(std::make_unique<File>(File{LineReader(path), files_.size()}));
    }
    if (files_.empty()) {
        index.fail("the index lists no log files");
    }
}

bool MessageReader::later(const File* a, const File* b) {
    return std::pair(a->message.time, a->rank) > std::pair(b->message.time, b->rank);
}

void MessageReader::pop() {
    std::ranges::pop_heap(order_, later);
    if (read(*order_.back())) {
        std::ranges::push_heap(order_, later);
    } else {
        order_.pop_back();
    }
}

std::uint64_t MessageReader::lineNumber() const {
    return (order_.empty() ? *files_.front() : *order_.front()).position.linesBefore + 1;
}

void MessageReader::rewind() {
    for (const auto& file : files_) {
        file->position = {};
    }
    startAtPositions();
}

void MessageReader::transfer(StateArchive& archive) {
    for (const auto& file : files_) {
        archive.value(file->position);
    }
    if (archive.loading()) {
        startAtPositions();
    }
}

void MessageReader::startAtPositions() {
    order_.clear();
    for (const auto& file : files_) {
        file->lines.seek(file->position);
        file->message = {};
        file->timeText.clear();
        if (read(*file)) {
            order_.push_back(file.get());
        }
    }
    std::ranges::make_heap(order_, later);
}

bool MessageReader::read(File& file) {
    while (true) {
        file.position = file.lines.position();
        const auto line = file.lines.next();
        if (!line) {
            return false;
        }
        // A line marked << repeats, as sent, a message that is also logged as received.
        if (const std::string_view text = trim(*line); !text.empty() && !text.starts_with("<<")) {
            try {
                parse(file, text);
                return true;
            } catch (const FileError&) {
                if (!acceptsCutOff_ || file.lines.lineWasEnded() || file.lines.lineNumber() < 2) {
                    throw;
                }
                cutOff_ = "the log is cut off in line " + std::to_string(file.lines.lineNumber()) +
                          ", so its last instant may be incomplete";
                return false;
            }
        }
    }
}

void MessageReader::parse(File& file, std::string_view line) {
    LoggedMessage& message = file.message;
    classic_ = isClassic(line);
    message.receiver = takeReceiver(line);
    std::string_view kind = takeField(line);
    if (!classic_) {
        takeField(line);
        kind = takeField(line);
    }
    kind = trim(kind.substr(classic_ ? std::min<std::size_t>(8, kind.size()) : 0));
    const std::string_view time = takeField(line);
    message.kind = kind.size() == 1 ? static_cast<char>(kind[0] - (kind[0] >= 'a' ? 'a' - 'A' : 0)) : '\0';
    message.sender = withoutNumber(takeField(line));
    message.port = takeField(line);
    message.value = trim(line);
    const bool carriesValue = message.kind == 'X' || message.kind == 'Y';
    if (kinds.find(message.kind) == npos || message.sender.empty() || message.receiver.empty() || time.empty() ||
        (carriesValue && message.value.empty())) {
        file.lines.fail("this line is not a CD++ message");
    }
    if (time != file.timeText) {
        const auto parsed = parseTime(time);
        if (!parsed || *parsed < message.time) {
            file.lines.fail(parsed ? "time runs backwards here; are two logs joined in this file?"
                                   : quote(time) + " is not a time");
        }
        file.timeText = time;
        fractions_ = !classic_ && std::ranges::count(time, ':') == 4;
        message.time = *parsed;
    }
}

}  // namespace tessera::recording
