# Sourced by the commands beside it. `launch MODULE MAIN_CLASS ARGS...` builds the module when it is missing or
# older than its sources, then runs it. A command may put JVM options in the array `jvm_options`; users add
# their own through JAVA_OPTS.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

is_built() {
  local stamp=$1/launch.stamp
  [ -f "$stamp" ] && [ -f "$1/classpath.txt" ] && [ "$(cat "$stamp")" = "$root" ] &&
    [ -z "$(find "$root" \( -name target -o -name .git \) -prune -o \
      \( -name pom.xml -o -path '*/src/main/*' \) -newer "$stamp" -print -quit)" ]
}

build() {
  local module=$1 target=$root/$1/target
  mkdir -p "$target"
  # Two commands started together must not write the same jars at once.
  if command -v flock >/dev/null; then
    exec 9<"$root/pom.xml"
    flock 9
  fi
  if ! is_built "$target"; then
    command -v mvn >/dev/null || { echo "Maven (mvn) is needed to build $module, and is not on the PATH." >&2; exit 2; }
    echo "Building $module..." >&2
    if ! (cd "$root" && mvn -B -Dlint.skip -Dmaven.test.skip -pl "$module" -am package) >"$target/launch.log" 2>&1 </dev/null; then
      tail -n 40 "$target/launch.log" >&2
      echo "The build failed. Its whole output is in $target/launch.log" >&2
      exit 2
    fi
    echo "$root" >"$target/launch.stamp"
  fi
  exec 9<&-
}

launch() {
  local module=$1 main=$2 target=$root/$1/target
  shift 2
  is_built "$target" || build "$module"
  # shellcheck disable=SC2086 # JAVA_OPTS holds several words
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" ${jvm_options[@]+"${jvm_options[@]}"} ${JAVA_OPTS:-} \
    -cp "$target/classes:$(cat "$target/classpath.txt")" "$main" "$@"
}
