#include "editor/disk_copy.h"

#include <utility>

#include <QCryptographicHash>
#include <QFile>
#include <QFileInfo>

namespace tessera::editor {

void DiskCopy::remember(std::string_view bytes) {
    hash_ = QCryptographicHash::hash(QByteArrayView(bytes), QCryptographicHash::Sha1);
    seen_.reset();
}

bool DiskCopy::differs(const QString& path) const {
    QFile file(path);
    QCryptographicHash hash(QCryptographicHash::Sha1);
    return QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) && hash.addData(&file) && hash.result() != hash_;
}

bool DiskCopy::wasTouched(const QString& path) {
    const QFileInfo file(path);
    const auto now = std::pair(file.metadataChangeTime(), file.exists() ? file.size() : -1);
    return std::exchange(seen_, now) != now;
}

}  // namespace tessera::editor
