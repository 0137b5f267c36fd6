#include "editor/editor_tabs.h"

#include <QApplication>
#include <QFileDialog>
#include <QMessageBox>
#include <QPointer>
#include <QRegularExpression>
#include <QTextDocument>
#include <QTimer>

#include "editor/assistance.h"
#include "editor/code_editor.h"

namespace tessera::editor {

EditorTabs::EditorTabs(QWidget* parent) : QTabWidget(parent) {
    setDocumentMode(true);
    setTabsClosable(true);
    setMovable(true);
    connect(this, &QTabWidget::tabCloseRequested, this,
            [this](int index) { closeTab(qobject_cast<CodeEditor*>(widget(index))); });
    auto* poll = new QTimer(this);
    connect(poll, &QTimer::timeout, this, &EditorTabs::noticeChanges);
    constexpr std::chrono::milliseconds interval{200};
    poll->start(interval);
}

CodeEditor* EditorTabs::open(const QString& path) {
    CodeEditor* editor = find(path);
    editor = editor != nullptr ? editor : load(path);
    if (editor != nullptr) {
        setCurrentWidget(editor);
        editor->setFocus();
    }
    return editor;
}

CodeEditor* EditorTabs::openBehind(const QString& path) {
    if (CodeEditor* editor = find(path)) {
        return editor;
    }
    if (QFileInfo::exists(path)) {
        return load(path);
    }
    auto* editor = new CodeEditor;
    editor->startNew(path, {});
    return add(editor);
}

CodeEditor* EditorTabs::load(const QString& path) {
    auto editor = std::make_unique<CodeEditor>();
    if (const QString failure = editor->load(path); !failure.isEmpty()) {
        QMessageBox::warning(this, tr("Open"), tr("Cannot open %1: %2.").arg(path, failure));
        return nullptr;
    }
    return add(editor.release());
}

CodeEditor* EditorTabs::create(const QString& name, const QString& text) {
    QString path = name;
    for (int number = 2; find(path) != nullptr || QFileInfo::exists(path); ++number) {
        const QFileInfo file(name);
        path = file.dir().filePath(file.baseName() + '-' + QString::number(number) + '.' + file.suffix());
    }
    auto* editor = new CodeEditor;
    editor->startNew(path, text);
    return open(add(editor)->path());
}

CodeEditor* EditorTabs::add(CodeEditor* editor) {
    editor->showDiagnostics(diagnostics_);
    connect(editor, &CodeEditor::textChanged, this, &EditorTabs::edited);
    connect(editor, &CodeEditor::modificationChanged, this, [this, editor] { updateTitle(editor); });
    editor->assistance().setSymbols(symbols_);
    connect(&editor->assistance(), &Assistance::locationWanted, this, &EditorTabs::showLocation);
    emit added(editor);
    addTab(editor, {});
    updateTitle(editor);
    return editor;
}

void EditorTabs::updateTitle(CodeEditor* editor) {
    setTabText(indexOf(editor),
               QFileInfo(editor->path()).fileName().replace("&", "&&") + (editor->hasUnsavedText() ? " •" : ""));
    setTabToolTip(indexOf(editor), Qt::convertFromPlainText(editor->path()));
}

CodeEditor* EditorTabs::current() const {
    return qobject_cast<CodeEditor*>(currentWidget());
}

std::vector<CodeEditor*> EditorTabs::editors() const {
    std::vector<CodeEditor*> all(count());
    for (int index = 0; index < count(); ++index) {
        all[index] = qobject_cast<CodeEditor*>(widget(index));
    }
    return all;
}

CodeEditor* EditorTabs::find(const QString& path) const {
    const std::vector<CodeEditor*> all = editors();
    const auto found = std::ranges::find(all, canonicalPath(path), &CodeEditor::path);
    return found != all.end() ? *found : nullptr;
}

bool EditorTabs::save(CodeEditor* editor, bool askForName) {
    const QString before = editor->path();
    const QString path =
        askForName || !editor->isOnDisk() ? QFileDialog::getSaveFileName(this, tr("Save As"), before) : before;
    if (path.isEmpty()) {
        return false;
    }
    CodeEditor* companion = companions_[editor];
    if (companion != nullptr && companion->isModified() && indexOf(companion) >= 0) {
        QString target = companion->path();
        if (!companion->isOnDisk() && !editor->isOnDisk()) {
            const QFileInfo file(path);
            const QString stem =
                file.dir().filePath(file.completeBaseName().replace(QRegularExpression(R"([\s%:])"), "-"));
            const QString ending = '.' + QFileInfo(target).suffix();
            target = stem + ending;
            for (int number = 2; QFileInfo::exists(target); ++number) {
                target = stem + '-' + QString::number(number) + ending;
            }
        }
        const QString oldName = QFileInfo(companion->path()).fileName();
        if (!write(companion, target)) {
            return false;
        }
        editor->replaceText(editor->text().replace(oldName, QFileInfo(target).fileName()));
    }
    return write(editor, path);
}

bool EditorTabs::write(CodeEditor* editor, const QString& path) {
    const QString before = editor->path();
    // Notes any change on disk now, so that the user is asked about it only once.
    editor->diskCopy().wasTouched(before);
    if (canonicalPath(path) == before && editor->diskCopy().differs(path) &&
        QMessageBox::question(this, tr("File changed"),
                              tr("%1 was changed by another program. Replace it with your text?").arg(path),
                              QMessageBox::Yes | QMessageBox::No, QMessageBox::No) != QMessageBox::Yes) {
        return false;
    }
    if (const QString failure = editor->save(path); !failure.isEmpty()) {
        QMessageBox::warning(this, tr("Save"), tr("Cannot save %1: %2.").arg(path, failure));
        return false;
    }
    updateTitle(editor);
    if (editor->path() != before) {
        emit renamed(before, editor->path());
    }
    emit saved(editor->path());
    return true;
}

bool EditorTabs::confirmDiscarding(CodeEditor* editor) {
    if (!editor->hasUnsavedText()) {
        return true;
    }
    setCurrentWidget(editor);
    const auto answer = QMessageBox::question(
        this, tr("Unsaved changes"), tr("Save the changes to %1?").arg(QFileInfo(editor->path()).fileName()),
        QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Save);
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save(editor));
}

