#include "app/studio/model_loader.h"

namespace tessera::studio {

void ModelLoader::load(const std::filesystem::path& path, const model::LoadOptions& options, const Done& done) {
    cancel();
    pool_.start([this, request = request_, path, options, done] {
        const auto deliver = [this, request, done, result = model::loadModel(path, options)] {
            if (request == request_) {
                done(result);
            }
        };
        QMetaObject::invokeMethod(this, deliver, Qt::QueuedConnection);
    });
}

void ModelLoader::cancel() {
    ++request_;
    pool_.clear();
}

}  // namespace tessera::studio
