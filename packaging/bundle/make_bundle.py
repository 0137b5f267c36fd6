#!/usr/bin/env python3
"""Make one archive from which Tessera runs in any folder, with no root and no compiler.

usage: make_bundle.py BUILD_FOLDER [OUTPUT_FOLDER]

The archive has the programs of the build, and the libraries and data of this Debian system that they need. It goes
into BUILD_FOLDER/packages unless another folder is named.
"""
import fnmatch
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterable
from pathlib import Path

HERE = Path(__file__).resolve().parent
MOST_BYTES = 400_000_000
SYSTEM_LIBRARIES = Path("/usr/lib") / sysconfig.get_config_var("MULTIARCH")

# The C and C++ libraries always come from the user's system, because its graphics driver is built against them.
FROM_SYSTEM = ["ld-linux*", "libc.so.*", "libm.so.*", "libresolv.so.*", "libdl.so.*", "libpthread.so.*", "librt.so.*",
               "libstdc++.so.*", "libgcc_s.so.*"]
# A graphics driver or a desktop may need its own version of these libraries. The bundle's copies are spares, for a
# system that has none.
SPARES = ["libGL.*", "libGLX.*", "libGLdispatch.*", "libEGL.*", "libOpenGL.*", "libX11*", "libXau.*", "libXdmcp.*",
          "libxcb.*", "libxkbcommon*", "libbsd.*", "libmd.*", "libfontconfig.*", "libfreetype.*", "libdbus-1.*",
          "libexpat.*", "libz.*", "libzstd.*", "liblzma.*", "libffi.*", "libedit.*", "libtinfo.*", "libxml2.*",
          "libz3.*"]
QT_PLUGINS = ["platforms/libqxcb.so", "platforms/libqoffscreen.so", "xcbglintegrations/*.so", "iconengines/*.so",
              "imageformats/*.so", "platforminputcontexts/*.so"]
# For each folder of the bundle, the files of this system that go there.
DATA = {
    "share/proj": "/usr/share/proj/*",
    "share/gdal": "/usr/share/gdal/*",
    "share/udunits": "/usr/share/xml/udunits/*",
    "share/fonts/inter": "/usr/share/fonts/opentype/inter/Inter-*",
    "share/fonts/dejavu": "/usr/share/fonts/truetype/dejavu/DejaVuSans*",
}
# These libraries consist of headers, so their code is part of the programs.
COMPILED_IN = ["CLI/CLI.hpp", "nlohmann/json.hpp", "Random123/philox.h", "boost/version.hpp"]
# The only symbols of glibc 2.36 that Debian 12's libraries use are its arc4random functions. This library has them too.
RANDOM_LIBRARY = "libbsd.so.0"


def output_of(*command: object) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, text=True).stdout


def matches(name: str, patterns: list[str]) -> bool:
    return any(fnmatch.fnmatch(name, pattern) for pattern in patterns)


def files_of(pattern: str | Path) -> list[Path]:
    files = sorted(Path("/").glob(str(Path(pattern).relative_to("/"))))
    if not files:
        sys.exit(f"make_bundle.py: this system has no {pattern}")
    return files


def libraries_of(files: Iterable[Path]) -> dict[str, Path]:
    """The libraries that these files need, directly or through others, by the names under which they are loaded."""
    listing = output_of("ldd", *files)
    if missing := re.findall(r"(\S+) => not found", listing):
        sys.exit(f"make_bundle.py: this system lacks {', '.join(sorted(set(missing)))}")
    return {name: Path(path) for name, path in re.findall(r"(\S+) => (/.*) \(0x", listing)
            if not matches(name, FROM_SYSTEM)}


def avoid_glibc_2_36(binary: Path) -> None:
    """Have a binary take the arc4random functions from whichever library has them, so that it runs with glibc 2.35."""
    symbols = set(re.findall(r" UND (\w+)@GLIBC_2\.36\b", output_of("readelf", "--wide", "--dyn-syms", binary)))
    if not symbols or not all(symbol.startswith("arc4random") for symbol in symbols):
        return
    output_of("patchelf", *(word for symbol in symbols for word in ("--clear-symbol-version", symbol)), binary)
    output_of("patchelf", "--add-needed", RANDOM_LIBRARY, binary)
    # The loader still checks each version that the binary lists. So the entry of this version gets the hash and the
    # name of another, which are its first four bytes and those from the ninth.
    needs = output_of("readelf", "--version-info", binary).partition("Version needs section")[2]
    start = int(re.findall(r"Offset: (\w+)", needs)[0], 16)
    entries = {version: start + int(place, 16) for place, version in re.findall(r"(\w+): +Name: GLIBC_(\S+)", needs)}
    content = bytearray(binary.read_bytes())
    for field in (0, 8):
        new, old = entries["2.36"] + field, entries["2.2.5"] + field
        content[new:new + 4] = content[old:old + 4]
    binary.write_bytes(content)


