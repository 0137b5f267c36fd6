#include "app/studio/help/manual_pages.h"

#include <QRegularExpression>
#include <QTextBlock>
#include <QTextCursor>
#include <QUrl>

#include "app/studio/help/contents.h"
#include "app/studio/help/markdown.h"
#include "editor/model_lexer.h"

namespace tessera::studio {

namespace {

QTextCharFormat linkTo(const QString& address) {
    QTextCharFormat format;
    format.setAnchor(true);
    format.setAnchorHref(address);
    format.setForeground(QApplication::palette().link());
    format.setFontWeight(QFont::DemiBold);
    return format;
}

bool isLineOfModel(const QTextBlock& block) {
    return block.blockFormat().hasProperty(QTextFormat::BlockCodeFence) &&
           block.blockFormat().stringProperty(QTextFormat::BlockCodeLanguage).isEmpty();
}

void colour(const QTextBlock& block, const editor::ModelLexer& lexer) {
    const std::string line = block.text().toStdString();
    const std::vector<editor::Style> styles = editor::highlightLine(line);
    QTextCursor cursor(block);
    for (std::size_t begin = 0, end = 0; begin < styles.size(); begin = end) {
        while (end < styles.size() && styles[end] == styles[begin]) {
            ++end;
        }
        QTextCharFormat format;
        format.setForeground(lexer.color(static_cast<int>(styles[begin])));
        cursor.setPosition(cursor.position());
        cursor.movePosition(QTextCursor::Right, QTextCursor::KeepAnchor,
                            static_cast<int>(QString::fromStdString(line.substr(begin, end - begin)).size()));
        cursor.mergeCharFormat(format);
    }
}

/// A search result: a section of a page that contains all the words.
struct Hit {
    QString link;
    QString title;
    QString excerpt;
    qsizetype worth;
};

std::vector<Hit> hitsIn(const QString& page, const QStringList& words) {
    const QString text = shippedText("docs/" + page);
    const QString ofPage = text.section('\n', 0, 0).mid(2);
    std::vector<Hit> hits;
    for (QString section : ('\n' + text).split(QRegularExpression("\n#+ "), Qt::SkipEmptyParts)) {
        section.remove(QRegularExpression(R"(\]\([^)]*\)|[\[`*|]|---+)"));
        const QString heading = section.section('\n', 0, 0);
        const QString body = section.section('\n', 1).simplified();
        const auto countIn = [](const QString& place) {
            return [&place](const QString& word) { return place.count(word, Qt::CaseInsensitive); };
        };
        if (std::ranges::all_of(words, countIn(section))) {
            constexpr qsizetype before = 60;
            const qsizetype start = std::max<qsizetype>(0, body.indexOf(words[0], 0, Qt::CaseInsensitive) - before);
            hits.push_back({page + "?" + QUrl::toPercentEncoding(words[0]) + '#' + anchorOf(heading),
                            heading == ofPage ? ofPage : ofPage + " › " + heading,
                            (start > 0 ? "…" : "") + body.mid(start, 3 * before) + "…",
                            100 * std::ranges::count_if(words, countIn(heading)) + countIn(body)(words.join(' '))});
        }
    }
    return hits;
}

}  // namespace

QString anchorOf(const QString& heading) {
    return heading.toLower().remove(QRegularExpression(R"([^\w\s-])")).replace(' ', '-');
}

void fillWithPage(QTextDocument& document, const QString& page) {
    showMarkdown(document, shippedText("docs/" + page));
    editor::ModelLexer lexer;
    lexer.applyTheme(QApplication::palette(), {});
    QTextCursor all(&document);
    all.beginEditBlock();
    QString model;
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        if (!isLineOfModel(block)) {
            model.clear();
            continue;
        }
        colour(block, lexer);
        model += block.text() + '\n';
        if (!isLineOfModel(block.next()) && model.contains("[top]") &&
            !model.contains(QRegularExpression(R"([a-z]\.[a-z]{2})"))) {
            QTextCursor end(block);
            end.movePosition(QTextCursor::EndOfBlock);
            QTextBlockFormat paragraph;
            paragraph.setTopMargin(4);
            paragraph.setBottomMargin(8);
            end.insertBlock(paragraph);
            end.insertText(QObject::tr("Open this model"), linkTo("model:" + QUrl::toPercentEncoding(model)));
        }
    }
    all.endEditBlock();
}

void fillWithResults(QTextDocument& document, const QString& words) {
    constexpr std::size_t mostHits = 40;
    std::vector<Hit> hits;
    for (const Chapter& chapter : manualChapters()) {
        for (const QString& page : chapter.names) {
            std::ranges::move(hitsIn(page, words.split(' ', Qt::SkipEmptyParts)), std::back_inserter(hits));
        }
    }
    std::ranges::stable_sort(hits, std::greater(), &Hit::worth);
    document.clear();
    QTextCursor cursor(&document);
    cursor.insertText(hits.empty() ? QObject::tr("No section of the manual has all these words.")
                      : hits.size() > mostHits
                          ? QObject::tr("The first %1 of %2 sections:").arg(mostHits).arg(hits.size())
                          : QObject::tr("Sections with these words:"),
                      {});
    for (const Hit& hit : std::span(hits).first(std::min(hits.size(), mostHits))) {
        cursor.insertText("\n\n" + hit.title, linkTo(hit.link));
        cursor.insertText('\n' + hit.excerpt, {});
    }
}

}  // namespace tessera::studio
