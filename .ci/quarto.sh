# Source this from the root of the checkout. It installs Quarto and the PDF validator veraPDF from
# conda-forge into .tools/, once, and puts them on the PATH.

export CONDA_PREFIX="$PWD/.tools"
if [ ! -x "$CONDA_PREFIX/bin/verapdf" ]; then
  installer=$(command -v micromamba mamba conda | head -n 1 || true)
  if [ -z "$installer" ]; then
    echo "Quarto is installed with micromamba, mamba or conda. Put one of them on the PATH." >&2
    return 1
  fi
  "$installer" create --yes --quiet --prefix "$CONDA_PREFIX" --override-channels \
    --channel conda-forge "quarto=1.9" verapdf
fi

export PATH="$CONDA_PREFIX/bin:$PATH"
# conda-forge's Quarto finds its parts through these scripts, which read variables that are unset.
shell_options=$-
set +u
for script in "$CONDA_PREFIX"/etc/conda/activate.d/*.sh; do source "$script"; done
[[ $shell_options != *u* ]] || set -u
