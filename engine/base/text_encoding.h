#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

// Converts between the encodings that files are saved in and the UTF-8 that the program works with, by ICU.
namespace tessera {

enum class Encoding : std::uint8_t { Utf8, Utf16LittleEndian, Utf16BigEndian, Windows1252 };

/// How a file was saved, so that it can be saved the same way again.
struct TextFormat {
    Encoding encoding = Encoding::Utf8;
    bool byteOrderMark = false;
    std::string lineEnd = "\n";
};

/// A file's text in the form that the program works with, and how the file was saved.
struct DecodedText {
    /// UTF-8, with LF line ends.
    std::string text;
    TextFormat format;
};

/// Converts text from one encoding to another, in as many pieces as it is read in.
class Transcoder {
public:
    /// What becomes of bytes that are no character, and of characters that the other encoding lacks.
    enum class Mistakes : std::uint8_t { Replaced, Refused };

    explicit Transcoder(Encoding from, Encoding to = Encoding::Utf8, Mistakes mistakes = Mistakes::Replaced);
    ~Transcoder();
    Transcoder(const Transcoder&) = delete;
    Transcoder& operator=(const Transcoder&) = delete;

    /// Converts one piece, or returns nothing if a mistake is refused. Only the `last` piece must end on a whole
    /// character.
    std::optional<std::string> convert(std::string_view bytes, bool last = true);

private:
    struct Converters;
    std::unique_ptr<Converters> converters_;
};

/// Recognises UTF-8 and UTF-16; anything else is read as Windows-1252, which covers Latin-1.
Encoding encodingOf(std::string_view bytes);
DecodedText decodeText(std::string_view bytes);

/// The text with non-breaking spaces, typographic minus signs and a DOS end mark replaced by their plain forms.
std::string plainText(std::string_view text);

/// The reverse of decodeText. Text that Windows-1252 cannot hold is written as UTF-8, so that nothing is lost.
std::string encodeText(std::string_view text, const TextFormat& format);

}  // namespace tessera