bool EditorTabs::confirmDiscardingAll() {
    return std::ranges::all_of(editors(), [this](CodeEditor* editor) { return confirmDiscarding(editor); });
}

bool EditorTabs::closeTab(CodeEditor* editor) {
    if (!confirmDiscarding(editor)) {
        return false;
    }
    companions_.erase(editor);
    removeTab(indexOf(editor));
    editor->deleteLater();
    emit closed(editor->path());
    if (editor->isModified()) {
        emit edited();
    }
    return true;
}

void EditorTabs::noticeChanges() {
    for (int index = 0; index < count() && QApplication::activeModalWidget() == nullptr; ++index) {
        auto* editor = qobject_cast<CodeEditor*>(widget(index));
        const QString path = editor->path();
        if (!editor->isOnDisk() || !editor->diskCopy().wasTouched(path)) {
            continue;
        }
        if (!QFileInfo::exists(path)) {
            emit edited();
        } else if (editor->diskCopy().differs(path)) {
            const bool reloads =
                !editor->isModified() ||
                QMessageBox::question(
                    this, tr("File changed"),
                    tr("%1 was changed by another program. Reload it and lose your changes?").arg(path),
                    QMessageBox::Yes | QMessageBox::No, QMessageBox::No) == QMessageBox::Yes;
            const int firstLine = editor->firstVisibleLine();
            if (reloads && editor->load(path).isEmpty()) {
                editor->setFirstVisibleLine(firstLine);
            }
        }
        updateTitle(editor);
    }
}

language::UnsavedTexts EditorTabs::unsavedTexts() const {
    language::UnsavedTexts texts;
    for (const CodeEditor* editor : editors()) {
        if (editor->isModified() || !QFileInfo::exists(editor->path())) {
            texts.emplace(editor->path().toStdString(), editor->text().toStdString());
        }
    }
    return texts;
}

void EditorTabs::showDiagnostics(const std::vector<language::Diagnostic>& diagnostics) {
    diagnostics_ = diagnostics;
    for (CodeEditor* editor : editors()) {
        editor->showDiagnostics(diagnostics);
    }
}

void EditorTabs::showLocation(const language::Location& location) {
    if (CodeEditor* editor = open(QString::fromStdString(location.file))) {
        editor->goTo(location.line, location.column);
    }
}

void EditorTabs::setSymbols(std::shared_ptr<const Symbols> symbols) {
    symbols_ = std::move(symbols);
    for (const CodeEditor* editor : editors()) {
        editor->assistance().setSymbols(symbols_);
    }
}

}  // namespace tessera::editor
