#include "app/studio/help/contents.h"

#include <QDir>
#include <QDirIterator>
#include <QRegularExpression>
#include <QStandardPaths>

namespace tessera::studio {

namespace {

/// Reads a chapter from each table of a Markdown file. The table's head is the title, and `link` finds the names in its
/// first column.
std::vector<Chapter> chaptersOf(const QString& path, const QRegularExpression& link) {
    std::vector<Chapter> chapters;
    const QStringList lines = shippedText(path).split('\n');
    for (qsizetype i = 0; i < lines.size(); ++i) {
        const QString first = lines[i].startsWith('|') ? lines[i].section('|', 1, 1).trimmed() : QString();
        if (lines.value(i + 1).startsWith("|--")) {
            chapters.push_back({first, {}});
        }
        for (auto matches = link.globalMatch(first); !chapters.empty() && matches.hasNext();) {
            chapters.back().names << matches.next().captured(1);
        }
    }
    std::erase_if(chapters, [](const Chapter& chapter) { return chapter.names.isEmpty(); });
    return chapters;
}

}  // namespace

std::vector<Chapter> manualChapters() {
    return chaptersOf("README.md", QRegularExpression(R"(\]\(docs/([\w-]+\.md)\))"));
}

std::vector<Chapter> exampleChapters() {
    return chaptersOf("models/README.md", QRegularExpression(R"(\]\(([\w-]+)\))"));
}

QString shippedText(const QString& path) {
    QFile file(":/" + path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : "";
}

QString copyOfExample(const QString& name) {
    const QDir copy(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/tessera/examples/" +
                    name);
    const QDir original(":/models/" + name);
    for (QDirIterator files(original.path(), QDir::Files, QDirIterator::Subdirectories); files.hasNext();) {
        const QString target = copy.filePath(original.relativeFilePath(files.next()));
        if (copy.mkpath(QFileInfo(target).path()) && QFile::copy(files.filePath(), target)) {
            QFile::setPermissions(target, QFile::permissions(target) | QFile::WriteOwner);
        }
    }
    return copy.filePath(name + ".ma");
}

}  // namespace tessera::studio
