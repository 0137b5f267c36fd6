#include "engine/base/text_encoding.h"

#include "engine/formats/line_reader.h"
#include "tests/support/catch.h"
#include "tests/support/scratch.h"

namespace tessera::test {

using namespace std::string_literals;

TEST_CASE("text is decoded from the encodings that people save in, and encoded back to the same bytes") {
    const std::string bytes = GENERATE("año €\nb"s,
                                       "\xEF\xBB\xBF"
                                       "año €\r\nb"s,
                                       "a\xF1o \x80\rb"s,
                                       "\xFF\xFE"
                                       "a\0\xF1\0o\0 \0\xAC\x20\n\0b\0"s,
                                       "\0a\0\xF1\0o\0 \x20\xAC\0\r\0\n\0b"s);
    const DecodedText decoded = decodeText(bytes);
    CHECK(decoded.text == "año €\nb");
    CHECK(encodeText(decoded.text, decoded.format) == bytes);
}

TEST_CASE("every byte of a Windows-1252 file is saved as it was read") {
    std::string bytes = "% ";
    for (int byte = 1; byte < 256; ++byte) {
        bytes += byte != '\r' ? static_cast<char>(byte) : ' ';
    }
    const DecodedText decoded = decodeText(bytes);
    CHECK(decoded.format.encoding == Encoding::Windows1252);
    CHECK(encodeText(decoded.text, decoded.format) == bytes);
}

TEST_CASE("one accent at the very end of a large file decides its encoding") {
    const std::string numbers(3'000'000, '1');
    CHECK(decodeText(numbers + "\xE9").text == numbers + "é");
    CHECK(decodeText(numbers + "é").text == numbers + "é");
    CHECK(decodeText("").text.empty());
}

TEST_CASE("a file that is read line by line gives the lines of one that is read whole") {
    const auto encoding =
        GENERATE(Encoding::Utf8, Encoding::Utf16LittleEndian, Encoding::Utf16BigEndian, Encoding::Windows1252);
    // The file is read in chunks, and these lines put a chunk's end at every position within a line.
    const std::string line = encoding == Encoding::Windows1252 ? "año €" : "año €𝛑";
    std::string text;
    for (int i = 0; i < 200'000; ++i) {
        text += (i < 20'000 ? "plain" : line + std::string(i % 3, '.')) + '\n';
    }
    Scratch scratch;
    formats::LineReader reader(scratch.write("a.log", encodeText(text, {encoding, false, "\r\n"})));
    std::string read;
    while (const auto next = reader.next()) {
        read.append(*next) += '\n';
    }
    CHECK((read == text));
}

TEST_CASE("a streamed file may join lines in UTF-8 with lines in Windows-1252") {
    Scratch scratch;
    formats::LineReader reader(scratch.write("a.csv", "Lévis\nL\xE9vis\n"));
    CHECK(reader.next() == "Lévis");
    CHECK(reader.next() == "Lévis");
}

TEST_CASE("text that a code page cannot hold is saved as UTF-8") {
    CHECK(encodeText("π", decodeText("\xF1").format) == "π");
}

}  // namespace tessera::test
