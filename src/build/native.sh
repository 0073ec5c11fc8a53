#!/bin/sh
# Builds the FMU runtime and the importer's bridge into the jar's resources: for this machine,
# and for 64-bit Windows too when MinGW-w64 is installed. Maven runs it from the project's root.
set -eu
out=target/classes/portsplit/native
# No fused multiply-add, so that every platform and the Java engine round alike.
flags='-std=c99 -O3 -ffp-contract=off -Wall -Wextra -Werror -pedantic -shared -fvisibility=hidden'

build() { # platform, extension, compiler and its own flags
  platform=$1 extension=$2
  shift 2
  mkdir -p "$out/$platform"
  for part in runtime bridge; do
    library=$out/$platform/$part.$extension
    if [ ! -f "$library" ] || [ -n "$(find "src/main/c/$part" src/main/c/runtime/fmi2.h "$0" -newer "$library")" ]; then
      "$@" $flags -o "$library" "src/main/c/$part/$part.c" -lm
    fi
  done
}

# The folder names are those of portsplit.fmi.Platform.
case $(uname -s)-$(uname -m) in
  Linux-x86_64) build linux64 so "${CC:-cc}" -fPIC -s ;;
  Linux-aarch64) build aarch64-linux so "${CC:-cc}" -fPIC -s ;;
  Darwin-*) build darwin64 dylib "${CC:-cc}" -arch x86_64 -arch arm64 ;;
  *) echo "No native parts are built for $(uname -sm): only --engine java will work here." >&2 ;;
esac
if command -v x86_64-w64-mingw32-gcc >/dev/null; then
  build win64 dll x86_64-w64-mingw32-gcc -s -static-libgcc -Wl,--no-insert-timestamp,--disable-auto-image-base
fi

# The runtime's sources travel in every FMU.
rm -rf "$out/sources"
mkdir -p "$out/sources"
cp src/main/c/runtime/* "$out/sources"
(cd src/main/c/runtime && LC_ALL=C ls) >"$out/sources.txt"