class Bundle:
    """The folder that becomes the archive."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.binaries: list[Path] = []
        self.origins = [Path("/usr/include") / header for header in COMPILED_IN]

    def add(self, origin: Path, place: str | Path) -> Path:
        """Copy a file of this system into the bundle."""
        copy = self.root / place
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(origin, copy)
        self.origins.append(origin)
        return copy

    def install(self, build: Path) -> None:
        """Put the manual and the examples at the top, where the README's paths lead. Each program gets a launcher."""
        for component in ("cli", "studio", "plugin"):
            output_of("cmake", "--install", build, "--component", component, "--strip", "--prefix", self.root)
        (self.root / "resources").mkdir()
        for entry in (self.root / "share/tessera").iterdir():
            entry.rename(self.root / ("resources" if entry.name in ("include", "modules") else "") / entry.name)
        (self.root / "share/tessera").rmdir()
        shutil.rmtree(self.root / "share/doc")
        (self.root / "bin").rename(self.root / "libexec")
        (self.root / "bin").mkdir()
        self.binaries += sorted((self.root / "libexec").iterdir())
        for program in self.binaries:
            shutil.copy(HERE / "launcher.sh", self.root / "bin" / program.name)
        shutil.copy(HERE / "qt.conf", self.root / "libexec")
        shutil.copy(HERE / "fonts.conf", self.root / "share")

    def add_libraries(self, loaded_later: list[Path]) -> None:
        plugins = SYSTEM_LIBRARIES / "qt6/plugins"
        for plugin in (file for pattern in QT_PLUGINS for file in files_of(plugins / pattern)):
            self.binaries.append(self.add(plugin, "lib/qt" / plugin.relative_to(plugins)))

        graphviz = SYSTEM_LIBRARIES / "graphviz"
        layout = files_of(graphviz / "libgvplugin_dot_layout.so.?")[0]
        self.binaries.append(self.add(layout, "lib/graphviz" / Path(layout.name)))
        (self.root / "lib/graphviz" / files_of(graphviz / "config*")[0].name).write_text(
            f"{layout.name} dot_layout {{\n\tlayout {{\n\t\tdot 0\n\t}}\n}}\n")

        loaded_later = [*loaded_later, SYSTEM_LIBRARIES / RANDOM_LIBRARY]
        libraries = libraries_of([*self.binaries, *loaded_later])
        libraries |= {output_of("patchelf", "--print-soname", file).strip(): file for file in loaded_later}
        for name, file in libraries.items():
            self.binaries.append(self.add(file, Path("lib/spare" if matches(name, SPARES) else "lib") / name))

    def link(self) -> None:
        """Have each binary look for its libraries in the bundle, then in the system, and last among the spares."""
        for binary in self.binaries:
            avoid_glibc_2_36(binary)
            own = "$ORIGIN/" + "../" * (len(binary.relative_to(self.root).parts) - 1) + "lib"
            output_of("patchelf", "--set-rpath", f"{own}:{SYSTEM_LIBRARIES}:/usr/lib64:{own}/spare", binary)

    def add_licences(self) -> None:
        """Copy the licence of each Debian package that has given a file, and list the packages with their sources."""
        # A package may list a file of /usr/lib under /lib.
        paths = {str(origin.resolve()).removeprefix("/usr") for origin in self.origins}
        listing = subprocess.run(["dpkg-query", "--search", *paths, *("/usr" + path for path in paths)],
                                 capture_output=True, text=True, check=False).stdout
        rows = re.findall(r"^(\S+): (.*)", listing, re.MULTILINE)
        owners = {path.removeprefix("/usr"): owner for owner, path in rows}
        if unknown := paths - owners.keys():
            sys.exit(f"make_bundle.py: no package has {', '.join(unknown)}, so the licence is unknown")
        packages = set(owners.values())
        folder = shutil.copytree("/usr/share/common-licenses", self.root / "licences/common-licenses").parent
        for package in packages:
            name = package.partition(":")[0]
            shutil.copyfile(f"/usr/share/doc/{name}/copyright", folder / f"{name}.txt")
        table = output_of("dpkg-query", "--show", "--showformat=${Package}\t${source:Package}\t${source:Version}\n",
                          *sorted(packages))
        system = platform.freedesktop_os_release()["PRETTY_NAME"]
        (folder / "README.txt").write_text(
            f"Tessera's own licence is ../LICENSE. The bundle also holds files of these packages of {system}.\n"
            "Only the search paths of their libraries have been changed. Each package's licence is in this folder.\n"
            "On that system, `apt-get source SOURCE=VERSION` gets the source code of a package.\n\n"
            f"PACKAGE\tSOURCE\tVERSION\n{table}")

    def oldest(self, library: str) -> str:
        """The oldest version of GLIBC or GLIBCXX that has all the symbols that the bundle uses."""
        listing = output_of("readelf", "--version-info", *self.binaries)
        versions: list[str] = re.findall(rf"Name: {library}_([\d.]+)", listing)
        return max(versions, key=lambda version: [int(part) for part in version.split(".")])


def main() -> int:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    build = Path(sys.argv[1]).resolve()
    output = Path(sys.argv[2]) if len(sys.argv) > 2 else build / "packages"
    version, *loaded_later = (build / "packaging/bundle.txt").read_text().splitlines()
    name = f"tessera-{version}"
    archive = output / f"{name}-linux-{platform.machine()}.tar.gz"
    output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=output) as folder:
        bundle = Bundle(Path(folder).resolve() / name)
        bundle.install(build)
        bundle.add_libraries([Path(file) for file in loaded_later])
        bundle.link()
        for place, pattern in DATA.items():
            for file in files_of(pattern):
                bundle.add(file, Path(place) / file.name)
        bundle.add_licences()
        needs = f"glibc {bundle.oldest('GLIBC')} and the C++ library of GLIBCXX {bundle.oldest('GLIBCXX')}"
        output_of("tar", "--create", "--use-compress-program=pigz", "--sort=name", "--owner=0", "--group=0",
                  "--mode=a+rX", "--file", archive, "--directory", folder, name)
    size = archive.stat().st_size
    print(f"{archive} has {size / 1e6:.0f} MB. It needs {needs}.")
    if size > MOST_BYTES:
        sys.exit(f"make_bundle.py: the archive is larger than {MOST_BYTES / 1e6:.0f} MB")
    return 0


if __name__ == "__main__":
    sys.exit(main())
