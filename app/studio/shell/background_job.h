#pragma once

#include <atomic>
#include <functional>
#include <list>
#include <memory>
#include <thread>

#include <QObject>

namespace tessera::studio {

/// Runs long work off the window's thread. Starting another piece cancels the last.
class BackgroundJob final : public QObject {
public:
    /// Lets the work see whether it is cancelled, and report to the window. Any of its threads may use it.
    class Context {
    public:
        explicit Context(BackgroundJob& owner) : owner_(owner) {}

        [[nodiscard]] bool cancelled() const { return *cancelled_; }
        /// Has the window's thread call `action`, unless the work is cancelled by then.
        void post(const std::function<void()>& action);

    private:
        friend BackgroundJob;
        BackgroundJob& owner_;
        std::shared_ptr<std::atomic<bool>> cancelled_ = std::make_shared<std::atomic<bool>>(false);
        std::atomic<bool> over_ = false;
        std::jthread thread_;
    };

    /// Waits for the work to notice that it is cancelled.
    ~BackgroundJob() override { cancel(); }

    /// Starts `work` on another thread. If it throws, `failed` gets the exception's text on the window's thread.
    void start(const std::function<void(Context&)>& work, const std::function<void(const QString&)>& failed);
    void cancel();

private:
    std::list<Context> contexts_;
};

}  // namespace tessera::studio
