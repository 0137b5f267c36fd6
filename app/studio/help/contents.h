#pragma once

#include <vector>

#include <QStringList>

// The pages and the examples that come with the window.
namespace tessera::studio {

/// Pages of the manual or examples that belong together, in the order in which to read them.
struct Chapter {
    QString title;
    QStringList names;
};

/// The manual's chapters, read from the tables of the README. Their names are those of files in docs.
std::vector<Chapter> manualChapters();
/// The groups of examples, read from the tables of the examples' README. Their names are those of the examples'
/// folders.
std::vector<Chapter> exampleChapters();

/// The text of a shipped file, such as `docs/tutorial.md`, or nothing.
QString shippedText(const QString& path);
/// Copies an example for the user, and returns the path of the copy's model. Files that the user has already are kept.
QString copyOfExample(const QString& name);

}  // namespace tessera::studio
