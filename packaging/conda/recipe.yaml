# The command line and the Python package, on conda-forge's libraries. docs/install.md gives the command that builds it.
context:
  version: 0.3.0

package:
  name: tessera
  version: ${{ version }}

source:
  - path: ../..
  # conda-forge has no Random123. It consists of headers, which Debian's librandom123-dev puts in this folder.
  - path: ${{ env.get("RANDOM123_HEADERS", default="/usr/include/Random123") }}
    target_directory: third-party/Random123

build:
  number: 0
  script:
    - >-
      cmake -S . -B conda-build -G Ninja ${CMAKE_ARGS} -DTESSERA_STUDIO=OFF -DTESSERA_TESTS=OFF
      -DPython_EXECUTABLE="$PYTHON" -DTESSERA_PYTHON_DIR="$SP_DIR" -DTESSERA_LLVM_CONFIG="$PREFIX/bin/llvm-config"
      -DRANDOM123_INCLUDE_DIR="$SRC_DIR/third-party"
    - cmake --build conda-build --parallel "$CPU_COUNT" --target programs
    - for part in cli plugin python; do cmake --install conda-build --strip --component $part; done

requirements:
  build:
    - ${{ compiler("c") }}
    - ${{ compiler("cxx") }}
    - ${{ stdlib("c") }}
    - cmake
    - gzip
    - ninja
  host:
    - cli11
    - fmt
    - geos
    - icu
    - libboost-headers
    - libgdal-core
    - libgdal-netcdf
    - llvmdev ${{ llvm }}.*
    - metis
    - nlohmann_json
    - nlopt
    - pybind11
    - python
    - sleef
    - sqlite >=3.40
    - tbb-devel
    - udunits2
    - zlib
    - zstd
  run:
    - libgdal-netcdf
    - libllvm${{ llvm }}
    - numpy >=1.22
    - python
    - sqlite >=3.40   # An older one would replace the library that GDAL needs.

tests:
  - python:
      imports: [tessera]
      pip_check: false
  - script:
      - tessera run "$PREFIX/share/tessera/models/wildfire/wildfire.ma" --until 1h --engine native --stats stats.json
      - grep '"engine".*"native"' stats.json

about:
  summary: A simulator for Cell-DEVS that runs CD++ models unchanged
  license: GPL-3.0-only
  license_file: LICENSE
