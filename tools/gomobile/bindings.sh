#!/bin/sh
# Generates the Java and Objective-C bindings of client/mobile into bin/bindings, and
# compiles the Java with an app that uses it. It needs a JDK, but no Android SDK or Xcode.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
root=$(dirname "$(dirname "$here")")
out=$root/bin/bindings
rm -rf "$out"
mkdir -p "$out/classes"
go build -C "$here" -o "$root/bin/tools/" tool

# gobind must find both the product and its own sources, which are in two modules.
cd "$out"
go work init "$root" "$here"
"$root/bin/tools/gobind" -lang=go,java,objc -javapkg=com.github.restockd -prefix=RSK -outdir=. github.com/restockd/restock/client/mobile
rm -f go.work go.work.sum

# It leaves out what it cannot bind, and says so only in a comment.
if grep -rn '// skipped' java src/gobind/RSKMobile.objc.h; then
  echo "bindings.sh: client/mobile has a type that gomobile cannot bind" >&2
  exit 1
fi
javac -nowarn -d classes java/go/*.java java/com/github/restockd/mobile/*.java "$here"/java/*.java
echo "Java is in $out/java, and Objective-C in $out/src/gobind."
