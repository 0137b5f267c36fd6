#include "app/studio/shell/background_job.h"

#include "engine/base/system/stop_check.h"

namespace tessera::studio {

void BackgroundJob::Context::post(const std::function<void()>& action) {
    QMetaObject::invokeMethod(
        &owner_,
        [action, cancelled = cancelled_] {
            if (!*cancelled) {
                action();
            }
        },
        Qt::QueuedConnection);
}

void BackgroundJob::start(const std::function<void(Context&)>& work,
                          const std::function<void(const QString&)>& failed) {
    cancel();
    contexts_.remove_if([](const Context& context) { return context.over_.load(); });
    Context& context = contexts_.emplace_back(*this);
    context.thread_ = std::jthread([&context, work, failed] {
        try {
            const StopCheck stopCheck = StopCheck::when([&context] { return context.cancelled(); });
            work(context);
        } catch (const std::exception& error) {
            context.post([failed, text = QString(error.what())] { failed(text); });
        }
        context.over_ = true;
    });
}

void BackgroundJob::cancel() {
    for (const Context& context : contexts_) {
        *context.cancelled_ = true;
    }
}

}  // namespace tessera::studio
