#include "engine/base/text_encoding.h"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>

#include "engine/base/text.h"

namespace tessera {
namespace {

constexpr std::string_view utf8Mark = "\xEF\xBB\xBF";

/// Characters that look like a space or a minus. Each is replaced by one character, so that column numbers stay the
/// same.
constexpr std::array<std::pair<std::string_view, char>, 7> lookAlikes{{
    {"\u00A0", ' '},
    {"\u202F", ' '},
    {"\u2009", ' '},
    {"\u200B", ' '},
    {"\uFEFF", ' '},
    {"\u2212", '-'},
    {"\u2013", '-'},
}};

const char* icuNameOf(Encoding encoding) {
    switch (encoding) {
        case Encoding::Utf16LittleEndian: return "UTF-16LE";
        case Encoding::Utf16BigEndian: return "UTF-16BE";
        case Encoding::Windows1252: return "windows-1252";
        case Encoding::Utf8: break;
    }
    return "UTF-8";
}

/// ICU's detector tells UTF-16 by its first characters. Its guesses among code pages are not used, since they are often
/// wrong for a few accents in a file of numbers.
std::optional<Encoding> utf16OrderOf(std::string_view bytes) {
    constexpr int confidenceAfterTwoCharacters = 30;
    constexpr std::size_t startSize = 32;
    const std::string start(bytes.substr(0, startSize));
    if (start.find_first_of(std::string_view("\0\xFF", 2)) == std::string::npos) {
        return std::nullopt;  // The detector is too slow to be asked about each line of a table.
    }
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
    ucsdet_setText(detector.getAlias(), start.data(), static_cast<int>(start.size()), &status);
    int count = 0;
    const UCharsetMatch** matches = ucsdet_detectAll(detector.getAlias(), &count, &status);
    for (const UCharsetMatch* match : std::span(matches, count)) {
        for (const Encoding encoding : {Encoding::Utf16LittleEndian, Encoding::Utf16BigEndian}) {
            if (std::string_view(ucsdet_getName(match, &status)) == icuNameOf(encoding) &&
                ucsdet_getConfidence(match, &status) >= confidenceAfterTwoCharacters) {
                return encoding;
            }
        }
    }
    return std::nullopt;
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

/// ICU's converters from and to UTF-16, and the characters that are on their way between the two.
struct Transcoder::Converters {
    static constexpr std::size_t blockSize = 1024;

    icu::LocalUConverterPointer from;
    icu::LocalUConverterPointer to;
    std::array<UChar, blockSize> pivot{};
    UChar* pivotStart = pivot.data();
    UChar* pivotEnd = pivot.data();
};

Transcoder::Transcoder(Encoding from, Encoding to, Mistakes mistakes) : converters_(std::make_unique<Converters>()) {
    UErrorCode status = U_ZERO_ERROR;
    converters_->from.adoptInstead(ucnv_open(icuNameOf(from), &status));
    converters_->to.adoptInstead(ucnv_open(icuNameOf(to), &status));
    if (mistakes == Mistakes::Refused) {
        ucnv_setToUCallBack(converters_->from.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
        ucnv_setFromUCallBack(converters_->to.getAlias(), UCNV_FROM_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                              &status);
    }
}

Transcoder::~Transcoder() = default;

std::optional<std::string> Transcoder::convert(std::string_view bytes, bool last) {
    constexpr std::size_t mostAtOnce = 1 << 20;  // ICU counts in 32 bits.
    Converters& icu = *converters_;
    std::string converted;
    std::array<char, Converters::blockSize> block;
    for (UErrorCode status = U_BUFFER_OVERFLOW_ERROR; status == U_BUFFER_OVERFLOW_ERROR || !bytes.empty();) {
        const std::string_view part = bytes.empty() ? "" : bytes.substr(0, mostAtOnce);
        const char* source = part.data();
        char* target = block.data();
        status = U_ZERO_ERROR;
        ucnv_convertEx(icu.to.getAlias(), icu.from.getAlias(), &target, block.data() + block.size(), &source,
                       part.data() + part.size(), icu.pivot.data(), &icu.pivotStart, &icu.pivotEnd,
                       icu.pivot.data() + icu.pivot.size(), 0, last && part.size() == bytes.size() ? 1 : 0, &status);
        if (U_FAILURE(status) != 0 && status != U_BUFFER_OVERFLOW_ERROR) {
            return std::nullopt;
        }
        converted.append(block.data(), target);
        bytes.remove_prefix(source - part.data());
    }
    return converted;
}

Encoding encodingOf(std::string_view bytes) {
    if (const auto utf16 = utf16OrderOf(bytes)) {
        return *utf16;
    }
    return isAscii(bytes) || Transcoder(Encoding::Utf8, Encoding::Utf8, Transcoder::Mistakes::Refused).convert(bytes)
               ? Encoding::Utf8
               : Encoding::Windows1252;
}

DecodedText decodeText(std::string_view bytes) {
    DecodedText decoded;
    TextFormat& format = decoded.format;
    format.encoding = encodingOf(bytes);
    decoded.text = format.encoding == Encoding::Utf8 ? std::string(bytes)
                                                     : Transcoder(format.encoding).convert(bytes).value_or("");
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
    std::string utf8(format.byteOrderMark ? utf8Mark : "");
    for (const char c : text) {
        utf8 += c == '\n' ? std::string_view(format.lineEnd) : std::string_view(&c, 1);
    }
    return Transcoder(Encoding::Utf8, format.encoding, Transcoder::Mistakes::Refused).convert(utf8).value_or(utf8);
}

}  // namespace tessera
