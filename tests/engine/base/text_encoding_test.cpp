#include "engine/base/text_encoding.h"

#include "tests/support/catch.h"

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

TEST_CASE("text that a code page cannot hold is saved as UTF-8") {
    CHECK(encodeText("π", decodeText("\xF1").format) == "π");
}

}  // namespace tessera::test
