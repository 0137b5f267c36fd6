#include <random>

#include "engine/base/text.h"
#include "engine/base/text_encoding.h"
#include "engine/base/time.h"
#include "engine/base/value_text.h"
#include "engine/formats/csv.h"
#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("any time and any number read back as they were written", "[property]") {
    std::mt19937_64 random(1);
    for (int i = 0; i < 5000; ++i) {
        const Time time = Time::fromTicks(Time::Ticks{static_cast<std::int64_t>(random() >> (1 + random() % 63))} *
                                          static_cast<int>(1 + random() % 10'000));
        REQUIRE(parseTime(formatTime(time)) == time);
        if (const auto number = std::bit_cast<double>(random()); std::isfinite(number)) {
            REQUIRE(parseScalar(formats::csvNumber(number)) == number);
        }
    }
}

TEST_CASE("any text comes back from any encoding and line end", "[property]") {
    std::mt19937 random(2);
    const std::vector<std::string> letters{"a", " ", "\n", "%", "é", "€", "−", "𝛑", "\t", "1"};
    for (int i = 0; i < 3000; ++i) {
        std::string text = "[top]\n";
        for (std::size_t left = random() % 30; left > 0; --left) {
            text += letters[random() % letters.size()];
        }
        const auto encoding = static_cast<Encoding>(random() % 4);
        const TextFormat format{encoding, encoding != Encoding::Windows1252 && random() % 2 == 0,
                                std::array{"\n", "\r\n", "\r"}[random() % 3]};
        const DecodedText decoded = decodeText(encodeText(text, format));
        REQUIRE(decoded.text == text);
        REQUIRE(encodeText(decoded.text, decoded.format) == encodeText(text, format));
    }
}

}  // namespace tessera::test
