#include "engine/recording/logs/drawlog_reader.h"

#include <algorithm>

#include "engine/base/text.h"

namespace tessera::recording {

bool DrawlogReader::recognises(std::string_view firstLine) {
    return startsWithIgnoringCase(firstLine, "line") && toLower(firstLine).find("time:") != std::string_view::npos;
}

DrawlogReader::DrawlogReader(LineReader file) : lines_(std::move(file)) {
    std::vector<double> values;
    for (rewind(); !next_.isInfinite();) {
        end = next_;
        TuplePool scratch;
        const Shape shape = readFrame(scratch, values);
        if (spaces.empty()) {
            spaces.push_back({"cells", shape, {"out"}});
        }
    }
    if (spaces.empty()) {
        lines_.fail("the file holds no frame");
    }
    rewind();
}

void DrawlogReader::readInstant(TuplePool& tuples, const Take& take) {
    std::vector<double> values;
    for (const Time time = next_; next_ == time;) {
        readFrame(tuples, values);
    }
    for (std::size_t cell = 0; cell < values.size(); ++cell) {
        take({0, 0, {cell}}, values[cell]);
    }
}

std::string_view DrawlogReader::requireLine() {
    const auto line = lines_.nextFilled();
    if (!line) {
        lines_.fail("the file is cut off in the middle of a frame");
    }
    return *line;
}

void DrawlogReader::readTitle() {
    const auto line = lines_.nextFilled();
    if (!line) {
        next_ = Time::infinity();
        return;
    }
    const auto time = recognises(*line) ? parseTime(line->substr(toLower(*line).find("time:") + 5)) : std::nullopt;
    if (!time || *time < next_) {
        lines_.fail(time ? "time runs backwards here" : "expected a frame's title, 'Line : N - Time: h:m:s:ms'");
    }
    next_ = *time;
}

Shape DrawlogReader::readFrame(TuplePool& tuples, std::vector<double>& values) {
    values.clear();
    const std::string_view first = trim(requireLine());
    Shape shape = first.starts_with('(') ? readList(first, tuples, values) : readTable(first, tuples, values);
    if (shape.all().cellCount() != static_cast<double>(values.size()) ||
        (!spaces.empty() && shape != spaces[0].shape)) {
        lines_.fail("this frame has not the same cells as the first, or is cut off");
    }
    readTitle();
    return shape;
}

Shape DrawlogReader::readTable(std::string_view header, TuplePool& tuples, std::vector<double>& values) {
    // With a width of 1, the columns' numbers run together.
    const std::size_t numbers = splitWords(header).size();
    const std::size_t firstNumberLength = header.substr(0, header.find_first_of(" \t")).size();
    const auto borders = splitWords(requireLine());
    const std::size_t slices = borders.size();
    const std::size_t dashes = slices > 0 ? std::ranges::count(borders[0], '-') : 0;
    const std::size_t columns = firstNumberLength > 1 ? dashes : numbers / std::max<std::size_t>(slices, 1);
    if (dashes == 0 || columns == 0 || dashes < columns) {
        lines_.fail("expected the column numbers and the top border of a frame");
    }
    int rows = 0;
    for (std::string_view line = requireLine(); !trim(line).starts_with('+'); line = requireLine(), ++rows) {
        const auto parts = split(line, '|');
        if (parts.size() != 2 * slices + 1) {
            lines_.fail("expected a row of values between bars");
        }
        const std::size_t start = values.size();
        values.resize(start + columns * slices);
        for (std::size_t slice = 0; slice < slices; ++slice) {
            const std::vector<double> row = readRow(parts[2 * slice + 1], columns, dashes / columns, tuples);
            for (std::size_t column = 0; column < columns; ++column) {
                values[start + column * slices + slice] = row[column];
            }
        }
    }
    if (rows == 0) {
        lines_.fail("this frame has no rows");
    }
    return slices == 1 ? Shape({rows, static_cast<int>(columns)})
                       : Shape({rows, static_cast<int>(columns), static_cast<int>(slices)});
}

std::vector<double> DrawlogReader::readRow(std::string_view text, std::size_t columns, std::size_t width,
                                           TuplePool& tuples) {
    std::vector<std::string_view> fields;
    for (std::size_t column = 0; text.size() == columns * width && column < columns; ++column) {
        fields.push_back(trim(text.substr(column * width, width)));
    }
    // A value that is too wide pushes the rest along.
    fields = fields.empty() ? splitWords(text) : fields;
    std::vector<double> row;
    for (const std::string_view field : fields) {
        const auto value = field.empty() ? 0.0 : parseLoggedValue(field, tuples);
        if (!value || fields.size() != columns) {
            break;
        }
        row.push_back(*value);
    }
    if (row.size() != columns) {
        lines_.fail("the values of this row cannot be told apart; draw it with a larger width (-w)");
    }
    return row;
}

Shape DrawlogReader::readList(std::string_view line, TuplePool& tuples, std::vector<double>& values) {
    Coordinates sizes;
    for (; !line.empty(); line = trim(lines_.next().value_or(""))) {
        const auto equals = line.find('=');
        const auto cell = parseCoordinates(line.substr(0, equals));
        const auto value = parseLoggedValue(trim(line.substr(equals + 1)), tuples);
        if (!cell || !value || cell->size() < 2 || std::ranges::min(*cell) < 0 || equals == std::string_view::npos) {
            lines_.fail("expected a cell and its value, such as '(0,0,0,1) = 2'");
        }
        sizes = *cell;
        values.push_back(*value);
    }
    for (int& size : sizes) {
        ++size;
    }
    return Shape(sizes);
}

void DrawlogReader::rewind() {
    lines_.seek({});
    next_ = {};
    readTitle();
}

void DrawlogReader::transfer(StateArchive& archive) {
    LineReader::Position position = lines_.position();
    archive.value(position);
    archive.value(next_);
    lines_.seek(position);
}

}  // namespace tessera::recording
