# shellcheck shell=bash
# The Debian 12 packages that each job needs, and their installation.

conda_advice="Or, without root, in the source tree:
  conda env create --file environment.yml && conda activate gossipsim"

packages_of() {
  case $1 in
    build) echo g++ cmake make ninja-build libboost-dev libcli11-dev libcpp-httplib-dev pkgconf \
      libbrotli-dev libssl-dev libeigen3-dev libfast-float-dev libfmt-dev libspdlog-dev libutf8proc-dev \
      libarchive-dev liblbfgspp-dev libmatio-dev libpugixml-dev libtbb-dev libyaml-cpp-dev \
      nlohmann-json3-dev zlib1g-dev ;;
    plots) echo python3 python3-matplotlib python3-numpy python3-pandas ;;
    catch) echo catch2 ;;
    test) echo bindfs catch2 dataset-fashion-mnist libopenmpi-dev openmpi-bin procps \
      python3-jsonschema python3-networkx python3-pytest python3-pytest-xdist python3-scipy \
      python3-sklearn python3-threadpoolctl python3-yaml strace ;;
    python) echo git python3-dev python3-venv ;;
    browser) echo chromium chromium-driver python3-selenium ;;
    latex) echo poppler-utils texlive-latex-base texlive-latex-recommended ;;
    emscripten) echo emscripten ;;
    lint) echo clang-format clang-tidy-22 eslint flake8 mypy node-typescript shellcheck ;;
    compilers) echo clang-16 g++-11 libc++-16-dev libc++abi-16-dev python3 ;;
    package) echo dpkg-dev file libopenmpi-dev ;;
    old-system) echo debootstrap ;;
    fuzz) echo clang libclang-rt-dev ;;
    bench) echo libns3-dev python3 time ;;
    papers) echo python3-scipy ;;
    peers) echo libopenblas0-pthread libsvm-tools python3-numpy ;;
    *) die "no package group named $1" ;;
  esac
}

is_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null) == installed* ]]
}

apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120 "$@")
  if ((EUID != 0)); then command=(sudo "${command[@]}"); fi
  quietly "${command[@]}"
}

# install_packages GROUP...
# Never gives up by itself: what the packages provide may have been installed in another way.
install_packages() {
  local group package listed needed=() missing=()
  if builds_in_conda; then return; fi
  for group; do
    read -ra listed <<<"$(packages_of "$group")"
    needed+=("${listed[@]}")
  done
  if ! has apt-get || ! has dpkg-query; then
    say "This needs your system's equivalents of these Debian packages: ${needed[*]}"
    say "$conda_advice"
    return
  fi
  for package in "${needed[@]}"; do
    is_installed "$package" || missing+=("$package")
  done
  if ((${#missing[@]} == 0)); then return; fi
  say "Installing missing Debian packages: ${missing[*]}"
  # One unreachable source fails the update, though the others may hold all we need.
  apt_get update || say "Could not update the package lists."
  apt_get install --yes --no-install-recommends "${missing[@]}" ||
    say "Going on without them. To install them: sudo apt-get install ${missing[*]}"$'\n'"$conda_advice"
}
