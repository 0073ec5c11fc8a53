#!/bin/sh
# After the jar is packed: makes its class archive, and exports the shipped systems beside their
# files. Maven runs it from the project's root.
set -eu
export PORTSPLIT_HOME="$(pwd -P)/target"
rm -f target/portsplit.jsa
# The archive only speeds up the start, so a platform that cannot make it goes without.
# JDK 17 crashes on lambdas of picocli's interfaces, whose class files are too old to archive.
sh src/dist/portsplit export fmus/singlerate --out target/first-run --quiet
JAVA_OPTS=-XX:DumpLoadedClassList=target/loaded.txt \
  sh src/dist/portsplit run src/build/first-run.toml --out target/first-run >/dev/null &&
  grep -v '^@lambda-proxy.*picocli/' target/loaded.txt >target/classes.txt &&
  "${JAVA_HOME:+$JAVA_HOME/bin/}java" -Xshare:dump -XX:ErrorFile=target/archive-error.log \
    -XX:SharedClassListFile=target/classes.txt \
    -XX:SharedArchiveFile=target/portsplit.jsa -cp "$PORTSPLIT_HOME/portsplit.jar" >/dev/null || true
# An SSP needs a fixed step.
for system in $(grep -l '^step' fmus/*/system.toml); do
  sh src/dist/portsplit export "$system" --out "$(dirname "$system")" --ssp --scheme strang --quiet
done
touch target/built
