#include "engine/base/text_encoding.h"

#include <algorithm>
#include <array>
#include <optional>

#include "engine/base/text.h"

namespace tessera {
namespace {

/// What Windows-1252 means by the bytes 0x80 to 0x9F. The five that it leaves open stand for themselves.
constexpr std::u32string_view windowsExtras = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
constexpr std::string_view utf8Mark = "\xEF\xBB\xBF";
constexpr char32_t byteOrderMark = 0xFEFF;

/// Each is replaced by one character, so that columns stay those of the file.
constexpr std::array<std::pair<std::string_view, char>, 7> lookAlikes{{
    {"\u00A0", ' '},
    {"\u202F", ' '},
    {"\u2009", ' '},
    {"\u200B", ' '},
    {"\uFEFF", ' '},
    {"\u2212", '-'},
    {"\u2013", '-'},
}};

void appendUtf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const int trailing = 1 + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
    text += static_cast<char>((0xFF80U >> trailing) | (code >> (6 * trailing)));
    for (int i = trailing - 1; i >= 0; --i) {
        text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
    }
}

/// Takes one character off the front of `text`; nothing if the bytes there are not UTF-8.
std::optional<char32_t> takeUtf8(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    text.remove_prefix(1);
    if (lead < 0x80) {
        return lead;
    }
    const std::size_t trailing = 1 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
    if (lead < 0xC2 || lead > 0xF4 || text.size() < trailing) {
        return std::nullopt;
    }
    char32_t code = lead & (0x3FU >> trailing);
    for (const unsigned char byte : text.substr(0, trailing)) {
        if ((byte & 0xC0U) != 0x80) {
            return std::nullopt;
        }
        code = code << 6 | (byte & 0x3FU);
    }
    text.remove_prefix(trailing);
    return code;
}

}  // namespace

Encoding encodingOf(std::string_view bytes) {
    // Without a mark, UTF-16 shows in the zero halves of its first two ASCII characters.
    const auto zerosAt = [&](std::size_t i) {
        return bytes.size() >= 4 && bytes[i] == 0 && bytes[i + 2] == 0 && bytes[1 - i] != 0;
    };
    if (bytes.starts_with("\xFF\xFE") || zerosAt(1)) {
        return Encoding::Utf16LittleEndian;
    }
    if (bytes.starts_with("\xFE\xFF") || zerosAt(0)) {
        return Encoding::Utf16BigEndian;
    }
    for (const bool plain = isAscii(bytes); !plain && !bytes.empty();) {
        if (!takeUtf8(bytes)) {
            return Encoding::Windows1252;
        }
    }
    return Encoding::Utf8;
}

namespace {

std::string fromUtf16(std::string_view bytes, bool bigEndian) {
    const auto unit = [&](std::size_t i) -> char32_t {
        const char32_t first = static_cast<unsigned char>(bytes[i]);
        const char32_t second = static_cast<unsigned char>(bytes[i + 1]);
        return bigEndian ? first << 8 | second : second << 8 | first;
    };
    std::string text;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
        char32_t code = unit(i);
        if (code >= 0xD800 && code < 0xDC00 && i + 3 < bytes.size()) {
            i += 2;
            code = 0x10000 + ((code & 0x3FFU) << 10 | (unit(i) & 0x3FFU));
        }
        appendUtf8(text, code);
    }
    return text;
}

std::string toUtf16(std::string_view text, bool bigEndian) {
    std::string bytes;
    const auto put = [&](char32_t unit) {
        bytes += static_cast<char>(bigEndian ? unit >> 8 : unit);
        bytes += static_cast<char>(bigEndian ? unit : unit >> 8);
    };
    while (!text.empty()) {
        const char32_t code = takeUtf8(text).value_or(0xFFFD);
        if (code >= 0x10000) {
            put(0xD800 + ((code - 0x10000) >> 10));
        }
        put(code >= 0x10000 ? 0xDC00 + (code & 0x3FFU) : code);
    }
    return bytes;
}

std::string fromWindows1252(std::string_view bytes) {
    std::string text;
    for (const unsigned char byte : bytes) {
        appendUtf8(text, byte >= 0x80 && byte < 0xA0 ? windowsExtras[byte - 0x80] : byte);
    }
    return text;
}

std::optional<std::string> toWindows1252(std::string_view text) {
    std::string bytes;
    while (!text.empty()) {
        const char32_t code = takeUtf8(text).value_or(0xFFFD);
        const auto extra = windowsExtras.find(code);
        if (code > 0xFF && extra == std::u32string_view::npos) {
            return std::nullopt;
        }
        bytes += static_cast<char>(code > 0xFF ? 0x80 + extra : code);
    }
    return bytes;
}

/// Turns CRLF and CR into LF, and returns the first line end that the text had.
const char* unifyLineEnds(std::string& text) {
    const auto first = text.find('\r');
    if (first == std::string::npos) {
        return "\n";
    }
    const char* withReturn = text[first + 1] == '\n' ? "\r\n" : "\r";
    const char* lineEnd = text.find('\n') < first ? "\n" : withReturn;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\r' || text[i + 1] != '\n') {
            text[kept++] = text[i] == '\r' ? '\n' : text[i];
        }
    }
    text.resize(kept);
    return lineEnd;
}

}  // namespace

DecodedText decodeText(std::string_view bytes) {
    DecodedText decoded;
    TextFormat& format = decoded.format;
    format.encoding = encodingOf(bytes);
    switch (format.encoding) {
        case Encoding::Utf8: decoded.text = bytes; break;
        case Encoding::Windows1252: decoded.text = fromWindows1252(bytes); break;
        default: decoded.text = fromUtf16(bytes, format.encoding == Encoding::Utf16BigEndian);
    }
    format.byteOrderMark = decoded.text.starts_with(utf8Mark);
    if (format.byteOrderMark) {
        decoded.text.erase(0, utf8Mark.size());
    }
    format.lineEnd = std::string(unifyLineEnds(decoded.text));
    return decoded;
}

std::string plainText(std::string_view text) {
    if (isAscii(text) && text.find('\x1A') == std::string_view::npos) {
        return std::string(text);
    }
    std::string plain;
    plain.reserve(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        char c = text[i] == '\x1A' ? ' ' : text[i];
        if (static_cast<unsigned char>(c) >= 0xC2) {
            for (const auto& [from, to] : lookAlikes) {
                if (text.substr(i).starts_with(from)) {
                    c = to;
                    i += from.size() - 1;
                    break;
                }
            }
        }
        plain += c;
    }
    return plain;
}

std::string encodeText(std::string_view text, const TextFormat& format) {
    std::string utf8;
    if (format.byteOrderMark) {
        appendUtf8(utf8, byteOrderMark);
    }
    for (const char c : text) {
        utf8 += c == '\n' ? std::string_view(format.lineEnd) : std::string_view(&c, 1);
    }
    switch (format.encoding) {
        case Encoding::Utf8: return utf8;
        case Encoding::Windows1252: return toWindows1252(utf8).value_or(utf8);
        default: return toUtf16(utf8, format.encoding == Encoding::Utf16BigEndian);
    }
}

}  // namespace tessera
