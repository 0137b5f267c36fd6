#pragma once

#include <QString>

class QTextDocument;

// What the viewer of the manual shows.
namespace tessera::studio {

/// Shows a page of docs, with its models in the editor's colours. Each whole model that names no file is followed by a
/// link of the scheme `model`, whose path is the model's text.
void fillWithPage(QTextDocument& document, const QString& page);

/// Lists the sections of all pages that have all these words, with a link to each. The most fitting come first.
void fillWithResults(QTextDocument& document, const QString& words);

/// The anchor by which a link refers to a heading.
QString anchorOf(const QString& heading);

}  // namespace tessera::studio
