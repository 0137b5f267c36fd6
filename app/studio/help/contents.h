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

/// From the tables of the README. The names are those of files in docs.
std::vector<Chapter> manualChapters();
/// From the tables of the examples' README. The names are those of their folders.
std::vector<Chapter> exampleChapters();

/// The text of a shipped file, such as `docs/tutorial.md`, or nothing.
QString shippedText(const QString& path);
/// The model of the user's own copy of an example. Files that the user has already are kept.
QString copyOfExample(const QString& name);

}  // namespace tessera::studio
