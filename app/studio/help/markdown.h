#pragma once

#include <QApplication>
#include <QPalette>
#include <QTextDocument>
#include <QTextTable>

// The look of the manual's pages and of models' descriptions.
namespace tessera::studio {

inline void showMarkdown(QTextDocument& document, const QString& text) {
    document.setMarkdown(
        text, QTextDocument::MarkdownFeatures(QTextDocument::MarkdownDialectGitHub) | QTextDocument::MarkdownNoHTML);
    for (QTextFrame* frame : document.rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat format = table->format();
            format.setBorderCollapse(true);
            format.setBorderBrush(QApplication::palette().mid());
            format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
            format.setBorder(1);
            format.setCellPadding(4);
            format.setBottomMargin(12);
            table->setFormat(format);
        }
    }
}

}  // namespace tessera::studio
