# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154  # common.sh sets the variables

# Gets Debian packages: installed as root or through sudo, and otherwise unpacked into the cache.

unpacked=$cache/packages

# need_packages PACKAGE...
need_packages() {
    if [[ -n $(missing_packages "$@") ]]; then
        locked "$unpacked" get_packages "$@"
    fi
    use_unpacked_packages
}

# want_packages PURPOSE PACKAGE...: for packages that work only when they are really installed.
want_packages() {
    local purpose=$1 missing
    shift
    missing=$(missing_packages "$@")
    if [[ -z $missing ]] || can_install; then
        need_packages "$@"
    else
        say "going on without $purpose, for which root must install: ${missing//$'\n'/ }"
    fi
}

is_installed() {
    [[ $(dpkg-query --show --showformat='${db:Status-Status} ' "$1" 2>/dev/null) == installed* ]]
}

missing_packages() {
    local package
    for package; do
        is_installed "$package" || [[ -e $unpacked/done/$package ]] || echo "$package"
    done
}

# Asks for sudo's password at most once, and only on a terminal.
can_install() {
    if [[ -z ${may_install:-} ]]; then
        may_install=no
        if ((EUID == 0)) || sudo -n true 2>/dev/null; then
            may_install=yes
        elif [[ -t 0 ]] && command -v sudo >/dev/null; then
            say "Debian packages are missing; if sudo fails, they are unpacked into $unpacked"
            if sudo -v; then
                may_install=yes
            fi
        fi
    fi
    [[ $may_install == yes ]]
}

get_packages() {
    local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=600)
    command -v apt-get >/dev/null ||
        die "these scripts need Debian 12; doc/source/installation.rst says how to build elsewhere"
    mapfile -t missing < <(missing_packages "$@")
    if ((${#missing[@]} == 0)); then
        return
    elif can_install; then
        say "installing ${missing[*]}"
        ((EUID == 0)) || apt=(sudo "${apt[@]}")
        update_lists "${apt[@]}"
        quietly "${apt[@]}" install --yes --no-install-recommends "${missing[@]}"
    else
        say "unpacking into $unpacked: ${missing[*]}"
        unpack_packages "${missing[@]}"
    fi
}

# update_lists APT...: one broken source is no reason to stop, as the others may have all we need.
update_lists() {
    local output
    output=$("$@" update 2>&1 </dev/null) || grep -E '^[EW]:' <<<"$output" >&2 || true
}

# private_apt FOLDER ARGUMENT...: apt-get with its lists and downloads in a folder of ours.
private_apt() {
    local state=$1
    shift
    mkdir -p "$state/lists/partial" "$state/archives/partial"
    apt-get -o Dir::State::Lists="$state/lists" -o Dir::Cache="$state" -o Debug::NoLocking=1 "$@"
}

unpack_packages() {
    local state=$unpacked/apt archive package names=()
    update_lists private_apt "$state"
    quietly private_apt "$state" install --download-only --yes --no-install-recommends "$@"
    mkdir -p "$unpacked/done"
    for archive in "$state"/archives/*.deb; do
        package=$(dpkg-deb --field "$archive" Package)
        # An upgrade of an installed package, such as the C library, must not shadow it.
        if [[ -n $(missing_packages "$package") ]]; then
            dpkg-deb --extract "$archive" "$unpacked/root"
            names+=("$package")
        fi
    done
    relocate "$unpacked/root"
    (cd "$unpacked/done" && touch "${names[@]}")
}

# relocate ROOT: mends what unpacked packages expect to find at absolute paths.
relocate() {
    local root=$1 link target script tool libraries
    libraries=$root/usr/lib/$(uname -m)-linux-gnu
    while IFS= read -r -d '' link; do
        target=$(readlink "$link")
        if [[ $target == /* && -e $root$target ]]; then
            ln -sfn "$root$target" "$link"
        elif [[ $target != /* && ! -e $link ]]; then
            ln -sfn "$(realpath -ms "$(dirname "${link#"$root"}")/$target")" "$link"
        fi
    done < <(find "$root" -type l -print0)

    # These are linker scripts. Without folders, their files are looked for on the search path.
    for script in "$libraries"/lib{c,m}.so; do
        [[ ! -f $script ]] || sed -i -E 's#/[^ ]*/(lib[^ /]*\.a)#\1#g' "$script"
    done

    mkdir -p "$root/wrappers"
    for tool in gcc:cc g++:c++; do
        printf '#!/bin/bash\nexec %s -B%q -idirafter %q -idirafter %q "$@"\n' "${tool%:*}" \
            "$libraries" "$root/usr/include/${libraries##*/}" "$root/usr/include" \
            >"$root/wrappers/${tool#*:}"
    done
    chmod +x "$root"/wrappers/*
}

use_unpacked_packages() {
    local root=$unpacked/root triplet folder
    if [[ ! -d $root/wrappers || :$PATH: == *:$root/wrappers:* ]]; then
        return
    fi
    triplet=$(uname -m)-linux-gnu
    export PATH=$root/wrappers:$root/usr/bin:$root/bin:$PATH
    export CC=$root/wrappers/cc CXX=$root/wrappers/c++
    export CMAKE_PREFIX_PATH=$root/usr${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}
    export PYTHONPATH=$root/usr/lib/python3/dist-packages${PYTHONPATH:+:$PYTHONPATH}
    for folder in "lib/$triplet" usr/lib "usr/lib/$triplet"{,/blas,/lapack}; do
        export LD_LIBRARY_PATH=$root/$folder${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
    done
}

# Debian's Python, which sees the python3-* packages even where another comes first on the PATH.
debian_python() {
    if [[ -x /usr/bin/python3 ]]; then
        /usr/bin/python3 "$@"
    else
        python3 "$@"
    fi
}

# unpack_ns3_source FOLDER: ns-3.37, from the source package on the machine's own Debian mirror.
unpack_ns3_source() {
    local folder=$1 work=$1.download sources
    say "fetching Debian's source package of ns-3"
    rm -rf "$work"
    update_lists private_apt "$work/binary"
    # shellcheck disable=SC2016  # apt expands these
    private_apt "$work/binary" indextargets 'Origin: Debian' 'Identifier: Packages' \
        'Component: main' --format 'deb-src $(REPO_URI) $(RELEASE) main' | sort -u |
        sed 's#^deb-src#& [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]#' \
            >"$work/sources.list"
    [[ -s $work/sources.list ]] || die "apt reaches no Debian mirror, so ns-3 cannot be fetched"
    sources=(private_apt "$work/source" -o Dir::Etc::SourceList="$work/sources.list"
        -o Dir::Etc::SourceParts=-)
    update_lists "${sources[@]}"
    (cd "$work" && quietly "${sources[@]}" source --download-only ns3)
    unpack_source_package "$work" "$work/tree"
    [[ -d $work/tree/ns-3.37 ]] || die "this system's source package ns3 is not version 3.37"
    mv "$work/tree/ns-3.37" "$folder"
    rm -rf "$work"
}

# unpack_source_package DOWNLOADS FOLDER: as dpkg-source would, which does not run when unpacked.
unpack_source_package() {
    local downloads=$1 folder=$2 name
    mkdir "$folder"
    tar -xf "$downloads"/*.orig.tar.* -C "$folder" --strip-components=1 --no-same-owner
    tar -xf "$downloads"/*.debian.tar.* -C "$folder" --no-same-owner
    while read -r name; do
        quietly patch -p1 -d "$folder" -i "debian/patches/$name"
    done < <(grep '^[^#]' "$folder/debian/patches/series")
}
