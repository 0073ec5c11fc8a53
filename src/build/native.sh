#!/bin/sh
# Builds the FMU runtime, the importer's bridge and its host into the jar's resources: for this
# machine, and for 64-bit Windows too when MinGW-w64 is installed. Maven runs it from the root.
set -eu
out=target/classes/portsplit/native
# No fused multiply-add, so that every platform and the Java engine round alike.
flags='-std=c99 -O3 -ffp-contract=off -Wall -Wextra -Werror -pedantic -fvisibility=hidden'

compile() { # part, file, compiler and its own flags
  part=$1 file=$2
  shift 2
  sources="src/main/c/$part src/main/c/runtime/fmi2.h"
  [ "$part" != host ] || sources="$sources src/main/c/bridge"
  if [ ! -f "$file" ] || [ -n "$(find $sources "$0" -newer "$file")" ]; then
    mkdir -p "$(dirname "$file")"
    compiler=$1
    shift
    "$compiler" $flags -o "$file" "src/main/c/$part/$part.c" "$@" -lm
  fi
}

glibc() { # flags that only glibc needs: see src/main/c/bridge/old_glibc.h
  if getconf GNU_LIBC_VERSION >/dev/null 2>&1; then printf '%s\n' "$@"; fi
}

build() { # platform, extension, compiler and its own flags
  platform=$1 extension=$2
  shift 2
  compile runtime "$out/$platform/runtime.$extension" "$@" -shared
  case $platform in *linux*) set -- "$@" -Wl,--no-as-needed $(glibc -l:libdl.so.2) ;; win64) set -- "$@" -static ;; esac
  compile bridge "$out/$platform/bridge.$extension" "$@" -shared
}

linux() { # platform, and flags for its host
  build "$1" so "${CC:-cc}" -fPIC -s
  # Some FMUs count on their importer to have loaded libm and the thread library.
  compile host "$out/$1/host" "${CC:-cc}" ${2:-} -s -rdynamic -Wl,--no-as-needed \
    $(glibc -l:libdl.so.2 -l:libpthread.so.0 -Wl,--wrap=__libc_start_main)
}

# The folder names are those of portsplit.fmi.archive.Platform.
case $(uname -s)-$(uname -m) in
  Linux-x86_64) linux linux64 -mprfchw ;;
  Linux-aarch64) linux aarch64-linux ;;
  Darwin-*) build darwin64 dylib "${CC:-cc}" -arch x86_64 -arch arm64 ;;
  *) echo "No native parts are built for $(uname -sm): models will run in Java here, and FMUs through JNA." >&2 ;;
esac
if command -v x86_64-w64-mingw32-gcc >/dev/null; then
  build win64 dll x86_64-w64-mingw32-gcc -s -static-libgcc -Wl,--no-insert-timestamp,--disable-auto-image-base
fi

# The runtime's sources travel in every FMU.
rm -rf "$out/sources"
mkdir -p "$out/sources"
cp src/main/c/runtime/* "$out/sources"
(cd src/main/c/runtime && LC_ALL=C ls) >"$out/sources.txt"
