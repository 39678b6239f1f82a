# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash

# Source this file to get packages and builds. It sets `checkout`, `cache` and `jobs`, and leaves
# the working directory alone.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
cache=$(realpath -m "${MULTIPATH_TE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/multipath-te}")
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

say() {
    printf 'multipath-te: %s\n' "$*" >&2
}

die() {
    say "$@"
    exit 1
}

die_of_usage() {
    say "$@"
    exit 2
}

# quietly COMMAND...: shows the command's output only if it fails, and then exits.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) && return
    printf '%s\n' "$output" >&2
    die "this failed: $*"
}

# locked FOLDER COMMAND...: runs the command while no other process works in the folder.
locked() {
    local folder=$1 descriptor
    shift
    mkdir -p "$(dirname "$folder")"
    exec {descriptor}>"$folder.lock"
    if ! flock --nonblock "$descriptor"; then
        say "waiting for another process that works in $folder"
        flock "$descriptor"
    fi
    "$@"
    flock --unlock "$descriptor"
    exec {descriptor}>&-
}

# Sets up mpirun for this machine alone: shared memory, and any number of ranks.
use_local_mpi() {
    export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
    export OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_rmaps_base_oversubscribe=1
    if ((EUID == 0)); then
        export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    fi
}

mkdir -p "$cache" || die "cannot make $cache; set MULTIPATH_TE_CACHE to a folder that you can write"

# shellcheck source=utils/lib/packages.sh
source "$checkout/utils/lib/packages.sh"
# shellcheck source=utils/lib/builds.sh
source "$checkout/utils/lib/builds.sh"
