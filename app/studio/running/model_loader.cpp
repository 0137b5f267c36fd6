#include "app/studio/running/model_loader.h"

#include "app/studio/bus/fingerprint.h"

namespace tessera::studio {

void ModelLoader::load(const std::filesystem::path& path, const model::LoadOptions& options, const Done& done) {
    cancel();
    pool_.start([this, request = request_, path, options, done] {
        const model::LoadResult result = model::loadModel(path, options);
        ModelChecked checked{.model = result.model, .text = fingerprintOf(result.files.get())};
        if (result.text) {
            std::vector<language::Symbol> symbols = language::symbolsOf(*result.text);
            symbols.insert(symbols.end(), result.columns.begin(), result.columns.end());
            checked.symbols = std::make_shared<std::vector<language::Symbol>>(std::move(symbols));
        }
        const auto deliver = [this, request, done, result, checked] {
            if (request == request_) {
                done(result, checked);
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
